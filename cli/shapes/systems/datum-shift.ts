// Older datums lie up to some hundreds of metres from WGS 84, by a shift that
// differs from place to place. The grids that describe it best are large files,
// so one shift of the whole ellipsoid stands in for them.
import proj4 from 'proj4';
import { datumOf, type Shift } from './catalogue';
import { DEGREE, type Definition } from './definition';
import type { Convert } from './methods';

export interface DatumShift {
  /** None where nothing is to be done, or nothing can be. */
  convert?: Convert;
  /** How many metres off the result may be, which is infinite if that is not known. */
  doubt: number;
}

const METRES_A_DEGREE = 111_320;
/** What files call WGS 84, or a datum that they know only by its ellipsoid. */
const AS_GOOD = /wgs.?(19)?84|grs.?(19)?80|^(nad|etrs).?(19)?8[39]$/i;

function converterBy([a, b]: readonly number[], by: number[]): Convert {
  const converter = proj4(
    `+proj=longlat +a=${a} +b=${b} +towgs84=${by.join()}`,
    'EPSG:4326',
  );
  return (position) => converter.forward(position);
}

const widthOf = ([west, , east]: number[]): number =>
  (east! - west! + 360) % 360 || 360;
const sizeOf = ({ area }: Shift): number =>
  widthOf(area) * (area[3]! - area[1]!);

const holdsAt = ({ area }: Shift, [lon, lat]: number[]): boolean =>
  (lon! - area[0]! + 720) % 360 <= widthOf(area) &&
  lat! >= area[1]! &&
  lat! <= area[3]!;

function metresBetween([x0, y0]: number[], [x1, y1]: number[]): number {
  const across = ((x1! - x0! + 540) % 360) - 180;
  return (
    METRES_A_DEGREE * Math.hypot(across * Math.cos(y0! * DEGREE), y1! - y0!)
  );
}

/** The shift that best suits these places, which are a sample of the file's. */
export function datumShift(
  definition: Definition,
  places: number[][],
): DatumShift {
  const { radii, shift: own } = definition;
  if (own?.some(Boolean)) return { convert: converterBy(radii, own), doubt: 0 };
  const datum = datumOf(definition);
  if (!datum) {
    const isModern = Math.abs(radii[0]! - 6_378_137) < 1;
    return {
      doubt: isModern && (own || AS_GOOD.test(definition.datum)) ? 0 : Infinity,
    };
  }
  if (!datum.shifts) return { doubt: 0 };
  const ranked = datum.shifts
    .map((shift) => ({
      ...shift,
      held: places.filter((place) => holdsAt(shift, place)),
    }))
    .filter(({ held }) => held.length > 0)
    .sort(
      (a, b) =>
        b.held.length - a.held.length ||
        a.accuracy - b.accuracy ||
        sizeOf(a) - sizeOf(b),
    );
  const [best] = ranked;
  if (!best) {
    const [widest] = [...datum.shifts].sort((a, b) => sizeOf(b) - sizeOf(a));
    return {
      convert: widest && converterBy(radii, widest.by),
      doubt: Infinity,
    };
  }
  const convert = converterBy(radii, best.by);
  // Where another shift claims a place about as well, the truth may lie with that one.
  const doubts = ranked.flatMap(({ by, held, accuracy }) => {
    const other = converterBy(radii, by);
    return held
      .filter((place) => accuracy <= 2 * best.accuracy || !holdsAt(best, place))
      .map((place) => accuracy + metresBetween(convert(place), other(place)));
  });
  const strays = places.filter(
    (place) => !ranked.some((shift) => holdsAt(shift, place)),
  );
  // Areas are drawn tightly, so a few places just outside mean nothing.
  return {
    convert,
    doubt: strays.length > places.length / 10 ? Infinity : Math.max(...doubts),
  };
}
