import type { Aggregate } from './cube/aggregates';
import type { TrailingMinus } from './numbers/signs';
import type { DateSpelling, Period } from './periods';

type Key = string | number;
type PlainValue = string | number | boolean | null;

/** The flags of `pack` for tables. A column is named by its header, or by its place, as `#3`. */
export interface ReadChoices {
  /** The property of `keys` to join on. If `keys` are ids, it is another name for `tableId`. */
  id?: string;
  /** The table's key. `A+B` joins columns. */
  tableId?: string;
  levels?: readonly string[];
  values?: readonly string[];
  /** For a wide table, a pattern whose named groups are the levels. */
  columns?: RegExp | string;
  keep?: readonly string[];
  sheet?: string;
  /** The numbers of the header's rows, from 1. With 0, there is no header. */
  header?: number | readonly number[];
  transpose?: boolean;
  where?: Readonly<Record<string, Key | readonly Key[]>>;
  bucket?: Readonly<Record<string, Period>>;
  aggregate?: Aggregate;
  count?: string;
  encoding?: string;
  decimal?: 'point' | 'comma';
  dates?: DateSpelling;
  timeZone?: string;
  missing?: readonly string[];
  zero?: readonly string[];
  text?: readonly string[];
  trailingMinus?: TrailingMinus;
}

export interface ReadOptions extends ReadChoices {
  /** The shapes' ids, or their properties. Without them, every row is taken under its own key. */
  keys?: Iterable<Key> | Iterable<object>;
  signal?: AbortSignal;
  /** Is told the share of the work that is done, from 0 to 1. */
  onProgress?: (share: number) => void;
}

/** Something that was decided on the user's behalf. */
export interface ReadNote {
  code: string;
  message: string;
  /** The option that settles it, if one does. */
  option?: keyof ReadChoices;
}

export interface ReadResult {
  /** For a view's `setTable`. Its keys are spelt as in `keys`. */
  table: {
    rows: Record<string, PlainValue>[];
    id: string;
    levels: string[];
    members: Record<string, string[]>;
    values: string[];
    keep: string[];
    text: string[];
  };
  notes: ReadNote[];
  /** Each row that found no shape, with its line in the file. */
  unmatched: { key: string; line: number }[];
  /** All that was given or chosen. Passed back, it reads the file in the same way. */
  options: ReadChoices;
  /** The name by which an option can ask for each column of the file. */
  columns: string[];
  /** The sheets of a workbook, or the tables of an archive, where there are several. */
  sheets: string[];
  /** Display names for a view's `dictLabels`, where the file has them. */
  labels?: Record<string, Record<string, string>>;
}
