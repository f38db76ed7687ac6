import { POINT, POLYGON } from '../tiles/outlines';
import type { Tile } from '../tiles/tile';
import type { Region } from './region';
import { INSIDE, ON_EDGE, RegionGrid } from './region-grid';

/** With fewer tests of an edge against a fragment than this, a grid costs more to make than it saves. */
const TESTS_FOR_GRID = 20_000;

/** Sets `touched[fragment]` for each fragment whose geometry touches the region. */
export function markTouching(
  tile: Tile,
  region: Region,
  touched: Uint8Array,
): void {
  const { boxes } = tile.outlines;
  const { left, top, right, bottom, isBox } = region;
  const grid =
    !isBox && (region.edges.length / 4) * tile.length > TESTS_FOR_GRID
      ? new RegionGrid(region)
      : undefined;
  for (let fragment = 0, at = 0; fragment < tile.length; fragment++, at += 4) {
    const x0 = boxes[at]!;
    const y0 = boxes[at + 1]!;
    const x1 = boxes[at + 2]!;
    const y1 = boxes[at + 3]!;
    if (x1 < left || x0 > right || y1 < top || y0 > bottom) continue;
    const place = grid
      ? grid.locate(x0, y0, x1, y1)
      : isBox && x0 >= left && x1 <= right && y0 >= top && y1 <= bottom
        ? INSIDE
        : ON_EDGE;
    if (
      place === INSIDE ||
      (place === ON_EDGE && touches(tile, fragment, region, grid))
    )
      touched[fragment] = 1;
  }
}

function touches(
  { outlines, types }: Tile,
  fragment: number,
  region: Region,
  grid: RegionGrid | undefined,
): boolean {
  const { coordinates, pathStarts, firstPaths } = outlines;
  const type = types[fragment];

  for (
    let path = firstPaths[fragment]!;
    path < firstPaths[fragment + 1]!;
    path++
  ) {
    const start = pathStarts[path]!;
    const end = pathStarts[path + 1]!;
    // A path that starts outside can only come in by meeting an edge.
    const firstY = coordinates[start + 1]!;
    if (contains(grid?.bandAt(firstY) ?? region, coordinates[start]!, firstY))
      return true;
    if (type === POINT) continue;
    for (let to = type === POLYGON ? start : start + 2; to < end; to += 2) {
      const from = to === start ? end - 2 : to - 2;
      const ay = coordinates[from + 1]!;
      const by = coordinates[to + 1]!;
      const meets = (part: Region): boolean =>
        meetsEdge(part, coordinates[from]!, ay, coordinates[to]!, by);
      if (grid ? grid.someBand(ay, by, meets) : meets(region)) return true;
    }
  }
  return (
    type === POLYGON &&
    region.anchors.some(([x, y]) => encloses(outlines, fragment, x, y))
  );
}

function contains(region: Region, x: number, y: number): boolean {
  const { edges, left, top, right, bottom, isBox } = region;
  if (x < left || x > right || y < top || y > bottom) return false;
  if (isBox || isWithin(edges, x, y)) return true;
  // Whole coordinates do fall exactly on a tile's edge, which the ray test may miss.
  return (
    (x === left || x === right || y === top || y === bottom) &&
    meetsEdge(region, x, y, x, y)
  );
}

/** The even-odd rule, for a region's edges. */
function isWithin(edges: Float64Array, x: number, y: number): boolean {
  let isInside = false;
  for (let from = 0; from < edges.length; from += 4)
    if (crossesRay(edges, from, from + 2, x, y)) isInside = !isInside;
  return isInside;
}

/** The even-odd rule, for a polygon's rings. */
function encloses(
  { coordinates, pathStarts, firstPaths }: Tile['outlines'],
  fragment: number,
  x: number,
  y: number,
): boolean {
  let isInside = false;
  for (
    let path = firstPaths[fragment]!;
    path < firstPaths[fragment + 1]!;
    path++
  ) {
    const end = pathStarts[path + 1]!;
    for (
      let to = pathStarts[path]!, from = end - 2;
      to < end;
      from = to, to += 2
    )
      if (crossesRay(coordinates, from, to, x, y)) isInside = !isInside;
  }
  return isInside;
}

/** Whether an edge crosses the ray that runs to the right from a point. */
function crossesRay(
  points: ArrayLike<number>,
  from: number,
  to: number,
  x: number,
  y: number,
): boolean {
  const y0 = points[from + 1]!;
  const y1 = points[to + 1]!;
  return (
    y0 > y !== y1 > y &&
    x < points[from]! + ((y - y0) / (y1 - y0)) * (points[to]! - points[from]!)
  );
}

function meetsEdge(
  { edges, left, top, right, bottom }: Region,
  ax: number,
  ay: number,
  bx: number,
  by: number,
): boolean {
  const [minX, maxX, minY, maxY] = [
    Math.min(ax, bx),
    Math.max(ax, bx),
    Math.min(ay, by),
    Math.max(ay, by),
  ];
  if (maxX < left || minX > right || maxY < top || minY > bottom) return false;

  for (let at = 0; at < edges.length; at += 4) {
    const [cx, cy, dx, dy] = [
      edges[at]!,
      edges[at + 1]!,
      edges[at + 2]!,
      edges[at + 3]!,
    ];
    if (
      Math.max(cx, dx) < minX ||
      Math.min(cx, dx) > maxX ||
      Math.max(cy, dy) < minY ||
      Math.min(cy, dy) > maxY
    )
      continue;
    if (
      side(ax, ay, bx, by, cx, cy) * side(ax, ay, bx, by, dx, dy) <= 0 &&
      side(cx, cy, dx, dy, ax, ay) * side(cx, cy, dx, dy, bx, by) <= 0
    )
      return true;
  }
  return false;
}

function side(
  ax: number,
  ay: number,
  bx: number,
  by: number,
  x: number,
  y: number,
): number {
  return (bx - ax) * (y - ay) - (by - ay) * (x - ax);
}
