import type { Parts, Position } from '../shapes/geometry';
import { boxOf } from '../shapes/rings';
import type { Bounds, Manifest, Zooms } from '../tile-set';
import { mercatorX, mercatorY, type Anchor } from './anchors';
import type { TileAddress } from './fragments';

const MERCATOR_LIMIT = 85.0511;
/** The share of features at each edge that the opening view may leave out. */
const OUTLIERS = 0.01;

const clamp = (value: number, low: number, high: number): number =>
  Math.min(Math.max(value, low), high);
const rounded = (degrees: number): number => Number(degrees.toFixed(4));

/** The box around all shapes. One that crosses the date line makes it as wide as the world. */
export function boundsOf(shapes: readonly Parts[]): Bounds {
  let [west, south, east, north] = [180, 90, -180, -90];
  const extend = (path: Position[]): void => {
    const turns = Math.floor(mercatorX(path[0]![0]) - 1e-12);
    const shift = Math.abs(path[0]![0]) > 180 ? 360 * turns : 0;
    const box = boxOf([path]);
    const [left, right] = [box[0] - shift, box[2] - shift];
    west = Math.min(west, right > 180 ? -180 : left);
    east = Math.max(east, left < -180 ? 180 : right);
    south = Math.min(south, box[1]);
    north = Math.max(north, box[3]);
  };
  for (const { points, lines, polygons } of shapes) {
    for (const point of points) extend([point]);
    for (const line of lines) extend(line);
    for (const [outer] of polygons) extend(outer!);
  }
  // The map libraries load no tile that only touches the bounds, hence a margin.
  const widen = (low: number, high: number, limit: number): number[] => [
    rounded(clamp(low - 1e-4, -limit, limit - 1e-4)),
    rounded(clamp(high + 1e-4, 1e-4 - limit, limit)),
  ];
  const [lons, lats] = [
    widen(west, east, 180),
    widen(south, north, MERCATOR_LIMIT),
  ];
  return [lons[0]!, lats[0]!, lons[1]!, lats[1]!];
}

function middleSpan(values: number[]): { middle: number; size: number } {
  const sorted = Float64Array.from(values).sort();
  const skip = Math.floor(sorted.length * OUTLIERS);
  const [low, high] = [sorted[skip]!, sorted.at(-1 - skip)!];
  return { middle: (low + high) / 2, size: high - low };
}

/** Where most features are, even if they lie across the date line. */
function middleOf(
  anchors: readonly Anchor[],
): Record<'across' | 'down', ReturnType<typeof middleSpan>> {
  const plain = middleSpan(anchors.map(({ x }) => x));
  const turned = middleSpan(anchors.map(({ x }) => (x < 0.5 ? x + 1 : x)));
  const across = turned.size < plain.size / 2 ? turned : plain;
  return { across, down: middleSpan(anchors.map(({ y }) => y)) };
}

const latitudeOf = (y: number): number =>
  rounded((Math.atan(Math.sinh(Math.PI * (1 - 2 * y))) * 180) / Math.PI);

/** An opening view that shows most features. */
export function centerOf(
  anchors: readonly Anchor[],
  { minzoom, maxzoom }: Zooms,
): Manifest['center'] {
  const { across, down } = middleOf(anchors);
  const zoom = Math.floor(-Math.log2(Math.max(across.size / 2, down.size)));
  return [
    rounded((across.middle % 1) * 360 - 180),
    latitudeOf(down.middle),
    clamp(zoom, minzoom, maxzoom),
  ];
}

/** A box around most features, if the bounds span the world only for a few, as with the Aleutians. */
export function focusOf(
  anchors: readonly Anchor[],
  [west, , east]: Bounds,
): Bounds | undefined {
  const { across, down } = middleOf(anchors);
  if (east - west < 300 || across.size > 0.5) return undefined;
  // Anchors are the middles of their shapes, hence a margin.
  const margin = Math.max(0.05 * across.size, 0.01);
  const [x, y] = [across.size / 2 + margin, down.size / 2 + margin];
  const lon = (across.middle % 1) * 360 - 180;
  return [
    rounded(lon - 360 * x),
    latitudeOf(down.middle + y),
    rounded(lon + 360 * x),
    latitudeOf(down.middle - y),
  ];
}

function tileRange([west, south, east, north]: Bounds, z: number): Bounds {
  const size = 2 ** z;
  return [
    Math.floor(mercatorX(west) * size),
    Math.floor(mercatorY(north) * size),
    Math.ceil(mercatorX(east) * size),
    Math.ceil(mercatorY(south) * size),
  ];
}

/** How many tiles of a zoom a map may ask for. */
export function countTilesWithin(bounds: Bounds, z: number): number {
  const [left, top, right, bottom] = tileRange(bounds, z);
  return (right - left) * (bottom - top);
}

export function* tilesWithin(
  bounds: Bounds,
  z: number,
): Generator<TileAddress> {
  const [left, top, right, bottom] = tileRange(bounds, z);
  for (let x = left; x < right; x++) {
    for (let y = top; y < bottom; y++) yield { z, x, y };
  }
}

/** Roughly how many tiles of each zoom hold something, known before any is cut. */
export function tileEstimator(
  shapes: readonly Parts[],
  anchors: readonly Anchor[],
  bounds: Bounds,
): (z: number) => number {
  const sumOver = (
    path: Position[],
    term: (dx: number, y0: number, y1: number) => number,
  ): number => {
    let [sum, y0] = [0, mercatorY(path[0]![1])];
    for (let i = 1; i < path.length; i++) {
      const y1 = mercatorY(path[i]![1]);
      sum += term((path[i]![0] - path[i - 1]![0]) / 360, y0, y1);
      y0 = y1;
    }
    return Math.abs(sum);
  };
  let [area, length] = [0, 0];
  for (const { lines, polygons } of shapes) {
    for (const line of lines) {
      length += sumOver(line, (dx, y0, y1) => Math.hypot(dx, y1 - y0));
    }
    for (const [outer] of polygons) {
      area += sumOver(outer!, (dx, y0, y1) => (dx * (y0 + y1)) / 2);
    }
  }
  return (z) => {
    const size = 2 ** z;
    const anchored = new Set<number>();
    for (const { x, y } of anchors) {
      anchored.add(Math.floor(x * size) * size + Math.floor(y * size));
    }
    const covered = Math.round(area * size * size + length * size);
    return Math.max(
      anchored.size,
      Math.min(covered, countTilesWithin(bounds, z)),
    );
  };
}
