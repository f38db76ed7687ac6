import type { ColumnName } from '../../addon/model/column-name';
import { columnsOf, type FieldColumns } from '../../addon/model/fields';
import type { ColumnTest } from '../columns/conditions';
import type { Reduced, Reducer } from './group';
import type { BinName, GroupBy } from './parents';

/** A call of `group`, as data. Plans that differ only in their reducers share a pass over the rows. */
export interface GroupPlan {
  field: FieldColumns;
  reducers: readonly Reducer[];
  /** Without it, the rows are all one group. */
  by?: GroupBy;
  /** Tests that the rows must pass besides the filters. */
  where?: ColumnTest[];
}

/** The rows that a plan makes: a name for each, and a column for each reducer. */
export interface Groups {
  bins: readonly BinName[];
  reduced: Reduced;
}

export const columnsOfPlan = ({
  field,
  by,
  where = [],
}: GroupPlan): ColumnName[] => [
  ...columnsOf(field),
  ...[by ?? [], where].flat().map(({ column }) => column),
];
