import murmur3 from 'murmurhash-js';
import type { StateChanges } from '../../addon/model/protocol';
import type { FeatureId } from '../../addon/model/types';
import { IdIndex } from '../rows/id-index';
import { idReader } from '../rows/identity';
import type { FeatureRows } from '../rows/feature-rows';

/** The ids by which feature state reaches the loaded features. A slot is a place in `ids`. */
export interface Addresses {
  ids: FeatureId[];
  /** The most compact list that holds any of them. */
  IdList: new (length: number) => StateChanges['addresses'];
  /** The row that each slot paints. */
  rows: Int32Array;
  slotByKey: IdIndex;
}

/** The number that the engines key a feature's paint by. Ids with the same one paint each other. */
export function mapKeyOf(id: FeatureId): number {
  return Number(id) <= Number.MAX_SAFE_INTEGER
    ? Number(id)
    : murmur3(String(id));
}

const byFeatures = new WeakMap<FeatureRows, Addresses | null>();

/** `null` if the map cannot reach each feature apart from all others. */
export function addressesOf(features: FeatureRows): Addresses | null {
  if (!byFeatures.has(features))
    byFeatures.set(
      features,
      rowsAsSlots(features) ?? slotsOfFragments(features),
    );
  return byFeatures.get(features)!;
}

/** The usual case: every row's id is a whole number, and the map uses that same id. */
function rowsAsSlots({
  identity,
  idProperty,
  schema,
}: FeatureRows): Addresses | undefined {
  const { ids, rowById, rowsByTile } = identity;
  if (
    idProperty !== schema.promoteId ||
    rowById.size !== ids.length ||
    rowsByTile.some((rows) => rows.includes(-1))
  )
    return undefined;
  const rows = new Int32Array(ids.length);
  for (let row = 0; row < rows.length; row++) {
    if (!isInt32(ids[row])) return undefined;
    rows[row] = row;
  }
  return { ids: ids as number[], IdList: Int32Array, rows, slotByKey: rowById };
}

const isInt32 = (id: unknown): boolean =>
  typeof id === 'number' && (id | 0) === id;

function slotsOfFragments({
  tiles,
  identity,
  schema,
}: FeatureRows): Addresses | null {
  const ids: FeatureId[] = [];
  const rows: number[] = [];
  const slotByKey = new IdIndex(identity.ids.length);

  for (const [tileIndex, tile] of tiles.entries()) {
    const idOf = idReader(tile, schema.promoteId);
    const fragmentRows = identity.rowsByTile[tileIndex]!;
    for (let fragment = 0; fragment < tile.length; fragment++) {
      const id = idOf(fragment);
      if (id === null) return null;
      const row = fragmentRows[fragment]!;
      const key = mapKeyOf(id);
      const slot = slotByKey.get(key);
      if (row < 0 || (slot !== undefined && rows[slot] !== row)) return null;
      if (slot !== undefined) continue;
      slotByKey.add(key, ids.push(id) - 1);
      rows.push(row);
    }
  }
  return {
    ids,
    IdList: ids.every((id) => typeof id === 'number')
      ? Float64Array
      : Array<FeatureId>,
    rows: new Int32Array(rows),
    slotByKey,
  };
}
