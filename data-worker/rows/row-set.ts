import type { MapFeature } from '../../addon/model/protocol';
import type { FeatureId } from '../../addon/model/types';
import { toNumber } from '../../addon/model/values';
import type { IdIndex } from './id-index';

/** Rows with ids, which need not be shapes. Their values are in `Columns`. */
export abstract class RowSet {
  /** The id of each row, even one that other rows share. */
  abstract readonly ids: readonly (FeatureId | null)[];
  /** The row of each id that only one row has. */
  abstract readonly rowById: IdIndex;
  /** The property that holds ids; `undefined` where they are the features' own. */
  abstract readonly idProperty: string | undefined;

  get length(): number {
    return this.ids.length;
  }

  /** Each row's value of a property that serves as an id. */
  abstract idsIn(property: string): readonly (FeatureId | null)[];

  /** Each row's own number, or `NaN`. In the columns layout it counts the rows of the files, from 1. */
  abstract numbers(): Float64Array;

  /** What joins each row to a table whose key is in this column. */
  abstract keysFor(column: string | undefined): readonly (FeatureId | null)[];

  /** The row of an id. `7` also finds `"7"`, and the reverse, since ids often pass through URLs. */
  rowOf(id: FeatureId): number | undefined {
    const { rowById } = this;
    const twin = typeof id === 'number' ? String(id) : toNumber(id);
    return (
      rowById.get(id) ??
      (String(twin) === String(id) ? rowById.get(twin) : undefined)
    );
  }

  /** The row of a feature that the map has picked. */
  rowOfPicked({ id, properties }: MapFeature): number | undefined {
    const { idProperty, rowById } = this;
    return rowById.get(
      (idProperty === undefined ? id : properties[idProperty]) as FeatureId,
    );
  }
}
