import { toError } from '../messages';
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
    // Writing an unknown property says more than reading it does.
    return undefined;
  }
}

/** The engines report a bad value as an event. This throws it instead. */
export function writeProperty(
  map: MapApi,
  layer: string,
  name: string,
  value: unknown,
): void {
  const ownFire = Object.getOwnPropertyDescriptor(map, 'fire');
  const fire = map.fire.bind(map);
  let problem: string | undefined;
  map.fire = (event, properties) =>
    typeof event === 'object' && event.type === 'error'
      ? (problem ??= event.error?.message)
      : fire(event, properties);
  try {
    if (name === 'filter') map.setFilter(layer, value);
    else map.setPaintProperty(layer, name, value);
  } catch (error) {
    problem = `it has no such paint property (${toError(error).message})`;
  } finally {
    if (ownFire) Object.defineProperty(map, 'fire', ownFire);
    else Reflect.deleteProperty(map, 'fire');
  }
  if (problem !== undefined)
    throw new Error(
      `The layer "${layer}" cannot take this "${name}": ${problem}`,
    );
}
