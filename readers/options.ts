import type { Aggregate } from './cube/aggregates';
import type { TableLayoutOptions } from './cube/layout';
import type { NumberOptions } from './numbers/reader';
import type { DateSpelling, Period } from './periods';
import type { Setting } from './reshape/where';

/** How to read a table, and what to take from it. Each is named after its flag. */
export interface TableOptions extends TableLayoutOptions, NumberOptions {
  tableId?: string;
  keep?: readonly string[];
  sheet?: string;
  /** The numbers of the header's rows, from 1. With none, there is no header. */
  header?: readonly number[];
  transpose?: boolean;
  where?: readonly Setting[];
  bucket?: readonly Setting<Period>[];
  aggregate?: Aggregate;
  encoding?: string;
  dates?: DateSpelling;
  timeZone?: string;
}
