import type { TableLayoutOptions } from '../cube/layout';
import { InputError, quote } from '../messages';
import type { DateOrder } from '../../addon/data-view/shared/dates';
import type { NumberOptions } from '../read/numbers';
import type { Layout, Zooms } from '../tile-set';

/** The arguments of `pack`, each named after its flag. */
export interface PackOptions extends TableLayoutOptions, NumberOptions, Zooms {
  shapes: string;
  table?: string;
  out: string;
  id: string;
  tableId?: string;
  keep?: readonly string[];
  lon?: string;
  lat?: string;
  object?: string;
  layout: Layout;
  inTiles?: readonly string[];
  pmtiles?: boolean;
  layer: string;
  baseUrl?: string;
  labels?: string;
  attribution?: string;
  emptyTiles?: boolean;
  encoding?: string;
  dates?: DateOrder;
}

/** Refuses flags that do not go together, before any file is read. */
export function checkOptions(options: PackOptions): void {
  const { table, levels, values, columns, keep, lon, lat } = options;
  const repeated = [[...(levels ?? []), ...(values ?? [])], keep ?? []]
    .flatMap((names) => names.filter((name, i) => names.indexOf(name) !== i))
    .at(0);
  const faults: [unknown, string][] = [
    [!lon !== !lat, 'A table of points needs both --lon and --lat.'],
    [
      values && columns,
      'Give --values for a long table or --columns for a wide one, not both.',
    ],
    [
      levels && !values && !columns,
      '--levels needs --values, to name the columns of numbers.',
    ],
    [
      table && !values && !columns && !keep,
      'Say what to take from the table: --values for a long one, --columns for a wide one, or --keep for plain columns.',
    ],
    [options.tableId && !table, '--table-id needs a table after the shapes.'],
    [
      options.inTiles && options.layout !== 'columns',
      '--in-tiles needs --layout columns. Without it, every kept column is in the tiles.',
    ],
    [
      options.emptyTiles && options.pmtiles,
      'An archive needs no empty tiles, since it lists the tiles that it has. Leave out --empty-tiles or --pmtiles.',
    ],
    [options.minzoom > options.maxzoom, '--minzoom is above --maxzoom.'],
    [!options.layer || !options.out, '--layer and --out cannot be empty.'],
    [repeated, `The column ${quote(repeated ?? '')} is named twice.`],
  ];
  const fault = faults.find(([applies]) => applies);
  if (fault) throw new InputError(fault[1]);
}
