import { spawnWith } from '../../workers/handle';
import { launcherFor } from '../../workers/start/launcher';
import { onAbort } from '../../workers/timing';
import { transfer } from '../../workers/transfer';
import type { WorkerHandle } from '../../workers/types';
import type { LoadedTile } from '../map/tiles';
import type {
  DataWorkerApi,
  SourceSchema,
  UpdateReply,
  UpdateRequest,
} from '../shared/protocol';
import { inSlices } from '../slices';
import { stylesIn } from '../style-checks';
import type { Style, ViewOptions } from '../shared/types';

const DEFAULT_URL = '/assets/web-workers/vector-data-view.js';
/** In ms; long enough for a slow connection. */
const START_TIMEOUT = 60_000;
/** How many crashes in a row, with no answer between them, are retried. */
const MAX_CRASHES = 3;

/** For a call that fails only if the worker has gone, which the next update reports. */
const ignore = (): void => {};

type Handle = WorkerHandle<DataWorkerApi>;

export interface Update extends Omit<UpdateRequest, 'tiles'> {
  schema: SourceSchema;
  tiles: LoadedTile[];
  /** For its functions, which cannot cross to the worker. */
  style: Style | null;
}

/** A view's worker, and what it has been given. After a crash, the next update starts another. */
export class WorkerClient {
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
    const starting = spawnWith<DataWorkerApi>(
      launcherFor(this.source, options),
      options,
    );
    const forget = (): void => this.forget(starting);
    starting.then((handle) => handle.closed).then(forget, forget);
    return (this.starting = starting);
  }

  /** Resolves to `null` if `signal` aborted while the worker was waiting for columns. */
  async update(
    update: Update,
    signal: AbortSignal,
  ): Promise<UpdateReply | null> {
    for (let crashes = 0; ; crashes++) {
      const starting = this.start();
      const handle = await starting;
      try {
        return await this.updateOn(handle, update, signal);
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

  /** Lets a running worker start on a tile, ahead of the update that will name it. */
  send(schema: SourceSchema, tile: LoadedTile): void {
    const { held } = this;
    const { key, z, x, y, filterZoom } = tile;
    if (held?.schema !== schema || held.tiles.has(key)) return;
    const data = tile.read();
    held.tiles.add(key);
    held.handle.api
      .load(
        transfer(
          { key, z, x, y, filterZoom, data },
          Array.isArray(data) ? [] : [data],
        ),
      )
      .catch(ignore);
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
    signal: AbortSignal,
  ): Promise<UpdateReply | null> {
    if (this.held?.handle !== handle || this.held.schema !== schema) {
      this.held = { handle, schema, tiles: new Set() };
      handle.api.open(schema).catch(ignore);
    }
    const keys = tiles.map((tile) => tile.key);
    const gone = [...this.held.tiles].filter((key) => !keys.includes(key));
    for (const key of gone) this.held.tiles.delete(key);
    if (gone.length > 0) handle.api.drop(gone).catch(ignore);
    await inSlices(
      tiles.length,
      1,
      (i) => this.send(schema, tiles[i]!),
      () => !this.ending.signal.aborted,
    );

    const replying = handle.api.update({ ...request, tiles: keys });
    const abandon = (): void => void handle.api.abandon().catch(ignore);
    if (signal.aborted) abandon();
    const reply = await replying.finally(onAbort(signal, abandon));
    if (!reply?.functionInputs) return reply;
    const { functionInputs: inputs, report } = reply;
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
