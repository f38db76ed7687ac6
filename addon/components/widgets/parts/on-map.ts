import { modifier } from 'ember-modifier';
import type { MapApi, MapEvent } from '../../../data-view/map/types';

/** Like `on`, for events of a map that may not be there yet. */
export default modifier(
  (
    _: Element,
    [map, listeners]: [
      MapApi | null,
      Record<string, (event: MapEvent) => void>,
    ],
  ) => {
    const entries = Object.entries(listeners);
    for (const [name, listener] of entries) map?.on(name, listener);
    return (): void => {
      for (const [name, listener] of entries) map?.off(name, listener);
    };
  },
);
