import { spawnWith } from '../workers/handle';
import { launcherFor } from '../workers/start/launcher';
import { transfer } from '../workers/transfer';
import type { WorkerHandle } from '../workers/types';
import { stylesIn } from './checks';
import type { LoadedTile } from './map/tiles';
import type {
  EngineApi,
  SourceSchema,
  UpdateReply,
  UpdateRequest,
} from './protocol';
import { inSlices } from './slices';
import type { Style, ViewOptions } from './types';

const DEFAULT_URL = '/assets/web-workers/vector-data-view.js';
/** In ms; long enough for a slow line. */
const START_TIMEOUT = 60_000;
/** In a row, with no answer between them. */
const MAX_CRASHES = 3;

type Handle = WorkerHandle<EngineApi>;

export interface Update extends Omit<UpdateRequest, 'tiles'> {
  schema: SourceSchema;
  tiles: LoadedTile[];
  /** For its functions, which cannot cross to the worker. */
  style: Style | null;
}

/** A view's worker, and what it has been given. After a crash, the next update starts another. */
export class EngineLink {
  private starting?: Promise<Handle>;
  private held?: { handle: Handle; schema: SourceSchema; tiles: Set<number> };
  private readonly ending = new AbortController();

  constructor(
    private readonly source: NonNullable<
      ViewOptions['workerUrl']
    > = DEFAULT_URL,
  ) {}

  start(): Promise<Handle> {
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
    const forget = (): void => this.forget(starting);
    starting.then((handle) => handle.closed).then(forget, forget);
    return (this.starting = starting);
  }

  async update(update: Update): Promise<UpdateReply> {
    for (let crashes = 0; ; crashes++) {
      const starting = this.start();
      const handle = await starting;
      try {
        return await this.updateOn(handle, update);
      } catch (error) {
        if (
          (error as Error | undefined)?.name !== 'WorkerCrashError' ||
          crashes === MAX_CRASHES
        )
          throw error;
        this.forget(starting);
      }
    }
  }

  end(): void {
    this.ending.abort();
  }

  private forget(starting: Promise<Handle>): void {
    if (this.starting === starting) this.starting = undefined;
  }

  private async updateOn(
    handle: Handle,
    { schema, tiles, style, ...request }: Update,
  ): Promise<UpdateReply> {
    const isFresh = this.held?.handle !== handle || this.held.schema !== schema;
    const unsent = tiles.filter(
      (tile) => isFresh || !this.held!.tiles.has(tile.key),
    );
    const keys = tiles.map((tile) => tile.key);
    this.held = { handle, schema, tiles: new Set(keys) };

    // If one of these fails, so does the update that follows.
    const ignore = (): void => {};
    if (isFresh) handle.api.open(schema).catch(ignore);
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
    if (unsent.length > 0)
      await inSlices(unsent.length, 1, send, () => !this.ending.signal.aborted);

    const reply = await handle.api.update({ ...request, tiles: keys });
    const { functionInputs: inputs, report } = reply;
    if (!inputs) return reply;
    const outputs = stylesIn(style).flatMap((one) =>
      'fn' in one
        ? [
            [
              one.property,
              inputs.map((value) => one.fn(value, report.summary!)),
            ] as const,
          ]
        : [],
    );
    return {
      ...reply,
      paint: await handle.api.paint(Object.fromEntries(outputs)),
    };
  }
}
