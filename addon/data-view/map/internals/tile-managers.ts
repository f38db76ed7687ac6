import type { MapApi } from '../types';
import { bindersOf } from './buckets';
import { bytesOf, type InternalTile, type TileBytes } from './tiles';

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

/** The tiles that the map draws. `undefined` if one has features whose bytes are not where they are expected. */
export function drawnTilesOf(manager: TileManager): TileBytes[] | undefined {
  const drawn: TileBytes[] = [];
  for (const id of manager.getRenderableIds()) {
    const tile = manager.getTileByID(id);
    const { tileID, latestFeatureIndex } = tile;
    const bytes = bytesOf(tile);
    if (!bytes && latestFeatureIndex?.rawTileData) return undefined;
    // A tile that has become empty keeps its old bytes, but not its index.
    if (!bytes?.byteLength || latestFeatureIndex === null) continue;
    const { z, x, y } = tileID.canonical;
    drawn.push({ z, x, y, filterZoom: tileID.overscaledZ, bytes });
  }
  return drawn;
}

/**
 * Whether a tile was built for another kind of value of one of these properties: a constant, say, or one
 * that does not follow the zoom. An engine calls such a tile loaded if the paint changed while it was loading.
 */
export function hasOutdatedTile(
  manager: TileManager,
  layerId: string,
  properties: string[],
): boolean {
  return tilesOf(manager).some((tile) => {
    const bucket =
      tile.state === 'loaded' ? tile.buckets?.[layerId] : undefined;
    const layer = bucket?.layers?.find(({ id }) => id === layerId);
    if (!bucket || !layer) return false;
    return bindersOf(bucket, layerId).some((binders) =>
      properties.some(
        (name) =>
          binders[name] &&
          (binders[name].expression?.kind ?? 'constant') !==
            layer.paint.get(name).value?.kind,
      ),
    );
  });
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
