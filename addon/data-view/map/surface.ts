import type { MapApi } from './types';

/** MapLibre's may be an expression. */
export function projectionOf(map: MapApi): unknown {
  const projection = map.getProjection?.();
  return projection?.type ?? projection?.name ?? 'mercator';
}

/** The id of the source that gives the ground its heights, if any does. */
export function terrainSourceOf(map: MapApi): string | undefined {
  return map.getTerrain?.()?.source;
}

/** Differs whenever a setting does that moves the ground under a still camera. Some change with no event. */
export function surfaceKeyOf(map: MapApi): string {
  return JSON.stringify([
    map.getProjection?.(),
    map.getTerrain?.(),
    map.getRenderWorldCopies(),
  ]);
}
