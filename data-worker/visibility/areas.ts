import { polygonsOf } from '../../addon/model/area';
import { mercatorX, mercatorY } from '../../addon/model/mercator';
import type { Area } from '../../addon/model/types';
import { Memo } from '../memo';
import type { FeatureRows } from '../rows/feature-rows';
import { rowsInView } from './rows-in-view';

const CACHED_AREAS = 8;
/** Just short of the poles, which Mercator puts at infinity. */
const MAX_LATITUDE = 89.999;

const masks = new WeakMap<FeatureRows, Memo>();

/** Clears `mask[row]` for each feature that does not touch the area. */
export function applyArea(
  features: FeatureRows,
  area: Area,
  mask: Uint8Array,
): void {
  if (!masks.has(features)) masks.set(features, new Memo(CACHED_AREAS));
  const touching = masks.get(features)!.get(rowsTouching, features, area);
  for (let row = 0; row < mask.length; row++) mask[row]! &= touching[row]!;
}

/** Each polygon is tested as a viewport is, with its edges straight on the map. */
function rowsTouching(features: FeatureRows, area: Area): Uint8Array {
  const polygons = polygonsOf(area).map((rings) => {
    const [ring, ...otherRings] = rings.map((points) =>
      points.map(([lng, lat]): [number, number] => [
        mercatorX(lng!),
        mercatorY(Math.max(-MAX_LATITUDE, Math.min(MAX_LATITUDE, lat!))),
      ]),
    );
    return { ring: ring!, otherRings, wraps: true };
  });
  return rowsInView(features, polygons, undefined);
}
