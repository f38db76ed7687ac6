import type { ViewportPolygon } from '../../addon/model/protocol';
import type { Tile } from '../tiles/tile';

type Point = [x: number, y: number];
type Edge = [from: Point, to: Point];

/** A map never draws more copies of the world than this, either side of its centre. */
const MAX_WORLDS = 16;

/** The visible part of one tile's own square, in the tile's units. */
export interface Region {
  /** Its boundary, in no order: x0, y0, x1, y1 for each edge. */
  edges: Float64Array;
  /** At least one point of each separate part. A concave viewport may enter a tile more than once. */
  anchors: Point[];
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
  { ring, otherRings = [], wraps }: ViewportPolygon,
  { z, x, y, extent }: Tile,
): Region[] {
  const rings = [ring, ...otherRings];
  const { left, top, right, bottom } = boxOf(rings.flat());
  if (top * 2 ** z > y + 1 || bottom * 2 ** z < y) return [];
  const middle = Math.floor((left + right) / 2);
  const firstWorld = wraps
    ? Math.max(Math.ceil(left) - 1, middle - MAX_WORLDS)
    : 0;
  const lastWorld = wraps
    ? Math.min(Math.floor(right), middle + MAX_WORLDS)
    : 0;

  const regions: Region[] = [];
  for (let world = firstWorld; world <= lastWorld; world++) {
    if ((left - world) * 2 ** z > x + 1 || (right - world) * 2 ** z < x)
      continue;
    const clipped = rings.map((one) => {
      let points = one.map(([px, py]): Point => [
        ((px - world) * 2 ** z - x) * extent,
        (py * 2 ** z - y) * extent,
      ]);
      for (const axis of [0, 1] as const)
        points = clip(clip(points, axis, 0, 1), axis, extent, -1);
      return points;
    });
    const region = describe(
      clipped.filter((points) => points.length > 0),
      extent,
    );
    if (region) regions.push(region);
  }
  return regions;
}

export function boxOf(
  points: Point[],
): Pick<Region, 'left' | 'top' | 'right' | 'bottom'> {
  let [left, top, right, bottom] = [Infinity, Infinity, -Infinity, -Infinity];
  for (const [x, y] of points) {
    left = Math.min(left, x);
    top = Math.min(top, y);
    right = Math.max(right, x);
    bottom = Math.max(bottom, y);
  }
  return { left, top, right, bottom };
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

/**
 * Clipping joins the parts of a concave ring by running along the tile's sides
 * and back. So on each side, only every other stretch between two ends is an edge.
 */
function edgesOf(
  rings: Point[][],
  extent: number,
): { inner: Edge[]; onSides: Edge[] } {
  let inner = rings.flatMap((points) =>
    points.map((to, i): Edge => [points.at(i - 1)!, to]),
  );
  const onSides: Edge[] = [];
  for (const [axis, along] of [
    [0, 1],
    [1, 0],
  ] as const) {
    for (const side of [0, extent]) {
      const isOnSide = ([from, to]: Edge): boolean =>
        from[axis] === side && to[axis] === side;
      const ends = inner
        .filter(isOnSide)
        .flat()
        .sort((a, b) => a[along] - b[along]);
      inner = inner.filter((edge) => !isOnSide(edge));
      for (let i = 0; i < ends.length; i += 2)
        if (ends[i]![along] < ends[i + 1]![along])
          onSides.push([ends[i]!, ends[i + 1]!]);
    }
  }
  return { inner, onSides };
}

/** `undefined` if nothing of the rings is left in the tile. */
function describe(rings: Point[][], extent: number): Region | undefined {
  const { inner, onSides } = edgesOf(rings, extent);
  const ends = [...inner, ...onSides].flat();
  if (ends.length === 0) return undefined;
  const { left, top, right, bottom } = boxOf(ends);
  const points = rings[0]!;
  const doubleArea = points.reduce((sum, [x, y], i) => {
    const [lastX, lastY] = points.at(i - 1)!;
    return sum + (lastX - x) * (lastY + y - 2 * top);
  }, 0);
  const boxArea = (right - left) * (bottom - top);
  const isBox =
    rings.length === 1 &&
    // A free shape that winds twice has more area than its box.
    Math.abs(Math.abs(doubleArea) / 2 - boxArea) <= boxArea * 1e-9;
  const onInnerEdges = new Set(inner.flat());
  const anchors = [
    ...onSides.map(([from]) => from),
    ...rings.flatMap((one) =>
      one.filter((point) => onInnerEdges.has(point)).slice(0, 1),
    ),
  ];
  return {
    edges: new Float64Array(ends.flat()),
    anchors: isBox ? anchors.slice(0, 1) : anchors,
    left,
    top,
    right,
    bottom,
    isBox,
  };
}
