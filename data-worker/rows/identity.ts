import type { FeatureId } from '../../addon/model/types';
import { haveSameProperties } from '../tiles/fragments';
import { POINT } from '../tiles/outlines';
import type { Tile } from '../tiles/tile';
import { IdIndex } from './id-index';

const NO_ROW = -1;

type FragmentTest = (tile: Tile, fragment: number) => boolean;

/** Which fragments are the same feature. Each feature is a row, and rows follow the order of the tiles. */
export interface Identity {
  /** For each tile, the row of each fragment. */
  rowsByTile: Int32Array[];
  /** For each tile, the representatives: the first fragment of each row, which holds its properties. */
  representativesByTile: Uint32Array[];
  /** The id of each row, even one that other rows share. */
  ids: (FeatureId | null)[];
  /** The row of each id that only one row has. */
  rowById: IdIndex;
  /** Ids that stand on more than one thing. */
  conflicts: Set<FeatureId>;
}

/** Reads a fragment's id from a property, or else the fragment's own. */
export function idReader(
  tile: Tile,
  property: string | undefined,
): (fragment: number) => FeatureId | null {
  if (property === undefined)
    return (fragment) =>
      Number.isNaN(tile.ids[fragment]) ? null : tile.ids[fragment]!;
  const indexes = tile.properties.get(property);
  return (fragment) => {
    const value = tile.values[indexes?.[fragment] ?? 0];
    return typeof value === 'boolean' ? Number(value) : (value ?? null);
  };
}

/**
 * Joins fragments by id. Where one id stands on different things they are kept
 * apart, unless the app named the id as `uniqueId`.
 */
export function identify(
  tiles: Tile[],
  property: string | undefined,
  hasUniqueId: boolean,
  isGeoJson: boolean,
): Identity {
  const isEntire: FragmentTest = (tile, fragment) =>
    !hasUniqueId && isAllInTile(tile, fragment, isGeoJson);
  const joined = join(tiles, property, isEntire, new Set());
  if (hasUniqueId || joined.conflicts.size === 0) return joined;
  return {
    ...join(tiles, property, isEntire, joined.conflicts),
    conflicts: joined.conflicts,
  };
}

function join(
  tiles: Tile[],
  property: string | undefined,
  isEntire: FragmentTest,
  keptApart: Set<FeatureId>,
): Identity {
  const total = tiles.reduce((sum, tile) => sum + tile.length, 0);
  const identity: Identity = {
    rowsByTile: [],
    representativesByTile: [],
    ids: new Array<FeatureId | null>(total),
    rowById: new IdIndex(total),
    conflicts: new Set(),
  };
  const { ids, rowById, conflicts } = identity;
  const representativeFragments = new Uint32Array(total);
  const representativeTiles = new Uint16Array(total);
  const lastFragments = new Uint32Array(total);
  let length = 0;

  tiles.forEach((tile, tileIndex) => {
    const idOf = idReader(tile, property);
    const descendants = tiles.filter((other) => isAncestor(tile, other));
    const rows = new Int32Array(tile.length).fill(NO_ROW);
    const firstRow = length;

    for (let fragment = 0; fragment < tile.length; fragment++) {
      const id = idOf(fragment);
      const isNamed =
        id !== null && (keptApart.size === 0 || !keptApart.has(id));
      const known = isNamed ? rowById.get(id) : undefined;
      if (known !== undefined) {
        rows[fragment] = known;
        const [representativeTile, representative] = [
          tiles[representativeTiles[known]!]!,
          representativeFragments[known]!,
        ];
        if (conflicts.has(id!)) continue;
        // Two fragments of one tile are compared with each other, wherever the representative is.
        const earlier = lastFragments[known]!;
        const isBeside =
          earlier < fragment &&
          rows[earlier] === known &&
          isEntire(tile, earlier);
        if (!isBeside) lastFragments[known] = fragment;
        const isTwin =
          isBeside &&
          tile.types[earlier] === tile.types[fragment] &&
          isEntire(tile, fragment);
        // Zoom levels may rightly differ in their properties.
        if (
          isTwin ||
          (representativeTile.z === tile.z &&
            !haveSameProperties(
              representativeTile,
              representative,
              tile,
              fragment,
            ))
        )
          conflicts.add(id!);
      } else if (isNamed || countsInTile(tile, fragment, descendants)) {
        const row = length++;
        ids[row] = id;
        rows[fragment] = row;
        representativeFragments[row] = lastFragments[row] = fragment;
        representativeTiles[row] = tileIndex;
        if (isNamed) rowById.add(id, row);
      }
    }
    identity.rowsByTile.push(rows);
    identity.representativesByTile.push(
      representativeFragments.subarray(firstRow, length),
    );
  });
  ids.length = length;
  return identity;
}

/**
 * Whether a fragment is all that its tile holds of a feature. Some tilers write the pieces of a cut shape
 * apart, though the engines' own tiler of GeoJSON does not. Any tiler may repeat what is in the next world.
 */
function isAllInTile(
  { types, outlines, extent, z, x }: Tile,
  fragment: number,
  isGeoJson: boolean,
): boolean {
  const box = outlines.boxes.subarray(fragment * 4, fragment * 4 + 4);
  return isGeoJson || types[fragment] === POINT
    ? box[0]! >= -x * extent && box[2]! < (2 ** z - x) * extent
    : box.every((edge) => edge >= 0 && edge < extent);
}

function isAncestor(tile: Tile, other: Tile): boolean {
  const depth = other.z - tile.z;
  return (
    depth > 0 && other.x >> depth === tile.x && other.y >> depth === tile.y
  );
}

/** Without an id, a fragment counts only in the most detailed tile whose own square it reaches. */
function countsInTile(
  tile: Tile,
  fragment: number,
  descendants: Tile[],
): boolean {
  const { boxes } = tile.outlines;
  const [left, top, right, bottom] = [
    boxes[fragment * 4]!,
    boxes[fragment * 4 + 1]!,
    boxes[fragment * 4 + 2]!,
    boxes[fragment * 4 + 3]!,
  ];
  // A point on the edge between two tiles belongs to the second.
  const last = tile.types[fragment] === POINT ? tile.extent - 1 : tile.extent;
  if (right < 0 || bottom < 0 || left > last || top > last) return false;

  return !descendants.some((child) => {
    const scale = 2 ** (child.z - tile.z);
    const cellOf = (origin: number, from: number, to: number): number =>
      Math.floor((origin + (from + to) / 2 / tile.extent) * scale);
    return (
      cellOf(tile.x, left, right) === child.x &&
      cellOf(tile.y, top, bottom) === child.y
    );
  });
}
