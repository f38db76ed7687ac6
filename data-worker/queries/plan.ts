import type { ColumnName } from '../../addon/model/column-name';
import type { GroupPlan, Groups } from '../group/plan';
import type { Need } from '../need';

/** A checked query. */
export type QueryPlan<Result> = GroupQuery<Result> | RowQuery<Result>;

/** A query that sums rows up. Its plan says all that it reads, and `toAnswer` only words the result. */
export interface GroupQuery<Result> {
  group: GroupPlan;
  toAnswer: (groups: Groups) => Result;
}

/** A query that picks rows, or reads too many columns to hold at once. */
export interface RowQuery<Result> {
  /** Those that it reads whole, which are loaded first. */
  columns: ColumnName[];
  /** Those that `compute` loads itself: for a few rows, or in turn. */
  laterColumns?: ColumnName[];
  compute: (need: Need) => Result | Promise<Result>;
}
