import type { MapFeature, TileAddress, TileMessage } from '../shared/protocol';
import {
  hasNeverLoaded,
  type TileManager,
  tileManagerOf,
  tilesOf,
} from './internals/tile-managers';
import { addressOf, bytesOf, drawnTilesOf, stateOf } from './internals/tiles';
import type { LayerInfo } from './layer';
import type { MapApi, MapEvent } from './types';

export interface LoadedTile extends TileAddress {
  /** New whenever the tile's content is. */
  key: number;
  filterZoom: number;
  isRecut?: boolean;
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

/** Lists a source's tiles: by their bytes where the engine shows them, else through `querySourceFeatures`. */
export class TileReader {
  readsBytes = false;
  private known = new Map<string, Candidate & LoadedTile>();
  private lastKey = 0;
  private sourceError?: string;

  // Only for the `querySourceFeatures` fallback, which must go by events.
  private readonly announced = new Set<object>();
  private dataRevision = 0;
  private queried?: { at: string; candidates: Candidate[] };

  constructor(private readonly map: MapApi) {}

  /** Takes note of an event of the layer's source. */
  notice({ type, tile, error }: MapEvent): void {
    if (type === 'sourcedata') this.dataRevision++;
    else if (tile) this.announced.add(tile);
    else this.sourceError = error?.message;
    for (const other of this.announced)
      if (['loaded', 'dropped'].includes(stateOf(other)))
        this.announced.delete(other);
  }

  /** `camera` changes with the camera, and is `undefined` while it has not come to rest. */
  read(layer: LayerInfo, camera: number | undefined): TileSet {
    const { source } = layer;
    const manager =
      source.encoding === 'mlt'
        ? undefined
        : tileManagerOf(this.map, source.id);
    const states = (manager ? tilesOf(manager) : [...this.announced]).map(
      stateOf,
    );

    const neverLoaded =
      source.type === 'vector'
        ? !source.tiles
        : manager && hasNeverLoaded(manager);
    if (source.loaded() && neverLoaded) {
      throw new Error(
        `The source "${source.id}" failed to load. ${this.sourceError ?? 'Check its URL.'}`,
      );
    }
    const isLoading =
      !source.loaded() ||
      states.includes('loading') ||
      (!manager && !this.map.isSourceLoaded(source.id));
    const withBytes = manager && fromBytes(manager);
    this.readsBytes = withBytes !== undefined;
    const candidates =
      withBytes ?? this.fromQuery(layer, isLoading ? undefined : camera);
    return {
      tiles: this.identify(candidates),
      isLoading,
      failedTiles: states.filter((state) => state === 'failed').length,
      sourceError: this.sourceError,
    };
  }

  /** A tile that an event named, if its bytes are at hand. */
  find({ source }: LayerInfo, named: object): LoadedTile | undefined {
    const manager = this.readsBytes
      ? tileManagerOf(this.map, source.id)
      : undefined;
    const candidates = manager && fromBytes(manager);
    return (
      candidates &&
      this.identify(candidates).find((tile) => tile.content === bytesOf(named))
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
      const address = addressOf(feature);
      const name = nameOf(address);
      if (!byTile.has(name)) byTile.set(name, { address, features: [] });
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

function fromBytes(manager: TileManager): Candidate[] | undefined {
  return drawnTilesOf(manager)?.map(({ bytes, ...tile }) => ({
    ...tile,
    content: bytes,
    read: () => copyOf(bytes),
  }));
}

function copyOf(bytes: ArrayBuffer | ArrayBufferView): ArrayBuffer {
  const view = ArrayBuffer.isView(bytes)
    ? new Uint8Array(bytes.buffer, bytes.byteOffset, bytes.byteLength)
    : new Uint8Array(bytes);
  return view.slice().buffer;
}
