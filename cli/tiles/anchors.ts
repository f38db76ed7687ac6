import type { Parts, Position } from '../shapes/geometry';

export const POINT = 1;
export const LINE = 2;
export const POLYGON = 3;
export type GeometryType = typeof POINT | typeof LINE | typeof POLYGON;

/**
 * A spot at which a shape is sure to be found at every zoom: each of its
 * points, or a vertex of its outline. `x` and `y` run from 0 to 1 over the world.
 */
export interface Anchor {
  shape: number;
  type: GeometryType;
  x: number;
  y: number;
}

const ALMOST_ONE = 1 - 2 ** -40;

export const mercatorX = (lon: number): number => lon / 360 + 0.5;

export function mercatorY(lat: number): number {
  const y = 0.5 - Math.atanh(Math.sin((lat * Math.PI) / 180)) / (2 * Math.PI);
  return Math.min(Math.max(y, 0), ALMOST_ONE);
}

const longest = (paths: Position[][]): Position[] =>
  paths.reduce((best, path) => (path.length > best.length ? path : best));

export function anchorsOf(shapes: readonly Parts[]): Anchor[] {
  const anchors: Anchor[] = [];
  shapes.forEach(({ points, lines, polygons }, shape) => {
    const add = (type: GeometryType, [lon, lat]: Position): void => {
      const x = mercatorX(lon);
      const inWorld = lon === 180 ? ALMOST_ONE : x - Math.floor(x);
      anchors.push({ shape, type, x: inWorld, y: mercatorY(lat) });
    };
    for (const point of points) add(POINT, point);
    if (lines.length > 0) add(LINE, longest(lines)[0]!);
    if (polygons.length > 0) {
      add(POLYGON, longest(polygons.map(([outer]) => outer!))[0]!);
    }
  });
  return anchors;
}
