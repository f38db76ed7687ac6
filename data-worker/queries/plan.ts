import type { ColumnRequest } from '../columns/source';

/** A checked query: the columns that it reads, and how to answer once they are loaded. */
export interface QueryPlan<Result> {
  columns: ColumnRequest['columns'];
  /** The only rows that it reads. This is called once the filters' columns are loaded. */
  rows?: () => ArrayLike<number>;
  compute: () => Result;
}
