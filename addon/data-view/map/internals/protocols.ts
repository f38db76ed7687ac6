// MapLibre keeps its `addProtocol` handlers in its module, out of a map's reach.
// A style's `loadURL` requests JSON through them and hands it to `_load`, so it
// is run on a stand-in for the style. The map's own style is not touched.
import type { MapApi } from '../types';
import type { RequestParameters } from './requests';

interface Internals {
  style?: { loadURL?(this: object, url: string): unknown };
  _requestManager?: { normalizeStyleURL?: unknown };
}

/** The JSON that the app's protocol gives. `undefined` on an engine without protocols. */
export function requestByProtocol(
  map: MapApi,
  request: RequestParameters,
  signal: AbortSignal,
): Promise<unknown> | undefined {
  const { style, _requestManager } = map as Internals;
  const isMapbox = _requestManager?.normalizeStyleURL !== undefined;
  if (isMapbox || typeof style?.loadURL !== 'function') return undefined;

  return new Promise((resolve, reject) => {
    signal.addEventListener('abort', () => reject(signal.reason as Error));
    const standIn = {
      map: { _requestManager: { transformRequest: () => ({ ...request }) } },
      fire: ({ error }: { error?: Error }) => error && reject(error),
      _setDefinition() {},
      _load: resolve,
    };
    Promise.resolve(style.loadURL!.call(standIn, request.url)).catch(reject);
  });
}
