import type { OwnLayer } from '../../model/protocol';
import { filterIdOf } from './internals/geojson-source';
import type { MapApi, MapSource } from './types';

/** What a layer's filter reads from the map, rather than from a feature. */
export function filterContextOf(
  map: MapApi,
  source: MapSource,
  filter: unknown,
): Pick<OwnLayer, 'globalState' | 'mapValues' | 'filterId'> {
  if (!filter) return {};
  const text = JSON.stringify(filter);
  const readers = {
    pitch: () => map.getPitch(),
    bearing: () => map.getBearing(),
    worldview: () => map.getWorldview?.() ?? '',
  };
  return {
    globalState: map.getGlobalState?.(),
    mapValues: Object.fromEntries(
      Object.entries(readers).flatMap(([operator, read]) =>
        text.includes(`["${operator}"]`) ? [[operator, read()]] : [],
      ),
    ),
    filterId: filterIdOf(map, source),
  };
}
