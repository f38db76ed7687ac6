import { modifier } from 'ember-modifier';
import type {
  Map as MapInstance,
  MapEventType,
  MapMouseEvent,
} from 'maplibre-gl';

type Arguments = [
  map: MapInstance,
  event: keyof MapEventType,
  listener: (event: MapMouseEvent) => void,
];

/** Like `on`, for the events of a map. */
export default modifier((_: Element, [map, name, listener]: Arguments) => {
  map.on(name as 'click', listener);
  return (): void => void map.off(name as 'click', listener);
});
