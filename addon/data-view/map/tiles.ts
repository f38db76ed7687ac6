import type { MapFeature, TileAddress, TileMessage } from '../protocol';
import {
  type InternalTile,
  type TileManager,
  tileManagerOf,
} from './internals';
import type { LayerInfo } from './layer';
import type { MapApi, MapEvent, MapTile } from './types';

export interface LoadedTile extends TileAddress {
  /** New whenever the tile's content is. */
  key: number;
  filterZoom: number;
  /** A copy that is safe to transfer. */
  read(): TileMessage['data'];
}

export interface TileSet {
  tiles: LoadedTile[];
  /** Whether the source or any of its tiles is still on its way. */
  isLoading: boolean;
  failedTiles: number;
  /** Why the source's last load failed. */
  sourceError?: string;
}

interface Candidate extends Omit<LoadedTile, 'key'> {
  content: unknown;
}

const nameOf = ({ z, x, y }: TileAddress): string => `${z}/${x}/${y}`;
const isPending = ({ state }: MapTile): boolean =>
  state !== 'loaded' && state !== 'errored';

/** Lists a source's tiles: by their bytes where the engine shows them, else through `querySourceFeatures`. */
export class TileReader {
  readsBytes = false;
  private known = new Map<string, Candidate & LoadedTile>();
  private lastKey = 0;
  private sourceError?: string;

  // Only for the public way, which has nothing but events to go by.
  private readonly announced = new Set<MapTile>();
  private dataRevision = 0;
  private queried?: { at: string; candidates: Candidate[] };

  constructor(private readonly map: MapApi) {}

  /** Hears an event of the layer's source. */
  notice({ type, tile, error }: MapEvent): void {
    if (type === 'sourcedata') this.dataRevision++;
    else if (tile) this.announced.add(tile);
    else this.sourceError = error?.message;
    for (const other of this.announced)
      if (
        other.aborted ||
        other.state === 'loaded' ||
        other.state === 'unloaded'
      )
        this.announced.delete(other);
  }

  /** `camera` changes with the camera, and is `undefined` while it has not come to rest. */
  read(layer: LayerInfo, camera: number | undefined): TileSet {
    const { source } = layer;
    const manager =
      source.encoding === 'mlt'
        ? undefined
        : tileManagerOf(this.map, source.id);
    const wanted =
      manager?.getIds().map((id) => manager.getTileByID(id)) ??
      [...this.announced].filter((tile) => !tile.aborted);

    const neverLoaded =
      source.type === 'vector'
        ? !source.tiles
        : manager?._sourceErrored && !manager._sourceLoaded;
    if (source.loaded() && neverLoaded) {
      throw new Error(
        `The source "${source.id}" failed to load. ${this.sourceError ?? 'Check its URL.'}`,
      );
    }
    const isLoading =
      !source.loaded() ||
      wanted.some(isPending) ||
      (!manager && !this.map.isSourceLoaded(source.id));
    const withBytes = manager && fromBytes(manager);
    this.readsBytes = withBytes !== undefined;
    const candidates =
      withBytes ?? this.fromQuery(layer, isLoading ? undefined : camera);
    return {
      tiles: this.identify(candidates),
      isLoading,
      failedTiles: wanted.filter((tile) => tile.state === 'errored').length,
      sourceError: this.sourceError,
    };
  }

  /** A tile that an event named, if its bytes are at hand. */
  find(
    { source }: LayerInfo,
    { latestRawTileData: bytes }: Partial<InternalTile>,
  ): LoadedTile | undefined {
    const manager = this.readsBytes
      ? tileManagerOf(this.map, source.id)
      : undefined;
    const candidates = manager && fromBytes(manager);
    return (
      candidates &&
      this.identify(candidates).find((tile) => tile.content === bytes)
    );
  }

  /** One tile for each address, however many copies of the world hold it. */
  private identify(candidates: Candidate[]): (Candidate & LoadedTile)[] {
    const current: typeof this.known = new Map();
    for (const candidate of candidates) {
      const known = this.known.get(nameOf(candidate));
      if (known && known.content === candidate.content)
        current.set(nameOf(candidate), known);
    }
    for (const candidate of candidates) {
      if (!current.has(nameOf(candidate)))
        current.set(nameOf(candidate), { ...candidate, key: ++this.lastKey });
    }
    this.known = current;
    return [...current.values()].sort((a, b) => a.key - b.key);
  }

  private fromQuery(
    { source, sourceLayer }: LayerInfo,
    camera: number | undefined,
  ): Candidate[] {
    const filterZoom = Math.floor(this.map.getZoom());
    const content = `${this.dataRevision} ${filterZoom}`;
    const at = `${content} ${camera}`;
    if (camera === undefined || this.queried?.at === at)
      return this.queried?.candidates ?? [];

    const byTile = new Map<
      string,
      { address: TileAddress; features: MapFeature[] }
    >();
    for (const feature of this.map.querySourceFeatures(source.id, {
      sourceLayer,
    })) {
      const name = nameOf(feature.tile);
      if (!byTile.has(name))
        byTile.set(name, { address: feature.tile, features: [] });
      byTile.get(name)!.features.push(feature);
    }
    const candidates = [...byTile.values()].map(({ address, features }) => ({
      ...address,
      filterZoom,
      content,
      read: () =>
        features.map(({ id, properties, geometry }) => ({
          id,
          properties: { ...properties },
          geometry,
        })),
    }));
    this.queried = { at, candidates };
    return candidates;
  }
}

/** `undefined` if a tile has features whose bytes are not where they are expected. */
function fromBytes(manager: TileManager): Candidate[] | undefined {
  const candidates: Candidate[] = [];
  for (const id of manager.getRenderableIds()) {
    const {
      tileID,
      latestRawTileData: bytes,
      latestFeatureIndex,
    } = manager.getTileByID(id);
    if (!bytes && latestFeatureIndex?.rawTileData) return undefined;
    // A tile that has become empty keeps its old bytes, but not its index.
    if (!bytes?.byteLength || latestFeatureIndex === null) continue;
    const { z, x, y } = tileID.canonical;
    candidates.push({
      z,
      x,
      y,
      filterZoom: tileID.overscaledZ,
      content: bytes,
      read: () => bytes.slice(0),
    });
  }
  return candidates;
}
