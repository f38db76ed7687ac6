import type { Table } from '../../readers/table';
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
