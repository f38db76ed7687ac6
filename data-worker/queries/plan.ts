import type { ColumnName } from '../../addon/data-view/shared/column-name';
import type { Need } from '../need';

/** A checked query: the columns that it reads whole, and how to answer once they are loaded. */
export interface QueryPlan<Result> {
  columns: ColumnName[];
  /** It may load more: the values of a few rows, or many columns in turn. */
  compute: (need: Need) => Result | Promise<Result>;
}
