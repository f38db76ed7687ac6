import type { RawFeature } from 'geojson-vt';
import {
  LINE,
  POINT,
  POLYGON,
  type Anchor,
  type GeometryType,
} from './anchors';

export const EXTENT = 4096;

export interface TileAddress {
  z: number;
  x: number;
  y: number;
}

/** What one tile holds of a shape. Paths are flat `x, y` pairs, and rings are left open. */
export interface Fragment {
  shape: number;
  type: GeometryType;
  paths: number[][];
}

function withoutRepeats(path: ArrayLike<number>, isRing: boolean): number[] {
  const kept: number[] = [];
  for (let i = 0; i < path.length; i += 2) {
    if (path[i] !== path[i - 2] || path[i + 1] !== path[i - 1]) {
      kept.push(path[i]!, path[i + 1]!);
    }
  }
  const isClosed = kept[0] === kept.at(-2) && kept[1] === kept.at(-1);
  return isRing && isClosed ? kept.slice(0, -2) : kept;
}

/** Twice a ring's area: positive for an outer ring, negative for a hole. */
function signedArea(ring: number[]): number {
  let sum = 0;
  for (let i = 0, j = ring.length - 2; i < ring.length; j = i, i += 2) {
    sum += ring[j]! * ring[i + 1]! - ring[i]! * ring[j + 1]!;
  }
  return sum;
}

/** Drops what rounding has collapsed, which the map libraries would skip or misread. */
function soundPaths(
  paths: ArrayLike<number>[],
  type: GeometryType,
): number[][] {
  const sound: number[][] = [];
  for (const raw of paths) {
    const path = withoutRepeats(raw, type === POLYGON);
    const size = type === POLYGON ? signedArea(path) : path.length - 2;
    const isHole = type === POLYGON && size < 0 && sound.length > 0;
    if (size > 0 || isHole) sound.push(path);
  }
  return sound;
}

function hasVertexInTile({ paths }: Fragment): boolean {
  const isInside = (value: number): boolean => value > 0 && value < EXTENT;
  return paths.some((path) => {
    for (let i = 0; i < path.length; i += 2) {
      if (isInside(path[i]!) && isInside(path[i + 1]!)) return true;
    }
    return false;
  });
}

/** The point itself, or the smallest line or square that a tile can hold. */
function markAt(anchor: Anchor, tile: TileAddress): number[] {
  const last = anchor.type === POINT ? EXTENT - 1 : EXTENT - 2;
  const local = (world: number, origin: number): number =>
    Math.min(Math.round((world * 2 ** tile.z - origin) * EXTENT), last);
  const [x, y] = [local(anchor.x, tile.x), local(anchor.y, tile.y)];
  if (anchor.type === POINT) return [x, y];
  if (anchor.type === LINE) return [x, y, x + 1, y];
  return [x, y, x + 1, y, x + 1, y + 1, x, y + 1];
}

/**
 * A tile's content, in the shapes' order. A shape that is anchored here but
 * has shrunk to nothing gets a mark instead, so that no zoom loses a feature.
 */
export function fragmentsOf(
  tile: TileAddress,
  outlines: readonly RawFeature[],
  anchors: readonly Anchor[],
): Fragment[] {
  const fragments = new Map<number, Fragment>();
  const fragmentFor = (shape: number, type: GeometryType): Fragment => {
    const key = shape * 4 + type;
    if (!fragments.has(key)) fragments.set(key, { shape, type, paths: [] });
    return fragments.get(key)!;
  };
  for (const outline of outlines) {
    if (outline.type !== LINE && outline.type !== POLYGON) continue;
    // Both sides of the date line come as separate features.
    for (const path of soundPaths(outline.geometry, outline.type)) {
      fragmentFor(outline.id as number, outline.type).paths.push(path);
    }
  }
  for (const anchor of anchors) {
    const fragment = fragmentFor(anchor.shape, anchor.type);
    if (anchor.type === POINT || !hasVertexInTile(fragment)) {
      fragment.paths.push(markAt(anchor, tile));
    }
  }
  return [...fragments.values()].sort((a, b) => a.shape - b.shape);
}
