import { isList, isRecord, must } from './messages';
import type { Area } from './types';

const MAX_POINTS = 100_000;
/** A map shows a few copies of the world side by side, and an area may be drawn on any of them. */
const MAX_LONGITUDE = 1800;

const SUBJECT = 'The value for "intersects"';

/** An area's polygons, each as its rings. */
export const polygonsOf = (
  area: Area,
): readonly (readonly (readonly (readonly number[])[])[])[] =>
  area.type === 'Polygon' ? [area.coordinates] : area.coordinates;

/** A plain copy of a polygon, or of a feature's. */
export function checkArea(given: unknown): Area {
  const area =
    isRecord(given) && given['type'] === 'Feature' ? given['geometry'] : given;
  const { type, coordinates } = isRecord(area) ? area : ({} as Area);
  must(
    type === 'Polygon' || type === 'MultiPolygon',
    SUBJECT,
    'a GeoJSON Polygon or MultiPolygon',
    type ?? area,
  );

  let points = 0;
  const copyPoint = (point: unknown): number[] => {
    const [lng, lat] = isList(point) ? point : [];
    must(
      typeof lng === 'number' &&
        typeof lat === 'number' &&
        Math.abs(lng) <= MAX_LONGITUDE &&
        Math.abs(lat) <= 90,
      'A point of an area',
      '[longitude, latitude], in degrees',
      point,
    );
    if (++points > MAX_POINTS)
      throw new Error(`An area may have ${MAX_POINTS} points. Simplify it.`);
    return [lng, lat];
  };
  const copyPolygon = (rings: unknown): number[][][] =>
    listOf(rings, 1, 'rings').map((ring) =>
      listOf(ring, 3, 'three or more points').map(copyPoint),
    );
  return type === 'Polygon'
    ? { type, coordinates: copyPolygon(coordinates) }
    : {
        type,
        coordinates: listOf(coordinates, 0, 'polygons').map(copyPolygon),
      };
}

function listOf(
  given: unknown,
  fewest: number,
  items: string,
): readonly unknown[] {
  must(
    isList(given) && given.length >= fewest,
    "An area's coordinates",
    `lists of ${items}`,
    given,
  );
  return given;
}
