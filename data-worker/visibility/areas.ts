import { polygonsOf } from '../../addon/model/area';
import { mercatorX, mercatorY } from '../../addon/model/mercator';
import type { Area } from '../../addon/model/types';
import { Cache } from '../cache';
import type { FeatureTable } from '../rows/table';
import { rowsInView } from './rows-in-view';

const CACHED_AREAS = 8;
/** Just short of the poles, which Mercator puts at infinity. */
const MAX_LATITUDE = 89.999;

const numbers = new Cache(CACHED_AREAS);
let lastNumber = 0;
const keys = new WeakMap<Area, string>();
const masks = new WeakMap<FeatureTable, Cache>();

/** Short text that differs for different areas, whose own can run to megabytes. */
export function areaKey(area: Area): string {
  if (!keys.has(area))
    keys.set(
      area,
      `area ${numbers.get(JSON.stringify(area), () => ++lastNumber)}`,
    );
  return keys.get(area)!;
}

/** Clears `mask[row]` for each feature that does not touch the area. */
export function applyArea(
  table: FeatureTable,
  area: Area,
  mask: Uint8Array,
): void {
  if (!masks.has(table)) masks.set(table, new Cache(CACHED_AREAS));
  const touching = masks
    .get(table)!
    .get(areaKey(area), () => rowsTouching(table, area));
  for (let row = 0; row < mask.length; row++) mask[row]! &= touching[row]!;
}

/** Each polygon is tested as a viewport is, with its edges straight on the map. */
function rowsTouching(table: FeatureTable, area: Area): Uint8Array {
  const polygons = polygonsOf(area).map((rings) => {
    const [ring, ...otherRings] = rings.map((points) =>
      points.map(([lng, lat]): [number, number] => [
        mercatorX(lng!),
        mercatorY(Math.max(-MAX_LATITUDE, Math.min(MAX_LATITUDE, lat!))),
      ]),
    );
    return { ring: ring!, otherRings, wraps: true };
  });
  return rowsInView(table, polygons, undefined);
}
