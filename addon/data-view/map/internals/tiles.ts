import type { MapFeature, TileAddress } from '../../shared/protocol';
import type { TileWithBuckets } from './buckets';
import type { TileManager } from './tile-managers';

/** A custom protocol may give a view of a buffer, and the tile keeps it as it came. */
type Bytes = ArrayBuffer | ArrayBufferView;

export interface InternalTile extends TileWithBuckets {
  state: string;
  aborted?: boolean;
  tileID: { canonical: TileAddress; overscaledZ: number };
  latestRawTileData?: Bytes | null;
  latestFeatureIndex?: { rawTileData?: unknown } | null;
}

export interface TileBytes extends TileAddress {
  /** The zoom at which the map evaluates filters for this tile. */
  filterZoom: number;
  bytes: Bytes;
}

/** How far a tile has come. `dropped` means that the map no longer wants it. */
export function stateOf(
  tile: object,
): 'loading' | 'loaded' | 'failed' | 'dropped' {
  const { state, aborted } = tile as InternalTile;
  if (aborted || state === 'unloaded') return 'dropped';
  return state === 'loaded'
    ? 'loaded'
    : state === 'errored'
      ? 'failed'
      : 'loading';
}

export function bytesOf(tile: object): Bytes | undefined {
  return (tile as InternalTile).latestRawTileData ?? undefined;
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

/** The tile that `querySourceFeatures` took a feature from. */
export function addressOf(feature: MapFeature): TileAddress {
  return (feature as MapFeature & { tile: TileAddress }).tile;
}
