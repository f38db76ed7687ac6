// All that a view knows of the engines' private parts. Each is detected, and
// has a public way round where it is absent.
import type { TileAddress } from '../protocol';
import type { MapApi, MapTile } from './types';

export interface InternalTile extends MapTile {
  tileID: { canonical: TileAddress; overscaledZ: number };
  latestRawTileData?: ArrayBuffer | null;
  latestFeatureIndex?: { rawTileData?: unknown } | null;
}

type StateMethod = (...args: unknown[]) => void;

export interface TileManager {
  getIds(): string[];
  getRenderableIds(): string[];
  getTileByID(id: string): InternalTile;
  _sourceLoaded?: boolean;
  _sourceErrored?: boolean;
  _state?: Record<string, StateMethod | undefined>;
}

interface RequestParameters {
  url: string;
  headers?: Record<string, string>;
  credentials?: RequestCredentials;
}

interface Internals {
  _removed?: boolean;
  style?: {
    _loaded?: boolean;
    tileManagers?: Record<string, TileManager | undefined>;
    sourceCaches?: Record<string, TileManager | undefined>;
    /** Mapbox GL 2 and later, with keys such as `other:<source>`. */
    _sourceCaches?: Record<string, TileManager | undefined>;
  };
  _requestManager?: {
    normalizeSourceURL?(url: string): string;
    transformRequest(
      url: string,
      type: string,
    ): RequestParameters | Promise<RequestParameters>;
  };
}

const internalsOf = (map: MapApi): Internals => map as Internals;

export function isRemoved(map: MapApi): boolean {
  return internalsOf(map)._removed === true;
}

/** Whether the style can be read and changed. The public test also waits for every tile. */
export function hasStyle(map: MapApi): boolean {
  const { style } = internalsOf(map);
  return (
    !isRemoved(map) &&
    style !== undefined &&
    (style?._loaded ?? map.isStyleLoaded() ?? false)
  );
}

export function tileManagerOf(
  map: MapApi,
  source: string,
): TileManager | undefined {
  const { style } = internalsOf(map);
  const manager = (style?.tileManagers ?? style?.sourceCaches)?.[source];
  const methods = ['getIds', 'getRenderableIds', 'getTileByID'] as const;
  return methods.every((name) => typeof manager?.[name] === 'function')
    ? manager
    : undefined;
}

/** A source's URL with the app's authentication, as the map itself would request it. */
export async function sourceRequest(
  map: MapApi,
  url: string,
): Promise<RequestParameters> {
  const requests = internalsOf(map)._requestManager;
  return (
    (await requests?.transformRequest(
      requests.normalizeSourceURL?.(url) ?? url,
      'Source',
    )) ?? { url }
  );
}

const guarded = new WeakSet<object>();

/**
 * When a paint property stops reading feature state, both engines throw at the
 * next change of any state, until each tile has reloaded. A view cannot order
 * all of that: the app may set a new style, or state of its own. The reload
 * applies all state anew, so that one error can be dropped.
 */
export function guardStaleTiles(map: MapApi, source: string): void {
  const { style } = internalsOf(map);
  const managers =
    style?.tileManagers ?? style?.sourceCaches ?? style?._sourceCaches ?? {};
  for (const [key, manager] of Object.entries(managers)) {
    if ((key === source || key.endsWith(`:${source}`)) && manager?._state)
      guard(manager._state);
  }
}

function guard(state: Record<string, StateMethod | undefined>): void {
  if (guarded.has(state)) return;
  guarded.add(state);
  for (const name of ['coalesceChanges', 'initializeTileState']) {
    const method = state[name];
    state[name] = function passStateToTiles(...args) {
      try {
        method?.apply(state, args);
      } catch (error) {
        if (!(
          error instanceof TypeError &&
          error.message.includes('expression.evaluate')
        ))
          throw error;
      }
    };
  }
}
