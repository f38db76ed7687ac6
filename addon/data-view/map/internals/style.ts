import type { MapApi, MapLayer } from '../types';

interface Internals {
  _removed?: boolean;
  style?: { _loaded?: boolean };
}

export function isRemoved(map: MapApi): boolean {
  return (
    (map as Internals)._removed ??
    map.getCanvasContainer?.().parentNode === null
  );
}

/** Whether the style can be read and changed. `isStyleLoaded()` would also wait for every tile. */
export function hasStyle(map: MapApi): boolean {
  return (
    !isRemoved(map) && ((map as Internals).style?._loaded ?? givesStyle(map))
  );
}

/** Until the style has loaded, some engines give nothing and others throw. */
function givesStyle(map: MapApi): boolean {
  try {
    return Boolean(map.getStyle());
  } catch {
    return false;
  }
}

/** MapLibre gives a `visibility` that is an expression as it was written, and only the layer knows its value. */
export function isHidden(map: MapApi, id: string): boolean {
  const visibility = map.getLayoutProperty(id, 'visibility');
  if (!Array.isArray(visibility)) return visibility === 'none';
  const layer = map.getLayer(id) as MapLayer & {
    isHidden?(zoom: number): boolean;
  };
  if (typeof layer.isHidden !== 'function')
    throw new Error(
      `This map does not say whether the layer "${id}" is shown. Set its visibility to "visible" or "none".`,
    );
  return layer.isHidden(layer.minzoom ?? 0);
}
