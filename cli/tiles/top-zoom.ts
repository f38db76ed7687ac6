// A tile rounds each position to a grid, and maps enlarge the top zoom's tiles.
// So the top zoom need only be the first whose grid is finer than the shapes.
import type { Parts, Position } from '../shapes/geometry';
import { mercatorX, mercatorY } from './anchors';
import { EXTENT } from './fragments';

/** Its grid is finer than a metre. */
const DEEPEST = 14;
/** Its grid is finer than ten metres, which puts a lone point in its street. */
const STREET_ZOOM = 10;
/** The share of edges, shapes or points that may be finer than the rest, as slivers are. */
const FINEST = 0.1;
/** How many steps of the grid each should span. A pixel has eight. */
const STEPS = { edge: 16, shape: 128, gap: 8 };

/** The first zoom at which all but the finest lengths span so many steps. The world's width is 1. */
function zoomToShow(lengths: number[], steps: number): number {
  const sorted = Float64Array.from(lengths.filter((length) => length > 0));
  const short = sorted.sort()[Math.floor(sorted.length * FINEST)];
  return short ? Math.ceil(Math.log2(steps / (short * EXTENT))) : 0;
}

function zoomForOutlines(shapes: readonly Parts[]): number {
  const [edges, sizes]: [number[], number[]] = [[], []];
  for (const { lines, polygons } of shapes) {
    let size = 0;
    for (const path of [...lines, ...polygons.flat()]) {
      const [x0, y0] = [mercatorX(path[0]![0]), mercatorY(path[0]![1])];
      let [lastX, lastY] = [x0, y0];
      for (const [lon, lat] of path) {
        const [x, y] = [mercatorX(lon), mercatorY(lat)];
        edges.push(Math.hypot(x - lastX, y - lastY));
        size = Math.max(size, Math.abs(x - x0), Math.abs(y - y0));
        [lastX, lastY] = [x, y];
      }
    }
    sizes.push(size);
  }
  return Math.max(
    zoomToShow(edges, STEPS.edge),
    zoomToShow(sizes, STEPS.shape),
  );
}

/** The first zoom that keeps the decimals to which the points are written, down to a street. */
function zoomForDecimals(points: readonly Position[]): number {
  const degrees = points.flat();
  const decimals = [0, 1, 2, 3].find((count) =>
    degrees.every((value) => Number(value.toFixed(count)) === value),
  );
  return decimals === undefined
    ? STREET_ZOOM
    : zoomToShow([10 ** -decimals / 360], 2);
}

function zoomForPoints(points: readonly Position[]): number {
  if (points.length === 0) return 0;
  const spotsAt = (z: number): number => {
    const size = (2 ** z * EXTENT) / STEPS.gap;
    const spots = points.map(
      ([lon, lat]) =>
        Math.floor(mercatorX(lon) * size) * size +
        Math.floor(mercatorY(lat) * size),
    );
    return new Set(spots).size;
  };
  const apart = spotsAt(DEEPEST) * (1 - FINEST);
  let z = zoomForDecimals(points);
  while (spotsAt(z) < apart) z++;
  return z;
}

/** The lowest top zoom whose tiles show all the detail that the shapes have. */
export function topZoomFor(shapes: readonly Parts[]): number {
  const points = shapes.flatMap((shape) => shape.points);
  const zoom = Math.max(zoomForOutlines(shapes), zoomForPoints(points));
  return Math.min(zoom, DEEPEST);
}
