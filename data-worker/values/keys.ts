import { show } from '../../addon/model/messages';
import { LoadError, type TableColumn } from '../../addon/model/table-protocol';
import type { FeatureId, Value } from '../../addon/model/types';
import { toKey } from '../../addon/model/values';
import { IdIndex } from '../rows/id-index';
import { isMissing } from '../value';
import { Join, UNMATCHED } from './join';

/** A table's distinct keys, in the order in which they were added. */
export class Keys {
  /** As they were first spelt. */
  readonly ids: FeatureId[] = [];
  private readonly index: IdIndex;

  constructor(expected = 0) {
    this.index = new IdIndex(expected);
  }

  placeOf(id: Value | null | undefined): number {
    return isMissing(id) ? UNMATCHED : (this.index.get(toKey(id)) ?? UNMATCHED);
  }

  /** Returns its place. */
  add(id: Value | null | undefined): number {
    if (isMissing(id)) return UNMATCHED;
    const key = toKey(id);
    const known = this.index.get(key);
    if (known !== undefined) return known;
    this.index.add(key, this.ids.length);
    return this.ids.push(typeof id === 'string' ? id : key) - 1;
  }

  join(ids: readonly (FeatureId | null)[]): Join {
    const places = new Int32Array(ids.length);
    for (let row = 0; row < ids.length; row++)
      places[row] = this.placeOf(ids[row]);
    return new Join(places);
  }

  /** A column with one value for each key, given each row's place. As in `pack`, a gap yields to a value. */
  collapse(
    name: string,
    column: TableColumn,
    placeOfRow: Int32Array,
  ): TableColumn {
    const { length } = this.ids;
    const byKey: TableColumn = Array.isArray(column)
      ? new Array<undefined>(length).fill(undefined)
      : new Float64Array(length).fill(NaN);
    for (let row = 0; row < column.length; row++) {
      const place = placeOfRow[row]!;
      const value = column[row];
      if (place === UNMATCHED || isMissing(value)) continue;
      const known = byKey[place];
      if (!isMissing(known) && known !== value)
        throw new LoadError(
          `Two rows of the table have the key ${show(this.ids[place])}, but differ under ${show(name)}: ${show(known)} and ${show(value)}. A plain property needs one value for each key.`,
        );
      byKey[place] = value;
    }
    return byKey;
  }
}
