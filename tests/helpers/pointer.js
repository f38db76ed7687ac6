import { find, triggerEvent } from '@ember/test-helpers';

/** Fires an event at a place in an element, given in the element's own pixels. */
export function fireAt(target, type, [x, y]) {
  const element = typeof target === 'string' ? find(target) : target;
  const { left, top, width } = element.getBoundingClientRect();
  const scale = width / element.clientWidth;
  return triggerEvent(element, type, {
    clientX: left + x * scale,
    clientY: top + y * scale,
  });
}

export async function dragThrough(target, path) {
  await fireAt(target, 'pointerdown', path[0]);
  for (const at of path.slice(1)) await fireAt(target, 'pointermove', at);
  await fireAt(target, 'pointerup', path.at(-1));
}

export function pixelOf(map, place) {
  const { x, y } = map.project(place);
  return [x, y];
}

/** Something that a widget has put over the map, which lies outside the test's root. */
export const overMap = (map, selector) =>
  map.getContainer().querySelector(selector);
