import type { ColumnName } from '../../addon/model/column-name';
import type { Need } from '../need';

/** A checked query: the columns that it reads whole, and how to answer once they are loaded. */
export interface QueryPlan<Result> {
  columns: ColumnName[];
  /** Those that `compute` loads itself: for a few rows, or in turn. */
  laterColumns?: ColumnName[];
  compute: (need: Need) => Result | Promise<Result>;
}
