import type { MapFeature } from '../../model/protocol';
import type { MapApi } from './types';

/** Shares of the radius. A map says only what a box touches, so growing boxes tell what is nearest. */
const STEPS = [0, 0.25, 0.5, 0.75];

/** What a layer draws within some pixels of a point, the nearest first, and of those the topmost. It may repeat a feature. */
export function featuresNear(
  map: MapApi,
  layer: string,
  [x, y]: [number, number],
  radius: number,
): MapFeature[] {
  const within = (reach: number): MapFeature[] =>
    map.queryRenderedFeatures(
      reach > 0
        ? [
            [x - reach, y - reach],
            [x + reach, y + reach],
          ]
        : [x, y],
      { layers: [layer] },
    );
  const all = within(radius);
  if (radius === 0 || all.length < 2) return all;
  return [...STEPS.flatMap((share) => within(share * radius)), ...all];
}
