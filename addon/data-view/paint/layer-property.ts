import { catchErrorEvent } from '../map/internals/errors';
import type { MapApi } from '../map/types';

/** A paint property of a layer, or `filter`. */
export function readProperty(
  map: MapApi,
  layer: string,
  name: string,
): unknown {
  try {
    return name === 'filter'
      ? map.getFilter(layer)
      : map.getPaintProperty(layer, name);
  } catch {
    // An unknown property is reported when it is written, with a better message.
    return undefined;
  }
}

/** Throws if the engine refuses the value. */
export function writeProperty(
  map: MapApi,
  layer: string,
  name: string,
  value: unknown,
): void {
  let problem: string | undefined;
  try {
    problem = catchErrorEvent(map, () =>
      name === 'filter'
        ? map.setFilter(layer, value)
        : map.setPaintProperty(layer, name, value),
    );
  } catch {
    problem = 'it has no such paint property.';
  }
  if (problem !== undefined)
    throw new Error(
      `The layer "${layer}" cannot take this "${name}": ${problem}`,
    );
}
