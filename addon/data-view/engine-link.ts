import { spawnWith } from '../workers/handle';
import { launcherFor } from '../workers/start/launcher';
import { transfer } from '../workers/transfer';
import type { WorkerHandle } from '../workers/types';
import type { LoadedTile } from './map/tiles';
import type { EngineApi, SourceSchema } from './protocol';
import { inSlices } from './slices';
import type { ViewOptions } from './types';

const DEFAULT_URL = '/assets/web-workers/vector-data-view.js';
/** Long enough for a slow line, since this script is the larger one. */
const START_TIMEOUT = 60_000;

export type EngineHandle = WorkerHandle<EngineApi>;

/** A view's worker, and what it has been given. After a crash, the next use starts another. */
export class EngineLink {
  /** Whether the newest worker got as far as being ready. */
  hasStarted = false;
  private starting?: Promise<EngineHandle>;
  private schema?: SourceSchema;
  private sent = new Set<number>();
  private readonly ending = new AbortController();

  constructor(
    private readonly source: NonNullable<
      ViewOptions['workerUrl']
    > = DEFAULT_URL,
    private readonly onLost: () => void,
  ) {}

  start(): Promise<EngineHandle> {
    if (this.starting) return this.starting;
    const options = {
      name: 'vector-data-view',
      signal: this.ending.signal,
      initTimeout: START_TIMEOUT,
    };
    const starting = spawnWith<EngineApi>(
      launcherFor(this.source, options),
      options,
    );
    const forget = (): void => {
      this.starting = this.schema = undefined;
    };
    this.hasStarted = false;
    starting.then(async (handle) => {
      this.hasStarted = true;
      await handle.closed;
      forget();
      this.onLost();
    }, forget);
    return (this.starting = starting);
  }

  /** Sends the tiles that the worker lacks. Resolves to whether it started afresh, knowing nothing of the map's paint. */
  async feed(
    handle: EngineHandle,
    schema: SourceSchema,
    tiles: LoadedTile[],
  ): Promise<boolean> {
    // If these fail, so does the update that follows them.
    const ignore = (): void => {};
    const isFresh = schema !== this.schema;
    if (isFresh) {
      this.schema = schema;
      this.sent.clear();
      handle.api.open(schema).catch(ignore);
    }

    const unsent = tiles.filter((tile) => !this.sent.has(tile.key));
    this.sent = new Set(tiles.map((tile) => tile.key));
    const send = (index: number): void => {
      const { key, z, x, y, filterZoom } = unsent[index]!;
      const data = unsent[index]!.read();
      handle.api
        .load(
          transfer(
            { key, z, x, y, filterZoom, data },
            Array.isArray(data) ? [] : [data],
          ),
        )
        .catch(ignore);
    };
    await inSlices(unsent.length, 1, send, () => !this.ending.signal.aborted);
    return isFresh;
  }

  end(): void {
    this.ending.abort();
  }
}
