import type { MapFeature, TileAddress } from '../../../model/protocol';
import type { TileWithBuckets } from './buckets';

/** A custom protocol may give a view of a buffer, and the tile keeps it as it came. */
export type Bytes = ArrayBuffer | ArrayBufferView;

export interface InternalTile extends TileWithBuckets {
  state?: string;
  aborted?: boolean;
  /** The heights of an elevation tile. */
  dem?: unknown;
  tileID: { canonical: TileAddress; overscaledZ: number };
  latestRawTileData?: Bytes | null;
  latestFeatureIndex?: { rawTileData?: unknown } | null;
}

export interface TileBytes extends TileAddress {
  /** The zoom at which the map evaluates filters for this tile. */
  filterZoom: number;
  bytes: Bytes;
}

/** `dropped` means that the map no longer wants the tile. */
export type TileState = 'loading' | 'loaded' | 'failed' | 'dropped';

/** `undefined` if the tile does not show its state. */
export function stateOf(tile: object): TileState | undefined {
  const { state, aborted, dem } = tile as InternalTile;
  if (state === undefined) return undefined;
  if (aborted || state === 'unloaded') return 'dropped';
  // MapLibre 4 and earlier never finish reloading heights, and go on drawing the old ones.
  if (state === 'reloading' && dem) return 'loaded';
  return state === 'loaded'
    ? 'loaded'
    : state === 'errored'
      ? 'failed'
      : 'loading';
}

/** The same for a tile in every cache and every copy of the world. */
export function identityOf(tile: object): unknown {
  const at = (tile as Partial<InternalTile>).tileID?.canonical;
  return at ? `${at.z}/${at.x}/${at.y}` : tile;
}

export function bytesOf(tile: object): Bytes | undefined {
  return (tile as InternalTile).latestRawTileData ?? undefined;
}

export const viewOf = (bytes: Bytes): Uint8Array =>
  ArrayBuffer.isView(bytes)
    ? new Uint8Array(bytes.buffer, bytes.byteOffset, bytes.byteLength)
    : new Uint8Array(bytes);

/** Each copy of the world has bytes of its own. Those found to be equal share a mark, and are not compared again. */
const marks = new WeakMap<Bytes, object>();

export function areSameBytes(bytes: Bytes, others: Bytes): boolean {
  const mark = marks.get(others) ?? {};
  if (bytes === others || marks.get(bytes) === mark) return true;
  if (bytes.byteLength !== others.byteLength) return false;
  const [a, b] = [viewOf(bytes), viewOf(others)];
  for (let i = 0; i < a.length; i++) if (a[i] !== b[i]) return false;
  marks.set(bytes, mark).set(others, mark);
  return true;
}

/**
 * The tile that `querySourceFeatures` took a feature from. Every engine makes
 * one such object each time that it lists a tile, which those features share.
 */
export function addressOf(feature: MapFeature): TileAddress {
  const { tile } = feature as { tile?: TileAddress };
  if (!tile)
    throw new Error(
      'This map does not say which tile a feature is from, so its features cannot be counted.',
    );
  return tile;
}

/** A queried feature as its tile holds it, with its own id in place of a promoted one. */
export function unpromoted(
  feature: MapFeature,
): Pick<MapFeature, 'id'> | undefined {
  return (feature as { _vectorTileFeature?: Pick<MapFeature, 'id'> })
    ._vectorTileFeature;
}
