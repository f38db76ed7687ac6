import type { MapApi } from '../types';

interface Internals {
  _removed?: boolean;
  style?: { _loaded?: boolean };
}

export function isRemoved(map: MapApi): boolean {
  return (map as Internals)._removed === true;
}

/** Whether the style can be read and changed. `isStyleLoaded()` would also wait for every tile. */
export function hasStyle(map: MapApi): boolean {
  const { style } = map as Internals;
  return (
    !isRemoved(map) &&
    style !== undefined &&
    (style?._loaded ?? map.isStyleLoaded() ?? false)
  );
}
