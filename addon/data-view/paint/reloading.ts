import { hasStyle } from '../map/internals/style';
import type { MapApi, MapSource } from '../map/types';

export function hasSource(map: MapApi, source: MapSource): boolean {
  return hasStyle(map) && map.getSource(source.id) === source;
}

/** Runs `work` once no tile of the source still draws with a view's expressions: at once, if the source has gone. */
export function afterReload(
  map: MapApi,
  source: MapSource,
  work: () => void,
): void {
  if (!hasSource(map, source)) return work();
  map.once('idle', work);
  map.triggerRepaint();
}
