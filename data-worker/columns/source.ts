import type { StoredName } from '../../addon/model/column-name';
import type { Value } from '../../addon/model/types';
import type { Need } from '../need';
import type { RowSet } from '../rows/row-set';
import type { Column } from './column';

/** What is about to be read. */
export interface ColumnRequest<Name = StoredName> {
  columns: readonly Name[];
  /** The only rows that will be read, one at a time. By default whole columns are. */
  rows?: ArrayLike<number>;
}

/** Somewhere that values come from. Only what `load` has loaded may be read, for as long as its need lasts. */
export interface ColumnSource<Rows extends RowSet = RowSet> {
  readonly isInTiles: boolean;
  provides(name: StoredName): boolean;
  load(rowSet: Rows, request: ColumnRequest, need: Need): Promise<void>;
  /** How many columns it can hold for one need. By default there is no limit. */
  columnsAtOnce?(rowSet: Rows, rows?: ArrayLike<number>): number;
  /** A whole column, which the caller then owns. Its values may be written to `target`, which has a place for each row. */
  read(rowSet: Rows, name: StoredName, target?: Float64Array): Column;
  /** One value, from a source that can give it without the rest of its column. */
  valueAt?(rowSet: Rows, name: StoredName, row: number): Value | null;
  /** All that it has on each of these features, by property. A property that one lacks is `undefined`. */
  records(
    rowSet: Rows,
    rows: Uint32Array,
    need: Need,
  ): Record<string, unknown>[] | Promise<Record<string, unknown>[]>;
}

/** Works through items whose columns may not fit in memory together. Each turn has a need of its own, which ends with it. */
export async function inTurns<Item>(
  items: readonly Item[],
  atOnce: () => number,
  need: Need,
  work: (some: Item[], turn: Need) => Promise<void>,
): Promise<void> {
  for (let start = 0; start < items.length;) {
    const some = items.slice(
      start,
      (start += Math.max(1, Math.floor(atOnce()))),
    );
    await need.during((turn) => work(some, turn));
  }
}
