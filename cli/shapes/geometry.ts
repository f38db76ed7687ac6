import type { Geometry } from 'geojson';
import { InputError, quote } from '../../readers/messages';

export type Position = [lon: number, lat: number];

/** Any geometry, sorted into the three kinds that a tile can hold. */
export interface Parts {
  points: Position[];
  lines: Position[][];
  polygons: Position[][][];
}

/** Rounding puts some world files' coordinates slightly past the poles. */
const LATITUDE_LIMIT = 90.001;
const DEEPEST_COLLECTION = 20;

export const noParts = (): Parts => ({ points: [], lines: [], polygons: [] });

export const isEmpty = ({ points, lines, polygons }: Parts): boolean =>
  points.length + lines.length + polygons.length === 0;

/**
 * Throws unless it is a longitude and a latitude. `place` says where in the
 * file it is, for the message.
 */
export function checkPosition(value: unknown, place: string): Position {
  // This runs for every position, and destructuring would start an iterator each time.
  const pair = Array.isArray(value) ? (value as unknown[]) : [];
  const lon = pair[0];
  const lat = pair[1];
  if (typeof lon !== 'number' || typeof lat !== 'number') {
    throw new InputError(
      `${place}: ${quote(JSON.stringify(value) ?? '')} is not a pair of numbers. Mend its geometry.`,
    );
  }
  if (Math.abs(lon) <= 360 && Math.abs(lat) <= LATITUDE_LIMIT) {
    return value as Position;
  }
  throw new InputError(
    Math.abs(lon) <= 90 && Math.abs(lat) <= 180
      ? `${place}: ${lat} is not a latitude. Are longitude and latitude swapped?`
      : `${place}: ${lon}, ${lat} is not a longitude and latitude, and looks projected (in metres or feet). Reproject to WGS 84, as with ogr2ogr -t_srs EPSG:4326.`,
  );
}

/** WKB has no empty point, and writes one as two NaNs. In JSON those become nulls. */
export const isBlank = (coordinates: unknown[]): boolean =>
  coordinates.every((value) => value === null || Number.isNaN(value));

function listOf(value: unknown, place: string): unknown[] {
  if (Array.isArray(value)) return value;
  throw new InputError(
    `${place}: the coordinates do not fit the geometry's type. Mend its geometry.`,
  );
}

/** Removes jumps at the date line: a step from 179 to -179 becomes one from 179 to 181. */
function unwrap(path: Position[]): Position[] {
  const jumps = path.some(
    (point, i) => i > 0 && Math.abs(point[0] - path[i - 1]![0]) > 180,
  );
  // A path with every vertex on the date line is a band around the world, so
  // its jumps are real edges.
  if (!jumps || path.every(([lon]) => Math.abs(lon) > 179.9)) return path;
  let previous = path[0]![0];
  return path.map(([lon, lat]) => {
    previous = lon + 360 * Math.round((previous - lon) / 360);
    return [previous, lat];
  });
}

function readPath(value: unknown, place: string): Position[] {
  return listOf(value, place).map((point) => checkPosition(point, place));
}

function readRing(value: unknown, place: string): Position[] {
  const ring = readPath(value, place);
  const [first, last] = [ring[0], ring.at(-1)];
  if (!first || !last) return ring;
  if (first[0] !== last[0] || first[1] !== last[1]) ring.push(first);
  const unwrapped = unwrap(ring);
  // A ring around a pole does not close once unwrapped, so the original is used.
  return unwrapped.at(-1)![0] === first[0] ? unwrapped : ring;
}

/** Moves a hole to the side of the date line on which its outer ring was unwrapped. */
function alignHole(hole: Position[], outer: Position[]): Position[] {
  const [lon] = hole[0]!;
  const shift = outer.every(([x]) => x > lon)
    ? 360
    : outer.every(([x]) => x < lon)
      ? -360
      : 0;
  return shift ? hole.map(([x, y]) => [x + shift, y]) : hole;
}

function addPolygon(parts: Parts, value: unknown, place: string): void {
  const [outer, ...holes] = listOf(value, place)
    .map((ring) => readRing(ring, place))
    .filter((ring) => ring.length > 0);
  if (!outer) return;
  const crosses = outer.some((point) => Math.abs(point[0]) > 180);
  parts.polygons.push([
    outer,
    ...holes.map((hole) => (crosses ? alignHole(hole, outer) : hole)),
  ]);
}

/** Checks a GeoJSON geometry and adds it to `parts`. */
export function addGeometry(
  parts: Parts,
  geometry: Geometry | null | undefined,
  place: string,
  depth = 0,
): void {
  if (!geometry) return;
  if (geometry.type === 'GeometryCollection') {
    if (depth === DEEPEST_COLLECTION) {
      throw new InputError(
        `${place}: collections nest too deeply. Flatten them.`,
      );
    }
    for (const member of listOf(geometry.geometries, place)) {
      addGeometry(parts, member as Geometry, place, depth + 1);
    }
    return;
  }
  const type = String(geometry.type);
  if (!/^(Multi)?(Point|LineString|Polygon)$/.test(type)) {
    throw new InputError(`${place}: ${quote(type)} is not a GeoJSON geometry.`);
  }
  const coordinates = listOf(geometry.coordinates ?? [], place);
  for (const member of type.startsWith('Multi') ? coordinates : [coordinates]) {
    if (isBlank(listOf(member, place))) continue;
    if (type.endsWith('Point')) parts.points.push(checkPosition(member, place));
    else if (type.endsWith('Polygon')) addPolygon(parts, member, place);
    else parts.lines.push(unwrap(readPath(member, place)));
  }
}
