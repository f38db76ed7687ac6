import type {
  MapFeature,
  TileAddress,
  TileMessage,
} from '../../model/protocol';
import { STAMP_LAYER, STAMP_PROPERTY } from '../../model/tile-stamp';
import {
  drawnTilesOf,
  type TileManager,
  tileManagerOf,
} from './internals/tile-managers';
import {
  addressOf,
  type Bytes,
  bytesOf,
  unpromoted,
  viewOf,
} from './internals/tiles';
import type { LayerInfo } from './layer';
import type { Progress, SourceProgresses } from './source-progress';
import type { MapApi, MapEvent, MapSource } from './types';

export interface LoadedTile extends TileAddress {
  /** New whenever the tile's content is. */
  key: number;
  /** The map's own bytes, or else text that stands for them. */
  content: Bytes | string;
  filterZoom: number;
  isRecut?: boolean;
  stamp?: string;
  /** Whether its features have their promoted ids in place of their own. */
  hidesOwnIds?: boolean;
  /** A copy that is safe to transfer. */
  read(): TileMessage['data'];
}

export interface TileSet extends Progress {
  tiles: LoadedTile[];
}

type Candidate = Omit<LoadedTile, 'key'>;

export const nameOf = ({ z, x, y }: TileAddress): string => `${z}/${x}/${y}`;

/** Lists a source's tiles: by their bytes where the engine shows them, else through `querySourceFeatures`. */
export class TileReader {
  readsBytes = false;
  private known = new Map<string, LoadedTile>();
  private lastKey = 0;

  // Only for the `querySourceFeatures` fallback, which must go by events.
  private dataRevision = 0;
  private queried?: { at: string; candidates: Candidate[] };

  constructor(
    private readonly map: MapApi,
    private readonly progresses: SourceProgresses,
  ) {}

  /** Takes note of an event of the layer's source. */
  notice({ type }: MapEvent): void {
    if (type === 'sourcedata') this.dataRevision++;
  }

  /** `camera` changes with the camera, and is `undefined` while it has not come to rest. */
  read(layer: LayerInfo, camera: number | undefined): TileSet {
    const { source } = layer;
    const manager =
      source.encoding === 'mlt'
        ? undefined
        : tileManagerOf(this.map, source.id);
    const loading = this.progresses.of(source);
    const progress = loading.read();
    if (loading.isUnusable) {
      throw new Error(
        `The source "${source.id}" failed to load. ${progress.sourceError ?? 'Check its URL.'}`,
      );
    }
    const withBytes = manager && fromBytes(manager, source);
    this.readsBytes = withBytes !== undefined;
    const candidates =
      withBytes ??
      this.fromQuery(layer, progress.isLoading ? undefined : camera);
    return { ...progress, tiles: this.identify(candidates) };
  }

  /** A tile that an event named, if its bytes are at hand. */
  find({ source }: LayerInfo, named: object): LoadedTile | undefined {
    const manager = this.readsBytes
      ? tileManagerOf(this.map, source.id)
      : undefined;
    const candidates = manager && fromBytes(manager, source);
    return (
      candidates &&
      this.identify(candidates).find((tile) => tile.content === bytesOf(named))
    );
  }

  /** One tile for each address, however many copies of the world hold it. */
  private identify(candidates: Candidate[]): LoadedTile[] {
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
    const zoom = Math.floor(this.map.getZoom());
    const content = JSON.stringify([
      source.id,
      sourceLayer,
      this.dataRevision,
      zoom,
    ]);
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
      // Mapbox GL 2 and later list a tile again for each cache that holds it.
      const first = byTile.get(name)!;
      if (first.address === address) first.features.push(feature);
    }
    const stamps = new Map(
      (sourceLayer
        ? this.map.querySourceFeatures(source.id, { sourceLayer: STAMP_LAYER })
        : []
      ).map((one) => [
        nameOf(addressOf(one)),
        String(one.properties[STAMP_PROPERTY]),
      ]),
    );
    const candidates = [...byTile.values()].map(({ address, features }) => ({
      ...address,
      // Only a tile of the source's last zoom is drawn at a zoom above its own.
      filterZoom:
        address.z === source.maxzoom ? Math.max(address.z, zoom) : address.z,
      content,
      stamp: stamps.get(nameOf(address)),
      hidesOwnIds: Boolean(source.promoteId) && !unpromoted(features[0]!),
      read: () =>
        features.map((feature) => ({
          id: (unpromoted(feature) ?? feature).id,
          properties: { ...feature.properties },
          geometry: feature.geometry,
        })),
    }));
    this.queried = { at, candidates };
    return candidates;
  }
}

function fromBytes(
  manager: TileManager,
  { maxzoom = Infinity }: MapSource,
): Candidate[] | undefined {
  return drawnTilesOf(manager)?.map(({ bytes, ...tile }) => ({
    ...tile,
    isRecut: tile.z > maxzoom,
    content: bytes,
    read: () => viewOf(bytes).slice().buffer,
  }));
}
