import type { MapApi } from '../types';
import type { InternalTile } from './tiles';

/** The engine's keeper of one source's tiles and feature state. */
export interface TileManager {
  getIds(): string[];
  getRenderableIds(): string[];
  getTileByID(id: string): InternalTile;
  _sourceLoaded?: boolean;
  _sourceErrored?: boolean;
  _state?: object;
}

type Managers = Record<string, TileManager | undefined>;

const CACHE_KINDS = ['other', 'symbol', 'fill-extrusion'];

interface Internals {
  style?: {
    tileManagers?: Managers;
    sourceCaches?: Managers;
    /** Mapbox GL 2 and later, with keys such as `other:<source>`. */
    _sourceCaches?: Managers;
  };
}

/** `undefined` on an engine that keeps its tiles elsewhere. */
export function tileManagerOf(
  map: MapApi,
  source: string,
): TileManager | undefined {
  const { style } = map as Internals;
  const manager = (style?.tileManagers ?? style?.sourceCaches)?.[source];
  return isManager(manager) ? manager : undefined;
}

/** Includes those of Mapbox GL 2 and later, which keeps several for a source. */
export function allTileManagersOf(map: MapApi, source: string): TileManager[] {
  const only = tileManagerOf(map, source);
  if (only) return [only];
  const caches = (map as Internals).style?._sourceCaches;
  return CACHE_KINDS.map((kind) => caches?.[`${kind}:${source}`]).filter(
    isManager,
  );
}

function isManager(manager: TileManager | undefined): manager is TileManager {
  const methods = ['getIds', 'getRenderableIds', 'getTileByID'] as const;
  return methods.every((name) => typeof manager?.[name] === 'function');
}

/** Every tile that the camera wants, loaded or not. */
export function tilesOf(manager: TileManager): InternalTile[] {
  return manager.getIds().map((id) => manager.getTileByID(id));
}

export function hasNeverLoaded(manager: TileManager): boolean {
  return Boolean(manager._sourceErrored) && !manager._sourceLoaded;
}

/**
 * Call this when a vector source starts to reload its TileJSON. If Mapbox GL 1
 * draws a frame before that arrives, it fetches the old tiles again and keeps
 * them. Marking the source as not loaded prevents that, and the engine clears the mark.
 */
export function holdTilesBack(map: MapApi, source: string): void {
  const manager = (map as Internals).style?.sourceCaches?.[source];
  if (manager?._sourceLoaded && map.getSource(source)?.type === 'vector')
    manager._sourceLoaded = false;
}
