import type { FeatureId } from '../../addon/data-view/types';
import { POINT } from '../tiles/outlines';
import { propertyOf, type Tile } from '../tiles/tile';
import { IdIndex } from './id-index';

const NO_ROW = -1;

/** Which pieces are the same feature. Each feature is a row, and rows follow the order of the tiles. */
export interface Identity {
  /** For each tile, the row of each piece. */
  rowsByTile: Int32Array[];
  /** For each tile, the pieces that start a row. */
  leadersByTile: Uint32Array[];
  /** The id of each row, even one that other rows share. */
  ids: (FeatureId | null)[];
  /** The rows that an id names alone. */
  rowById: IdIndex;
  /** Ids that stand on more than one thing. */
  conflicts: Set<FeatureId>;
}

/** Reads a piece's id from a property, or else the piece's own. */
export function idReader(
  tile: Tile,
  property: string | undefined,
): (piece: number) => FeatureId | null {
  if (property === undefined)
    return (piece) => (Number.isNaN(tile.ids[piece]) ? null : tile.ids[piece]!);
  const indexes = tile.properties.get(property);
  return (piece) => {
    const value = tile.values[indexes?.[piece] ?? 0];
    return typeof value === 'boolean' ? Number(value) : (value ?? null);
  };
}

/**
 * Joins pieces by id. Where one id stands on different things they are kept
 * apart, unless the app vouched for the id by naming it as `uniqueId`.
 */
export function identify(
  tiles: Tile[],
  property: string | undefined,
  isVouchedFor: boolean,
): Identity {
  const joined = join(tiles, property, isVouchedFor, new Set());
  if (isVouchedFor || joined.conflicts.size === 0) return joined;
  return {
    ...join(tiles, property, false, joined.conflicts),
    conflicts: joined.conflicts,
  };
}

function join(
  tiles: Tile[],
  property: string | undefined,
  isVouchedFor: boolean,
  keptApart: Set<FeatureId>,
): Identity {
  const total = tiles.reduce((sum, tile) => sum + tile.length, 0);
  const identity: Identity = {
    rowsByTile: [],
    leadersByTile: [],
    ids: new Array<FeatureId | null>(total),
    rowById: new IdIndex(total),
    conflicts: new Set(),
  };
  const { ids, rowById, conflicts } = identity;
  const leaderPieces = new Uint32Array(total);
  const leaderTiles = new Uint16Array(total);
  let length = 0;

  tiles.forEach((tile, tileIndex) => {
    const idOf = idReader(tile, property);
    const descendants = tiles.filter((other) => isAncestor(tile, other));
    const rows = new Int32Array(tile.length).fill(NO_ROW);
    const firstRow = length;

    for (let piece = 0; piece < tile.length; piece++) {
      const id = idOf(piece);
      const isNamed =
        id !== null && (keptApart.size === 0 || !keptApart.has(id));
      const known = isNamed ? rowById.get(id) : undefined;
      if (known !== undefined) {
        rows[piece] = known;
        const [leaderTile, leader] = [
          tiles[leaderTiles[known]!]!,
          leaderPieces[known]!,
        ];
        // Zoom levels may rightly differ in their properties.
        if (leaderTile.z !== tile.z || conflicts.has(id!)) continue;
        const isTwin =
          !isVouchedFor &&
          leaderTile === tile &&
          areBothWhole(tile, leader, piece);
        if (isTwin || !areAlike(leaderTile, leader, tile, piece))
          conflicts.add(id!);
      } else if (isNamed || isAtHome(tile, piece, descendants)) {
        const row = length++;
        ids[row] = id;
        rows[piece] = row;
        leaderPieces[row] = piece;
        leaderTiles[row] = tileIndex;
        if (isNamed) rowById.add(id, row);
      }
    }
    identity.rowsByTile.push(rows);
    identity.leadersByTile.push(leaderPieces.subarray(firstRow, length));
  });
  ids.length = length;
  return identity;
}

function areAlike(a: Tile, pieceA: number, b: Tile, pieceB: number): boolean {
  for (const tile of [a, b]) {
    for (const name of tile.properties.keys()) {
      if (!Object.is(propertyOf(a, pieceA, name), propertyOf(b, pieceB, name)))
        return false;
    }
  }
  const [cubeA, cubeB] = [a.packed?.cube, b.packed?.cube];
  const width = Math.max(cubeA?.width ?? 0, cubeB?.width ?? 0);
  for (let column = 0; column < width; column++) {
    if (
      !Object.is(
        cubeA?.get(pieceA, column) ?? NaN,
        cubeB?.get(pieceB, column) ?? NaN,
      )
    )
      return false;
  }
  return true;
}

/** Two shapes of one type that no edge has cut cannot be pieces of one. */
function areBothWhole(
  { types, outlines, extent }: Tile,
  a: number,
  b: number,
): boolean {
  const isWhole = (piece: number): boolean =>
    outlines.boxes
      .subarray(piece * 4, piece * 4 + 4)
      .every((edge) => edge >= 0 && edge < extent);
  return types[a] === types[b] && isWhole(a) && isWhole(b);
}

function isAncestor(tile: Tile, other: Tile): boolean {
  const depth = other.z - tile.z;
  return (
    depth > 0 && other.x >> depth === tile.x && other.y >> depth === tile.y
  );
}

/** Without an id, a piece counts only in the most detailed tile whose own square it reaches. */
function isAtHome(tile: Tile, piece: number, descendants: Tile[]): boolean {
  const { boxes } = tile.outlines;
  const [left, top, right, bottom] = [
    boxes[piece * 4]!,
    boxes[piece * 4 + 1]!,
    boxes[piece * 4 + 2]!,
    boxes[piece * 4 + 3]!,
  ];
  // A point on the edge between two tiles belongs to the second.
  const last = tile.types[piece] === POINT ? tile.extent - 1 : tile.extent;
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
