import murmur3 from 'murmurhash-js';
import type { PaintUpdate } from '../../addon/data-view/protocol';
import type { FeatureId } from '../../addon/data-view/types';
import { IdIndex } from '../table/id-index';
import { idReader } from '../table/identity';
import type { Table } from '../table/table';

/** The ids by which the map's feature state reaches a table's features. Each is a slot. */
export interface Addresses {
  ids: FeatureId[];
  /** The most compact list that holds any of them. */
  IdList: new (length: number) => PaintUpdate['addresses'];
  /** The row that each slot paints. */
  rows: Int32Array;
  slotByKey: IdIndex;
}

/** Both engines turn an id into a number thus, so ids with the same one paint each other. */
export function mapKeyOf(id: FeatureId): number {
  return Number(id) <= Number.MAX_SAFE_INTEGER
    ? Number(id)
    : murmur3(String(id));
}

/** `null` if the map cannot reach each feature apart from all others. */
export function addressesOf(table: Table): Addresses | null {
  return rowsAsSlots(table) ?? slotsOfPieces(table);
}

/** Most often the map knows each feature by the very number that names its row. */
function rowsAsSlots({
  identity,
  idProperty,
  schema,
}: Table): Addresses | undefined {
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

function slotsOfPieces({ tiles, identity, schema }: Table): Addresses | null {
  const ids: FeatureId[] = [];
  const rows: number[] = [];
  const slotByKey = new IdIndex(identity.ids.length);

  for (const [tileIndex, tile] of tiles.entries()) {
    const idOf = idReader(tile, schema.promoteId);
    const pieceRows = identity.rowsByTile[tileIndex]!;
    for (let piece = 0; piece < tile.length; piece++) {
      const id = idOf(piece);
      if (id === null) return null;
      const row = pieceRows[piece]!;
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
