import { randomUUID } from 'node:crypto';
import { Batcher } from './batcher';
import type { NewJob } from './job';
import type { Keys, Report } from './protocol';
import type { RedisClient } from './redis-client';
import { BAR, FORGET, LOOK_UP, MARK_CANCELLED } from './scripts';
import type { QueueCounts } from './types';
import { Withdrawals } from './withdrawals';

/** What a caller asks of Redis. */
export class JobStore {
  readonly #client: RedisClient;
  readonly #keys: Keys;

  constructor(client: RedisClient, keys: Keys) {
    this.#client = client;
    this.#keys = keys;
    client.onAnswer = () => this.withdrawals.retry();
  }

  readonly withdrawals = new Withdrawals(async (id) => {
    await this.#bars.add(id);
    await this.cancel(id);
  });

  /** Replies with the errors by id. Redis may take some jobs and refuse others, which `addBulk` would not tell apart. */
  readonly #additions = new Batcher((entries: [NewJob, () => boolean][]) =>
    this.#client.request(async (queue) => {
      const errors = new Map<string, unknown>();
      await Promise.all(
        entries
          .filter(([, isWanted]) => isWanted())
          .map(([{ name, data, opts }]) =>
            queue
              .add(name, data, opts)
              .catch((error) => errors.set(opts.jobId, error)),
          ),
      );
      return errors;
    }),
  );

  readonly #lookUps = new Batcher((ids: string[]) =>
    this.#client.request(async () => {
      const reports = (await this.#run(LOOK_UP, ids)) as Report[];
      return new Map(reports.map((report) => [report[0], report]));
    }),
  );

  readonly #cancellations = new Batcher((ids: string[]) =>
    this.#client.request(async (queue) => {
      const words = [randomUUID(), ...ids];
      const marked = (await this.#run(MARK_CANCELLED, words)) as string[];
      // The mark is what counts. A server drops a job that stays, and aborts one that is running.
      await Promise.allSettled(marked.map((id) => queue.remove(id)));
      return new Set(marked);
    }),
  );

  readonly #bars = new Batcher((ids: string[]) =>
    this.#client.request(() => this.#run(BAR, ids)),
  );

  readonly #removals = new Batcher((ids: string[]) =>
    this.#client.request(() => this.#run(FORGET, ids)),
  );

  /** Leaves the job out if it is no longer wanted when its turn comes. If this rejects, the job is not to run. */
  async add(job: NewJob, isWanted: () => boolean): Promise<void> {
    const id = job.opts.jobId;
    const { closures } = this.#client;
    let isSent = false;
    let errors;
    try {
      errors = await this.#additions.add(
        [job, () => (isSent = isWanted())],
        job.data.args.length,
      );
      if (!errors.has(id)) return;
      // What Redis refused may be a second sending, after the reply to the first was lost.
      const mayBeHeld = this.#client.closures > closures;
      if (mayBeHeld && (await this.lookUp(id))[1] !== 'unknown') return;
    } catch (error) {
      if (isSent) this.withdrawals.add(id);
      throw error;
    }
    throw this.#client.explained(errors.get(id));
  }

  async lookUp(id: string): Promise<Report> {
    return (await this.#lookUps.add(id)).get(id)!;
  }

  /** Tells whether this stopped the job. */
  async cancel(id: string): Promise<boolean> {
    return (await this.#cancellations.add(id)).delete(id);
  }

  /** Removes a finished job whose outcome nobody can ask for again. */
  forget(id: string): Promise<unknown> {
    return this.#removals.add(id);
  }

  counts(): Promise<QueueCounts> {
    return this.#client.request(async (queue) => {
      const [held, done, failed] = await Promise.all([
        queue.getJobCounts(),
        queue.getMetrics('completed'),
        queue.getMetrics('failed'),
      ]);
      const sum = (...states: (keyof typeof held)[]): number =>
        states.reduce<number>((total, state) => total + (held[state] ?? 0), 0);
      return {
        queued: sum('waiting', 'prioritized', 'delayed'),
        running: sum('active'),
        done: done.meta.count,
        failed: failed.meta.count,
        kept: sum('completed', 'failed'),
      };
    });
  }

  /** Why no job can finish now, if that is so. */
  obstacle(): Promise<string | undefined> {
    return this.#client.request(async (queue) => {
      if (!(await this.#client.redis.exists(this.#keys.served)))
        return 'it had no server';
      if ((await queue.isPaused()) && !(await queue.getActiveCount()))
        return 'it was paused';
    });
  }

  #run(script: string, words: string[]): Promise<unknown> {
    const { prefix, cancelled, notices } = this.#keys;
    const keys = [prefix, cancelled, notices];
    return this.#client.redis.eval(script, keys.length, ...keys, ...words);
  }
}
