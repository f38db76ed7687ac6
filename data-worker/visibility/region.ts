import type { ViewportPolygon } from '../../addon/data-view/shared/protocol';
import type { Tile } from '../tiles/tile';

type Point = [x: number, y: number];

/** A map never draws more copies of the world than this, either side of its centre. */
const MAX_WORLDS = 16;

/** The visible part of one tile's own square, in the tile's units. */
export interface Region {
  /** x, y, x, y… */
  ring: Float64Array;
  left: number;
  top: number;
  right: number;
  bottom: number;
  /** Whether the region is all of its bounding box. */
  isBox: boolean;
}

/**
 * One region for each copy of the world in which the tile is visible. The
 * buffer is left out: clipping leaves false edges there, and a neighbour holds the true ones.
 */
export function regionsOf(
  { ring, wraps }: ViewportPolygon,
  { z, x, y, extent }: Tile,
): Region[] {
  const xs = ring.map((point) => point[0]);
  const middle = Math.floor((Math.min(...xs) + Math.max(...xs)) / 2);
  const firstWorld = wraps
    ? Math.max(Math.ceil(Math.min(...xs)) - 1, middle - MAX_WORLDS)
    : 0;
  const lastWorld = wraps
    ? Math.min(Math.floor(Math.max(...xs)), middle + MAX_WORLDS)
    : 0;

  const regions: Region[] = [];
  for (let world = firstWorld; world <= lastWorld; world++) {
    let points = ring.map(([px, py]): Point => [
      ((px - world) * 2 ** z - x) * extent,
      (py * 2 ** z - y) * extent,
    ]);
    for (const axis of [0, 1] as const)
      points = clip(clip(points, axis, 0, 1), axis, extent, -1);
    if (points.length >= 3) regions.push(describe(points));
  }
  return regions;
}

/** Keeps the side of an edge that `direction` points to (Sutherland–Hodgman). */
function clip(
  points: Point[],
  axis: 0 | 1,
  edge: number,
  direction: 1 | -1,
): Point[] {
  const isKept = (point: Point): boolean =>
    (point[axis] - edge) * direction >= 0;
  return points.flatMap((to, i) => {
    const from = points.at(i - 1)!;
    const kept: Point[] = [];
    if (isKept(from) !== isKept(to)) {
      const share = (edge - from[axis]) / (to[axis] - from[axis]);
      const crossing: Point = [
        from[0] + (to[0] - from[0]) * share,
        from[1] + (to[1] - from[1]) * share,
      ];
      crossing[axis] = edge;
      kept.push(crossing);
    }
    if (isKept(to)) kept.push(to);
    return kept;
  });
}

function describe(points: Point[]): Region {
  const xs = points.map((point) => point[0]);
  const ys = points.map((point) => point[1]);
  const [left, top, right, bottom] = [
    Math.min(...xs),
    Math.min(...ys),
    Math.max(...xs),
    Math.max(...ys),
  ];
  const doubleArea = points.reduce(
    (sum, [x, y], i) =>
      sum + (xs.at(i - 1)! - x) * (ys.at(i - 1)! + y - 2 * top),
    0,
  );
  const isBox =
    Math.abs(doubleArea) / 2 >= (right - left) * (bottom - top) * (1 - 1e-9);
  return {
    ring: new Float64Array(points.flat()),
    left,
    top,
    right,
    bottom,
    isBox,
  };
}
