// Circles on the ground. One that is round on the screen has no one radius, since a map's scale changes with the latitude.
import type { Area } from '../../../model/types';

export type Place = [lng: number, lat: number];

const POINTS = 64;
const RADIANS = Math.PI / 180;
/** The Earth's mean radius, in metres. */
const EARTH = 6_371_008.8;
/** A ring round a pole is no polygon in degrees. */
const LAST_LATITUDE = 89;

const { abs, asin, atan2, cos, sin, sqrt } = Math;

function metresBetween([lng0, lat0]: Place, [lng1, lat1]: Place): number {
  const haversine = (degrees: number): number =>
    sin((degrees * RADIANS) / 2) ** 2;
  const narrowing = cos(lat0 * RADIANS) * cos(lat1 * RADIANS);
  const share = haversine(lat1 - lat0) + narrowing * haversine(lng1 - lng0);
  return 2 * EARTH * asin(sqrt(Math.min(1, share)));
}

/** To whole metres and three digits, so that the radius that is shown is the one that is used. */
const rounded = (metres: number): number =>
  Number(Math.round(metres).toPrecision(3));

/** The radius, in metres, of a circle that reaches from its centre to another place. */
export function radiusTo(centre: Place, edge: Place): number {
  const most = (LAST_LATITUDE - abs(centre[1])) * RADIANS * EARTH;
  return rounded(Math.min(metresBetween(centre, edge), most));
}

/** An open ring, clockwise from the north. */
export function circleAround([lng, lat]: Place, radius: number): Place[] {
  const [from, arc] = [lat * RADIANS, radius / EARTH];
  return Array.from({ length: POINTS }, (_, i) => {
    const bearing = (2 * Math.PI * i) / POINTS;
    const to = asin(sin(from) * cos(arc) + cos(from) * sin(arc) * cos(bearing));
    const east = atan2(
      sin(bearing) * sin(arc) * cos(from),
      cos(arc) - sin(from) * sin(to),
    );
    return [lng + east / RADIANS, to / RADIANS];
  });
}

/** The radius of an area that is such a circle. A filter holds only the ring, also when it comes from a link. */
export function radiusOf(area: Area): number | undefined {
  if (area.type !== 'Polygon') return undefined;
  const [ring, hole] = area.coordinates as unknown as Place[][];
  if (hole || ring?.length !== POINTS + 1) return undefined;
  const [north, south] = [ring[0]!, ring[POINTS / 2]!];
  const centre: Place = [north[0], (north[1] + south[1]) / 2];
  const radii = ring.map((place) => metresBetween(centre, place));
  const mean = radii.reduce((sum, one) => sum + one) / radii.length;
  // Its points are kept to about a metre.
  return radii.every((one) => abs(one - mean) < 2) ? rounded(mean) : undefined;
}
