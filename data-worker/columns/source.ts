import type { ColumnName } from '../../addon/data-view/shared/column-name';
import type { Value } from '../../addon/data-view/shared/types';
import type { Need } from '../need';
import type { FeatureTable } from '../table/table';
import type { Column } from './column';

/** What is about to be read. */
export interface ColumnRequest {
  columns: readonly ColumnName[];
  /** The only rows that will be read, one at a time. By default whole columns are. */
  rows?: ArrayLike<number>;
}

/** Somewhere that values come from. Only what `load` has loaded may be read, for as long as its need lasts. */
export interface ColumnSource {
  provides(name: ColumnName): boolean;
  load(table: FeatureTable, request: ColumnRequest, need: Need): Promise<void>;
  /** How many columns it can hold for one need. By default there is no limit. */
  columnsAtOnce?(table: FeatureTable, rows?: ArrayLike<number>): number;
  /** A whole column, which the caller then owns. Its values may be written to `target`, which has a place for each row. */
  read(table: FeatureTable, name: ColumnName, target?: Float64Array): Column;
  /** One value, from a source that can give it without the rest of its column. */
  valueAt?(table: FeatureTable, name: ColumnName, row: number): Value | null;
  /** All that it has on each of these features, by property. A property that one lacks is `undefined`. */
  records(
    table: FeatureTable,
    rows: Uint32Array,
    need: Need,
  ): Record<string, unknown>[] | Promise<Record<string, unknown>[]>;
}

/** Loads more columns than may fit in memory, some at a time, and calls `visit` while each can be read. */
export async function loadInTurn(
  source: Pick<ColumnSource, 'load' | 'columnsAtOnce'>,
  table: FeatureTable,
  { columns, rows }: ColumnRequest,
  need: Need,
  visit: (name: ColumnName) => void,
): Promise<void> {
  for (let start = 0; start < columns.length;) {
    const count = source.columnsAtOnce?.(table, rows) ?? Infinity;
    const some = columns.slice(start, (start += count));
    await need.during(async (turn) => {
      await source.load(table, { columns: some, rows }, turn);
      for (const name of some) visit(name);
    });
  }
}
