import { WorkerCrashError } from '../../workers/errors';
import { spawnWith } from '../../workers/handle';
import { launcherFor } from '../../workers/start/launcher';
import { onAbort } from '../../workers/timing';
import type { WorkerHandle } from '../../workers/types';
import type { LoadedTile } from '../map/tiles';
import type { MapApi } from '../map/types';
import type {
  DataWorkerApi,
  NullProperties,
  SourceSchema,
  UpdateReply,
  UpdateRequest,
} from '../../model/protocol';
import type { PageRequest } from '../../model/table-protocol';
import { inSlices } from '../slices';
import { stylesIn } from '../style-checks';
import type { Style, ViewOptions } from '../../model/types';
import type { CheckedTable } from '../values/table';
import { WorkerRequests } from '../values/worker-requests';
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
  table: CheckedTable | null;
  /** For its functions, which cannot cross to the worker. */
  style: Style | null;
}

/** A view's worker. After a crash, the next update starts another. */
export class WorkerClient {
  private starting?: Promise<Handle>;
  private session?: WorkerSession;
  private readonly requests = new WeakMap<Handle, WorkerRequests>();
  private readonly ending = new AbortController();
  private crashes = 0;
  private owesAnswers = false;

  /** `onAnswered` is called when a query that the worker left unanswered is worth asking again. */
  constructor(
    private readonly map: MapApi,
    private readonly onAnswered: () => void,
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
    ).then((handle) => this.serve(handle));
    const onEnd = (): void => {
      if (this.starting !== starting) return;
      this.starting = undefined;
      if (!this.owesAnswers) return;
      this.crashes++;
      this.onAnswered();
    };
    starting.then((handle) => handle.closed).then(onEnd, onEnd);
    return (this.starting = starting);
  }

  /** Resolves to `null` if `signal` aborted while the worker was waiting for columns. */
  async update(
    update: Update,
    signal: AbortSignal,
  ): Promise<UpdateReply | null> {
    this.owesAnswers = false;
    for (;;) {
      if (this.crashes > MAX_CRASHES) {
        this.crashes = 0;
        throw new WorkerCrashError(
          'The worker crashed on a query, repeatedly.',
        );
      }
      const starting = this.start();
      const handle = await starting;
      try {
        const reply = await this.updateOn(handle, update, signal);
        this.owesAnswers = reply?.answers.includes(null) ?? false;
        if (!this.owesAnswers) this.crashes = 0;
        return reply;
      } catch (error) {
        const isCrash =
          (error as Error | undefined)?.name === 'WorkerCrashError';
        if (!isCrash || ++this.crashes > MAX_CRASHES) {
          this.crashes = 0;
          throw error;
        }
        if (this.starting === starting) this.starting = undefined;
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

  private serve(handle: Handle): Handle {
    const requests = new WorkerRequests(this.map);
    this.requests.set(handle, requests);
    handle.on('request', (request: PageRequest) => requests.answer(request));
    handle.on('cancel', (id: number) => requests.cancel(id));
    handle.on('answered', () => this.onAnswered());
    void handle.closed.then(() => requests.cancelAll());
    return handle;
  }

  private async updateOn(
    handle: Handle,
    update: Update,
    signal: AbortSignal,
  ): Promise<UpdateReply | null> {
    const { schema, tiles, style, nulls, table, ...request } = update;
    const nullProperties = nulls && (await nulls);
    if (this.session?.handle !== handle || this.session.schema !== schema)
      this.session = new WorkerSession(handle, schema);
    const { session } = this;
    this.requests.get(handle)!.table = table;
    await session.setTable(table);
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
    const outputs = stylesIn(style).flatMap((one) => {
      const inputs = 'fn' in one && reply.functionInputs![one.property];
      if (!inputs) return [];
      const results = inputs.values.map((value) =>
        one.fn(value, inputs.summary),
      );
      return [[one.property, results] as const];
    });
    return {
      ...reply,
      paint: await handle.api.paint(Object.fromEntries(outputs)),
    };
  }
}
