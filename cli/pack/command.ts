import { Option, type Command } from 'commander';
import { LAYOUT_VERSIONS } from '../../addon/model/format-version';
import {
  buckets,
  decimalMark,
  folderUrl,
  nameList,
  pattern,
  rowNumbers,
  settings,
  wholeNumberUpTo,
} from '../arguments';
import { AGGREGATES } from '../../readers/cube/aggregates';
import { LIMITS } from '../../readers/limits';
import { counted } from '../../readers/messages';
import { TRAILING_MINUS } from '../../readers/numbers/signs';
import { DATE_SPELLINGS } from '../../readers/periods';
import { supervise } from '../supervisor/supervise';
import type { Flags } from './options';
import { removeDraft } from './output';

const EXAMPLES = `
Examples:
  With only the files, pack looks at them and suggests a command:
    vector-data-view pack counties.zip sales.xlsx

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

  Events, with a row for each flight:
    vector-data-view pack airports.csv flights.parquet --out public/tiles \\
      --id iata --lon longitude --lat latitude --table-id origin \\
      --bucket date=day --count flights --values delay --aggregate avg

A column with no name, or a repeated one, is named by its place, as '#3'.

Limits:
  ${counted(LIMITS.features, 'feature')}, ${counted(LIMITS.kpis, 'KPI')} a feature, ${counted(LIMITS.tiles, 'tile')},
  ${counted(LIMITS.cells.packed, 'cell')} (features × KPIs), or ${counted(LIMITS.cells.columns, 'cell')} with --layout columns`;

function run(
  shapes: string,
  table: string | undefined,
  flags: Omit<Flags, 'shapes' | 'table'>,
): Promise<void> {
  return supervise<Flags>(
    new URL('pack.mjs', import.meta.url),
    { ...flags, shapes, table },
    (pid) => flags.out && removeDraft(flags.out, pid),
  );
}

export function addPackCommand(program: Command): void {
  const zoom = wholeNumberUpTo(LIMITS.zoom);
  program
    .command('pack')
    .description('join shapes and a table into a folder of vector tiles')
    .argument(
      '<shapes>',
      'GeoJSON, TopoJSON, a shapefile, a GeoPackage, GeoParquet, or a table of points',
    )
    .argument(
      '[table]',
      'CSV or other delimited text, .xlsx, Parquet or JSON rows; any file may be zipped',
    )
    .option('--out <dir>', 'the folder to write')
    .option(
      '--id <key>',
      "the shapes' key: a property, A+B for several, or id for the feature's own",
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
    .option(
      '--object <name>',
      'the object, layer or file to take, where the shapes have several',
    )
    .option(
      '--sheet <name>',
      'the sheet of a workbook, or the file in an archive',
    )
    .option(
      '--header <rows>',
      "the numbers of the header's rows, such as 3 or 3,4; 0 if there is none",
      rowNumbers,
    )
    .option('--transpose', 'the table has a column for each place, not a row')
    .option(
      '--where <column=value>',
      'keep only those rows; may be repeated',
      settings,
    )
    .optionsGroup('Events:')
    .addOption(
      new Option(
        '--aggregate <how>',
        'how rows with the same key and levels combine',
      ).choices(AGGREGATES),
    )
    .option('--count <name>', 'a value of that name: the number of such rows')
    .option(
      '--bucket <column=period>',
      'a level of dates, grouped by year, quarter, month, week or day',
      buckets,
    )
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
    .option(
      '--max-tiles <count>',
      'stop a run that would write more tiles',
      wholeNumberUpTo(LIMITS.tiles),
    )
    .optionsGroup('When a file is ambiguous:')
    .option('--encoding <name>', 'the code page of a file that is not Unicode')
    .option('--decimal <mark>', 'point or comma', decimalMark)
    .addOption(
      new Option(
        '--dates <order>',
        'how to read 01/02/03, or serial for 43835',
      ).choices(DATE_SPELLINGS),
    )
    .option('--time-zone <name>', 'the zone in which instants fall on a day')
    .option('--missing <texts>', 'more spellings of a missing value', nameList)
    .option('--zero <marks>', 'marks that stand for zero, such as -', nameList)
    .option(
      '--text <columns>',
      'kept columns that stay text, though they look like numbers',
      nameList,
    )
    .addOption(
      new Option('--trailing-minus <meaning>', 'how to read 2,500-').choices(
        TRAILING_MINUS,
      ),
    )
    .addOption(
      new Option(
        '--null-island <action>',
        'what to do with points at 0, 0',
      ).choices(['keep', 'drop']),
    )
    .addHelpText('after', EXAMPLES)
    .action(run);
}
