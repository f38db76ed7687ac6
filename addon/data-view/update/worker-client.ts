import { WorkerCrashError } from '../../workers/errors';
import { onAbort } from '../../workers/timing';
import type { Connection } from '../dataset/connection';
import type { DatasetWorker } from '../dataset/dataset-worker';
import type { LoadedTile } from '../map/tiles';
import type { MapApi } from '../map/types';
import type {
  NullProperties,
  SourceSchema,
  UpdateReply,
  UpdateRequest,
} from '../../model/protocol';
import { inSlices } from '../slices';
import { stylesIn } from '../style-checks';
import type { Style } from '../../model/types';
import type { CheckedTable } from '../values/table';
import { WorkerSession } from './worker-session';

/** How many crashes in a row, with no answer between them, are retried. */
const MAX_CRASHES = 3;

export interface Update extends Omit<UpdateRequest, 'tiles'> {
  schema: SourceSchema;
  tiles: LoadedTile[];
  nulls?: Promise<NullProperties>;
  table: CheckedTable | null;
  /** For its functions, which cannot cross to the worker. */
  style: Style | null;
}

/** One layer's use of its dataset's worker. After a crash, the next update binds the layer to another. */
export class WorkerClient {
  private session?: WorkerSession;
  private hasEnded = false;
  private crashes = 0;
  private owesAnswers = false;

  /** `onAnswered` is called when a query that the worker left unanswered is worth asking again. */
  constructor(
    private readonly worker: DatasetWorker,
    private readonly map: MapApi,
    private readonly onAnswered: () => void,
  ) {}

  /** Resolves to `null` if `signal` aborted while the worker was waiting for columns, or the client has ended. */
  async update(
    update: Update,
    signal: AbortSignal,
  ): Promise<UpdateReply | null> {
    this.owesAnswers = false;
    while (!this.hasEnded) {
      if (this.crashes > MAX_CRASHES) {
        this.crashes = 0;
        throw new WorkerCrashError(
          'The worker crashed on a query, repeatedly.',
        );
      }
      const starting = this.worker.start();
      const connection = await starting;
      try {
        const reply = await this.updateOn(connection, update, signal);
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
        this.worker.forget(starting);
      }
    }
    return null;
  }

  /** Lets a running worker start on a tile. If that fails, the update that names the tile sends it again. */
  sendAhead(schema: SourceSchema, tile: LoadedTile): void {
    if (this.session?.layer.schema === schema)
      this.session.load(tile).catch(() => {});
  }

  end(): void {
    this.hasEnded = true;
    this.session?.end();
    this.session = undefined;
  }

  private sessionFor(
    connection: Connection,
    schema: SourceSchema,
  ): WorkerSession {
    const { session, map, onAnswered } = this;
    if (session?.connection === connection && session.layer.schema === schema)
      return session;
    session?.end();
    const onWorkerEnd = (): void => {
      if (!this.owesAnswers) return;
      this.crashes++;
      onAnswered();
    };
    const layer = { map, schema, onAnswered, onWorkerEnd };
    return (this.session = new WorkerSession(connection, layer));
  }

  private async updateOn(
    connection: Connection,
    update: Update,
    signal: AbortSignal,
  ): Promise<UpdateReply | null> {
    const { schema, tiles, style, nulls, table, ...request } = update;
    const nullProperties = nulls && (await nulls);
    if (this.hasEnded) return null;
    const session = this.sessionFor(connection, schema);
    const { api } = connection.handle;
    await connection.setTable(table, schema);
    const sent = [session.keepOnly(tiles), session.setNulls(nullProperties)];
    await inSlices(
      tiles.length,
      1,
      (i) => sent.push(session.load(tiles[i]!)),
      () => !this.hasEnded,
    );

    // Another layer, which was a step behind or ahead, may have given the worker its table meanwhile.
    if (connection.table !== table) {
      await Promise.all(sent);
      return signal.aborted ? null : this.updateOn(connection, update, signal);
    }
    const replying = api.update(session.id, {
      ...request,
      tiles: tiles.map((tile) => tile.key),
    });
    // If this fails the worker has gone, and the update fails too.
    const abandon = (): void => void api.abandon(session.id).catch(() => {});
    if (signal.aborted) abandon();
    const [reply] = await Promise.all([
      replying.finally(onAbort(signal, abandon)),
      ...sent,
    ]);
    if (reply && 'resend' in reply) {
      session.forget(reply.resend);
      return this.updateOn(connection, update, signal);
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
      paint: await api.paint(session.id, Object.fromEntries(outputs)),
    };
  }
}
