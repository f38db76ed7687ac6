import type { FeatureId } from '../../addon/model/types';
import { IdIndex } from './id-index';
import { RowSet } from './row-set';

/** A row for each of a table's keys, whether or not any map has loaded its shape. */
export class ListedRows extends RowSet {
  readonly rowById: IdIndex;

  /** The keys must be distinct. */
  constructor(
    readonly ids: readonly FeatureId[],
    readonly idProperty: string,
  ) {
    super();
    this.rowById = new IdIndex(ids.length);
    ids.forEach((id, row) => this.rowById.add(id, row));
  }

  idsIn(property: string): readonly (FeatureId | null)[] {
    return property === this.idProperty ? this.ids : this.ids.map(() => null);
  }

  numbers(): Float64Array {
    return new Float64Array(this.length).map((_, row) => row + 1);
  }

  keysFor(): readonly FeatureId[] {
    return this.ids;
  }
}
