import { InputError } from '../../readers/messages';
import {
  checkTableOptions,
  hasCube,
  type TableOptions,
} from '../../readers/options';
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
  /** Whether only a sample of each table is read, to try a suggestion. */
  isTrial?: boolean;
}

/** Whether no flag says what to take from the files. */
export function hasOnlyFiles(flags: Flags): boolean {
  const { id, tableId, levels, keep, lon, lat } = flags;
  return !hasCube(flags) && !(id ?? tableId ?? levels ?? keep ?? lon ?? lat);
}

/** Refuses flags that do not go together, before any file is read. */
export async function checkOptions(flags: Flags): Promise<PackOptions> {
  const { table, count, keep, lon, lat, out = '' } = flags;
  const faults: [unknown, string][] = [
    [!out, 'Give --out, to name the folder to write.'],
    [!lon !== !lat, 'A table of points needs both --lon and --lat.'],
    [
      table && !flags.id,
      "Give --id, to name the shapes' key. With only the two files, pack suggests one.",
    ],
    [
      table && !hasCube(flags) && !keep,
      'Say what to take from the table: --values for a long one, --columns for a wide one, --count for events, or --keep for plain columns.',
    ],
    [flags.tableId && !table, '--table-id needs a table after the shapes.'],
    [
      flags.header && !table && !lon,
      '--header needs a table, or points with --lon and --lat.',
    ],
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
  ];
  const checked = await checkTableOptions(flags);
  const fault = faults.find(([applies]) => applies);
  if (fault) throw new InputError(fault[1]);
  return { ...checked, out };
}
