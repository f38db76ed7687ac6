// Where the engines keep their private parts. Each is detected, and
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

/** Also those of Mapbox GL 2 and later, which keeps several for a source. */
export function allTileManagersOf(map: MapApi, source: string): TileManager[] {
  const { style } = internalsOf(map);
  const managers = Object.entries(
    style?.tileManagers ?? style?.sourceCaches ?? style?._sourceCaches ?? {},
  );
  return managers.flatMap(([key, manager]) =>
    manager && (key === source || key.endsWith(`:${source}`)) ? manager : [],
  );
}

/**
 * Call as a vector source starts to reload its TileJSON. If Mapbox GL 1 draws
 * before that has come, as it does after any paint, it fetches the old tiles
 * again and keeps them. It sets this flag back itself.
 */
export function holdTilesBack(map: MapApi, source: string): void {
  const manager = internalsOf(map).style?.sourceCaches?.[source];
  if (manager?._sourceLoaded && map.getSource(source)?.type === 'vector')
    manager._sourceLoaded = false;
}
