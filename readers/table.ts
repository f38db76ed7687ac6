import type { Zone } from '../addon/model/time-zones';
import { ReadError, quote, type Notes } from './messages';
import { findColumns, keyParts, MissingColumn } from './header';

export type RowVisitor = (cells: string[], line: number) => void;

/** Rows of text under named columns, which can be streamed more than once. */
export interface Table {
  path: string;
  columns: readonly string[];
  /** What a second header row calls each column. */
  labels?: readonly string[];
  /** The numbers of the header's rows, in a file where they had to be found. */
  header?: readonly number[];
  /** Absent where the file has types. Its numbers are then spelt as `cellOf` spells them. */
  delimiter?: string;
  /** For a typed column of times: the zone that they are written in, or `null` if they are on a local clock. */
  zones?: readonly (Zone | null | undefined)[];
  /** What messages call a row, before its number. */
  unit: 'line' | 'row' | 'column' | 'feature';
  /** Visits each row that is not empty. Columns other than the `needed` ones may be left blank. */
  scan(visit: RowVisitor, needed?: readonly number[]): Promise<void>;
}

/** What tells a header from the other rows. */
export interface HeaderSearch {
  /** Columns that it has. */
  wanted: readonly string[];
  /** A pattern that one of its columns fits. */
  columns?: RegExp;
  /** The numbers of its rows, if they are known. */
  header?: readonly number[];
}

/** One of the tables that a file holds, such as a sheet. */
export interface TableSource {
  name: string;
  /** A hidden sheet is read only when it is named. */
  isHidden?: boolean;
  open(search: HeaderSearch): Promise<Table>;
}

/** `sales.csv, line 7` */
export const placeOf = (table: Table, line: number): string =>
  `${table.path}, ${table.unit} ${line}`;

export const isBlank = (cells: readonly string[]): boolean =>
  cells.every((cell) => cell.trim() === '');

export function columnIndex(table: Table, name: string): number {
  const [index, ...others] = findColumns(table.columns, name);
  if (index === undefined) {
    throw new MissingColumn(table.path, [name], table.columns);
  }
  if (others.length > 0) {
    throw new ReadError(
      'repeated-column',
      `${table.path} has more than one column ${quote(name)}. Rename all but one, or name it by its place, as #${index + 1}.`,
    );
  }
  return index;
}

/** The columns of a key, which may be split over several, as `state+county`. */
export const keyColumnsOf = (table: Table, key: string): number[] =>
  keyParts(table, key).map((name) => columnIndex(table, name));

/** Refuses a row whose cells may have shifted, and notes one that ends early. */
export function checkWidth(
  table: Table,
  cells: readonly string[],
  line: number,
  notes: Notes,
): void {
  const width = table.columns.length;
  if (cells.length < width) {
    notes.add(
      'short-rows',
      `Some rows of ${table.path} are shorter than its header. Their last cells count as missing.`,
    );
  } else if (cells.length > width && !isBlank(cells.slice(width))) {
    throw new ReadError(
      'long-row',
      `${placeOf(table, line)} has ${cells.length} cells under a header of ${width}. Put quotes around text that holds ${quote(table.delimiter ?? ',')}.`,
    );
  }
}

/** Scans until `visit` returns true, and tells whether it did. */
export async function scanUntil(
  table: Pick<Table, 'scan'>,
  visit: (cells: string[], line: number) => boolean,
  needed?: readonly number[],
): Promise<boolean> {
  // Each scan has its own, since one may run within another.
  const enough = new Error('The scan was ended early.');
  try {
    await table.scan((cells, line) => {
      if (visit(cells, line)) throw enough;
    }, needed);
    return false;
  } catch (error) {
    if (error === enough) return true;
    throw error;
  }
}

/** The table without the rows that come after its first `count`. */
export const firstRows = (table: Table, count: number): Table => ({
  ...table,
  async scan(visit, needed) {
    let left = count;
    await scanUntil(
      table,
      (cells, line) => (visit(cells, line), --left === 0),
      needed,
    );
  },
});
