import type { ColumnName } from '../../addon/data-view/shared/column-name';
import type { Value } from '../../addon/data-view/shared/types';
import type { FeatureTable } from '../table/table';
import type { Column } from './column';

/** What is about to be read. */
export interface ColumnRequest {
  columns: readonly ColumnName[] | 'all';
  /** The only rows that will be read, one at a time. By default whole columns are. */
  rows?: ArrayLike<number>;
}

/** Somewhere that values come from. Only `load` may wait, and only what it has loaded may be read. */
export interface ColumnSource {
  provides(name: ColumnName): boolean;
  /** `signal` aborts when the update that asked is abandoned. */
  load(
    table: FeatureTable,
    request: ColumnRequest,
    signal: AbortSignal,
  ): Promise<void>;
  /** A whole column, which the caller then owns. Its values may be written to `target`, which has a place for each row. */
  read(table: FeatureTable, name: ColumnName, target?: Float64Array): Column;
  /** One value, from a source that can give it without the rest of its column. */
  valueAt?(table: FeatureTable, name: ColumnName, row: number): Value | null;
  /** All that it has on one feature, by property. */
  record(table: FeatureTable, row: number): Record<string, unknown>;
}
