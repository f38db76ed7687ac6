import type { Table } from '../read/table';
import type { Parts } from './geometry';

/** A table whose rows each have a place: the features of a file, or a table of points. */
export interface Places {
  table: Table;
  /** A row's geometry, or nothing if the row is to be passed over. */
  partsOf(cells: readonly string[], line: number): Parts | undefined;
  /** A cell as the file holds it, where the file has types. */
  valueAt?(line: number, column: number): unknown;
  /** Tells whether a column holds text, where the file has types. */
  isText?: (column: number) => boolean;
  /** Called once all rows are seen. */
  finish?(): void;
}

/** The column that most likely holds each place's name. */
export function nameColumn(columns: readonly string[]): number {
  const found = [
    /^name$/i,
    /^(admin|title|label|namelsad|naam|nom|nombre|gen)$/i,
    /name/i,
  ]
    .map((form) => columns.findIndex((name) => form.test(name)))
    .find((index) => index >= 0);
  return found ?? -1;
}
