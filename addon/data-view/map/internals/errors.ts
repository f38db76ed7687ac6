import type { MapApi, MapEvent } from '../types';
import { Patches } from './patches';

/** The engines report a bad value as an `error` event. This returns the first that `work` causes, and keeps it from the app. */
export function catchErrorEvent(
  map: MapApi,
  work: () => void,
): string | undefined {
  const patches = new Patches();
  let message: string | undefined;
  patches.wrap(
    map,
    'fire',
    (fire, event: MapEvent | string, properties: unknown) =>
      typeof event === 'object' && event.type === 'error'
        ? (message ??= event.error?.message)
        : fire(event, properties),
  );
  try {
    work();
  } finally {
    patches.restore();
  }
  return message;
}
