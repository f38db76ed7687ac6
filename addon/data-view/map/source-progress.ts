import {
  allTileManagersOf,
  hasNeverLoaded,
  tilesOf,
} from './internals/tile-managers';
import { identityOf, stateOf, type TileState } from './internals/tiles';
import type { MapApi, MapEvent, MapSource } from './types';

export interface Progress {
  /** Whether the source or any of its tiles is still on its way. */
  isLoading: boolean;
  failedTiles: number;
  /** Why the source's last load failed. */
  sourceError?: string;
}

/** How far one source has loaded: by its tiles where the engine shows them, else by its events. */
export class SourceProgress {
  private error?: string;
  /** The tiles that events have named and that have not loaded, with whether they failed. */
  private readonly announced = new Map<object, boolean>();
  /** Mapbox GL 3 marks a tile that does not exist as failed, and tells it apart only by an event. */
  private readonly absent = new WeakSet<object>();

  constructor(
    private readonly map: MapApi,
    private readonly source: MapSource,
  ) {}

  /** Whether the source has finished without ever having had data. */
  get isUnusable(): boolean {
    const { map, source } = this;
    return (
      source.loaded() &&
      (source.type === 'vector'
        ? !source.tiles
        : allTileManagersOf(map, source.id).some(hasNeverLoaded))
    );
  }

  notice({ type, tile, error, sourceDataType }: MapEvent): void {
    if (!tile) {
      if (type === 'error')
        this.error = error?.message || 'No reason was given.';
      else if (type === 'sourcedataloading') this.error = undefined;
      return;
    }
    if (sourceDataType === 'error') this.absent.add(tile);
    else this.absent.delete(tile);
    if (type === 'sourcedata') this.announced.delete(tile);
    else this.announced.set(tile, type === 'error');
    for (const other of this.announced.keys())
      if (['loaded', 'dropped'].includes(this.stateOf(other)))
        this.announced.delete(other);
  }

  read(): Progress {
    const { map, source } = this;
    const managers = allTileManagersOf(map, source.id);
    const showsTiles = managers.length > 0;
    const tiles: object[] = showsTiles
      ? managers.flatMap(tilesOf)
      : [...this.announced.keys()];
    const failed = tiles.filter((tile) => this.stateOf(tile) === 'failed');
    return {
      isLoading:
        !source.loaded() ||
        tiles.some((tile) => this.stateOf(tile) === 'loading') ||
        (!showsTiles && !map.isSourceLoaded(source.id)),
      failedTiles: new Set(failed.map(identityOf)).size,
      sourceError: this.error,
    };
  }

  private stateOf(tile: object): TileState {
    const state = stateOf(tile);
    if (state === 'failed' && this.absent.has(tile)) return 'loaded';
    // No event says that a tile was dropped, so one that hides its state is not waited for.
    return state ?? (this.announced.get(tile) ? 'failed' : 'dropped');
  }
}

/** The progress of each source that a view has met. */
export class SourceProgresses {
  private readonly bySource = new WeakMap<MapSource, SourceProgress>();

  constructor(private readonly map: MapApi) {}

  of(source: MapSource): SourceProgress {
    if (!this.bySource.has(source))
      this.bySource.set(source, new SourceProgress(this.map, source));
    return this.bySource.get(source)!;
  }
}
