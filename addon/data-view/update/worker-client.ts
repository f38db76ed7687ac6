import { spawnWith } from '../../workers/handle';
import { launcherFor } from '../../workers/start/launcher';
import { onAbort } from '../../workers/timing';
import type { WorkerHandle } from '../../workers/types';
import type { LoadedTile } from '../map/tiles';
import type {
  DataWorkerApi,
  NullProperties,
  SourceSchema,
  UpdateReply,
  UpdateRequest,
} from '../shared/protocol';
import { inSlices } from '../slices';
import { stylesIn } from '../style-checks';
import type { Style, ViewOptions } from '../shared/types';
import { WorkerSession } from './worker-session';

const DEFAULT_URL = '/assets/web-workers/vector-data-view.js';
/** In ms; long enough for a slow connection. */
const START_TIMEOUT = 60_000;
/** How many crashes in a row, with no answer between them, are retried. */
const MAX_CRASHES = 3;

type Handle = WorkerHandle<DataWorkerApi>;

export interface Update extends Omit<UpdateRequest, 'tiles'> {
  schema: SourceSchema;
  tiles: LoadedTile[];
  nulls?: Promise<NullProperties>;
  /** For its functions, which cannot cross to the worker. */
  style: Style | null;
}

/** A view's worker. After a crash, the next update starts another. */
export class WorkerClient {
  private starting?: Promise<Handle>;
  private session?: WorkerSession;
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

  /** Lets a running worker start on a tile. If that fails, the update that names the tile sends it again. */
  sendAhead(schema: SourceSchema, tile: LoadedTile): void {
    if (this.session?.schema === schema)
      this.session.load(tile).catch(() => {});
  }

  end(): void {
    this.ending.abort();
  }

  private forget(starting: Promise<Handle>): void {
    if (this.starting === starting) this.starting = undefined;
  }

  private async updateOn(
    handle: Handle,
    update: Update,
    signal: AbortSignal,
  ): Promise<UpdateReply | null> {
    const { schema, tiles, style, nulls, ...request } = update;
    const nullProperties = nulls && (await nulls);
    if (this.session?.handle !== handle || this.session.schema !== schema)
      this.session = new WorkerSession(handle, schema);
    const { session } = this;
    const sent = [session.keepOnly(tiles), session.setNulls(nullProperties)];
    await inSlices(
      tiles.length,
      1,
      (i) => sent.push(session.load(tiles[i]!)),
      () => !this.ending.signal.aborted,
    );

    const replying = handle.api.update({
      ...request,
      tiles: tiles.map((tile) => tile.key),
    });
    // If this fails the worker has gone, and the update fails too.
    const abandon = (): void => void handle.api.abandon().catch(() => {});
    if (signal.aborted) abandon();
    const [reply] = await Promise.all([
      replying.finally(onAbort(signal, abandon)),
      ...sent,
    ]);
    if (reply && 'resend' in reply) {
      session.forget(reply.resend);
      return this.updateOn(handle, update, signal);
    }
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
