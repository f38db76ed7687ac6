import { Option, type Command } from 'commander';
import { LAYOUT_VERSIONS } from '../../addon/data-view/shared/format-version';
import {
  decimalMark,
  folderUrl,
  nameList,
  pattern,
  wholeNumberUpTo,
} from '../arguments';
import { LIMITS } from '../limits';
import { counted } from '../messages';
import type { PackOptions } from './options';
import { pack } from './pack';
import { Progress } from './progress';
import { summarise, warningsOf } from './summary';

const EXAMPLES = `
Examples:
  A long table, with a row for each county, year and item:
    vector-data-view pack counties.geojson sales.csv --out public/tiles \\
      --id fips --levels year,item --values sold,price --keep name

  A wide table, with columns such as BIRTHS2019 and a key in two columns:
    vector-data-view pack counties.topojson census.csv.gz --out public/tiles \\
      --object counties --id id --table-id STATE+COUNTY \\
      --columns '^(?<kpi>[A-Z]+)_?(?<year>\\d{4})$'

  One table that holds both the places and their numbers:
    vector-data-view pack shops.csv --out public/tiles --id shop \\
      --lon lng --lat lat --levels month --values revenue

Limits:
  ${counted(LIMITS.features, 'feature')}, ${counted(LIMITS.kpis, 'KPI')} a feature, ${counted(LIMITS.tiles, 'tile')},
  ${counted(LIMITS.cells.packed, 'cell')} (features × KPIs), or ${counted(LIMITS.cells.columns, 'cell')} with --layout columns`;

async function run(
  shapes: string,
  table: string | undefined,
  flags: Omit<PackOptions, 'shapes' | 'table'>,
): Promise<void> {
  const options = { ...flags, shapes, table };
  const progress = new Progress(process.stderr);
  const result = await pack(options, progress).finally(() => progress.clear());
  console.log(summarise(options, result));
  for (const warning of warningsOf(options, result))
    console.error(`warning: ${warning}`);
}

export function addPackCommand(program: Command): void {
  const zoom = wholeNumberUpTo(LIMITS.zoom);
  program
    .command('pack')
    .description('join shapes and a table into a folder of vector tiles')
    .argument('<shapes>', 'GeoJSON, TopoJSON, or a table of points')
    .argument('[table]', 'CSV or other delimited text; any file may be gzipped')
    .requiredOption('--out <dir>', 'the folder to write')
    .requiredOption(
      '--id <key>',
      "the shapes' key: a property, or id for the feature's own",
    )
    .optionsGroup('What to pack:')
    .option(
      '--table-id <column>',
      "the table's key, if not named as --id; A+B joins columns",
    )
    .option(
      '--levels <columns>',
      'long table: the columns that are levels',
      nameList,
    )
    .option(
      '--values <columns>',
      'long table: the columns of numbers',
      nameList,
    )
    .option(
      '--columns <pattern>',
      'wide table: a regular expression whose named groups are the levels',
      pattern,
    )
    .option(
      '--keep <columns>',
      'plain columns to carry, from either file',
      nameList,
    )
    .option('--lon <column>', 'table of points: the longitude')
    .option('--lat <column>', 'table of points: the latitude')
    .option('--object <name>', 'TopoJSON: the object to take')
    .optionsGroup('The tiles:')
    .addOption(
      new Option(
        '--layout <name>',
        'packed puts the values in the tiles; columns puts them in files that a map fetches as it needs them',
      )
        .choices(Object.keys(LAYOUT_VERSIONS))
        .default('packed'),
    )
    .option(
      '--in-tiles <columns>',
      "columns layout: kept columns to put in the tiles, for the map's own labels and filters",
      nameList,
    )
    .option('--pmtiles', 'write the tiles as one PMTiles archive')
    .option('--layer <name>', 'the source layer', 'features')
    .option('--minzoom <zoom>', 'the lowest zoom', zoom, 0)
    .option(
      '--maxzoom <zoom>',
      'the highest zoom that has its own tiles',
      zoom,
      10,
    )
    .option(
      '--base-url <url>',
      'where the folder will be served, for absolute tile URLs',
      folderUrl,
    )
    .option('--labels <file>', 'JSON with display names by level and member')
    .option(
      '--measures <file>',
      'JSON with formulas, weights, labels and units',
    )
    .option('--attribution <text>', 'the credit that the map shows')
    .option(
      '--empty-tiles',
      'write empty tiles too, for a host that answers a missing file with HTML or 403',
    )
    .optionsGroup('When a file is ambiguous:')
    .option('--encoding <name>', 'the code page of a file that is not Unicode')
    .option('--decimal <mark>', 'point or comma', decimalMark)
    .addOption(
      new Option('--dates <order>', 'how to read 01/02/03').choices([
        'dmy',
        'mdy',
        'ymd',
      ]),
    )
    .option('--missing <texts>', 'more spellings of a missing value', nameList)
    .addHelpText('after', EXAMPLES)
    .action(run);
}
