import type { OwnLayer } from '../../../model/protocol';
import type { MapApi, MapSource } from '../types';
import { allTileManagersOf, tilesOf } from './tile-managers';

interface Internals {
  workerOptions?: { geojsonVtOptions?: { promoteId?: unknown } };
}

/** Late in version 5, MapLibre began to promote a GeoJSON feature's id before it filters. Only late in version 6 did it keep text. */
export function filterIdOf(
  map: MapApi,
  source: MapSource,
): OwnLayer['filterId'] {
  if (
    typeof (source as Internals).workerOptions?.geojsonVtOptions?.promoteId !==
    'string'
  )
    return 'own';
  const keepsText = allTileManagersOf(map, source.id)
    .flatMap(tilesOf)
    .some(
      ({ latestFeatureIndex }) =>
        latestFeatureIndex && 'setPromotedId' in latestFeatureIndex,
    );
  return keepsText ? 'promoted' : 'promoted-integer';
}
