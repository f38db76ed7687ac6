import { InputError, quote } from '../../readers/messages';
import type { TableOptions } from '../../readers/options';
import { checkCodePage } from '../../readers/files/text';
import type { Layout, Zooms } from '../tile-set';

/** The arguments of `pack`, each named after its flag. */
export interface Flags extends TableOptions, Zooms {
  shapes: string;
  table?: string;
  out?: string;
  id?: string;
  lon?: string;
  lat?: string;
  object?: string;
  layout: Layout;
  inTiles?: readonly string[];
  pmtiles?: boolean;
  layer: string;
  baseUrl?: string;
  labels?: string;
  measures?: string;
  attribution?: string;
  emptyTiles?: boolean;
  maxTiles?: number;
  nullIsland?: 'keep' | 'drop';
}

export interface PackOptions extends Flags {
  out: string;
}

export const hasCube = ({ values, columns, count }: Flags): boolean =>
  Boolean(values ?? columns ?? count);

/** Whether no flag says what to take from the files. */
export function hasOnlyFiles(flags: Flags): boolean {
  const { id, tableId, levels, keep, lon, lat } = flags;
  return !hasCube(flags) && !(id ?? tableId ?? levels ?? keep ?? lon ?? lat);
}

/** Refuses flags that do not go together, before any file is read. */
export async function checkOptions(flags: Flags): Promise<PackOptions> {
  const { table, values, columns, count, keep, lon, lat, out = '' } = flags;
  const bucketed = flags.bucket?.map(({ column }) => column) ?? [];
  const named = flags.levels ?? [];
  const levels = [
    ...named,
    ...bucketed.filter((name) => !named.includes(name)),
  ];
  const repeated = [[...levels, ...(values ?? [])], keep ?? [], bucketed]
    .flatMap((names) => names.filter((name, i) => names.indexOf(name) !== i))
    .at(0);
  const faults: [unknown, string][] = [
    [!out, 'Give --out, to name the folder to write.'],
    [!lon !== !lat, 'A table of points needs both --lon and --lat.'],
    [
      table && !flags.id,
      "Give --id, to name the shapes' key. With only the two files, pack suggests one.",
    ],
    [
      values && columns,
      'Give --values for a long table or --columns for a wide one, not both.',
    ],
    [
      count && columns,
      '--count needs a long table. Give --values in place of --columns.',
    ],
    [
      count && values?.includes(count),
      `--count needs a name of its own, since ${quote(count ?? '')} is in --values.`,
    ],
    [
      flags.aggregate && !values && !columns,
      '--aggregate needs --values, to name the numbers to combine.',
    ],
    [
      levels.length > 0 && !hasCube(flags),
      '--levels needs --values, to name the columns of numbers, or --count.',
    ],
    [
      table && !hasCube(flags) && !keep,
      'Say what to take from the table: --values for a long one, --columns for a wide one, --count for events, or --keep for plain columns.',
    ],
    [flags.tableId && !table, '--table-id needs a table after the shapes.'],
    [flags.transpose && !table, '--transpose needs a table after the shapes.'],
    [
      flags.sheet && !table && !lon,
      '--sheet needs a workbook: a table, or points with --lon and --lat.',
    ],
    [
      flags.inTiles && flags.layout !== 'columns',
      '--in-tiles needs --layout columns. Without it, every kept column is in the tiles.',
    ],
    [
      flags.emptyTiles && flags.pmtiles,
      'An archive needs no empty tiles, since it lists the tiles that it has. Leave out --empty-tiles or --pmtiles.',
    ],
    [flags.minzoom > flags.maxzoom, '--minzoom is above --maxzoom.'],
    [!flags.layer || count === '', '--layer and --count cannot be empty.'],
    [repeated, `The column ${quote(repeated ?? '')} is named twice.`],
  ];
  const fault = faults.find(([applies]) => applies);
  if (fault) throw new InputError(fault[1]);
  await checkCodePage(flags.encoding);
  return { ...flags, out, levels };
}
