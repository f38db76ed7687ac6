import { Batcher } from './batcher';
import type { NewJob } from './job';
import { CANCELLED_DATA, type Keys, type Report } from './protocol';
import type { RedisClient } from './redis-client';
import type { QueueCounts } from './types';

/** Milliseconds for which `result(id)` says that a job was cancelled. */
const CANCELLED_FOR = 3_600_000;

// These do for many jobs at once, and atomically, what BullMQ does for one in
// several steps. KEYS are the prefixes of jobs and of marks, then the channel.

const LOOK_UP = `
local reports = {}
for i, id in ipairs(ARGV) do
  local job = redis.call('HMGET', KEYS[1] .. id, 'name', 'finishedOn', 'returnvalue', 'failedReason')
  if redis.call('EXISTS', KEYS[2] .. id) == 1 then reports[i] = {id, 'cancelled'}
  elseif not job[1] then reports[i] = {id, 'unknown'}
  elseif not job[2] then reports[i] = {id, 'pending'}
  elseif job[3] then reports[i] = {id, 'done', cjson.decode(job[3])}
  else reports[i] = {id, 'failed', job[4]} end
end
return reports`;

const MARK_CANCELLED = `
local marked = {}
for _, id in ipairs(ARGV) do
  local job = redis.call('HMGET', KEYS[1] .. id, 'name', 'finishedOn')
  if job[1] and not job[2] and redis.call('SET', KEYS[2] .. id, 1, 'NX', 'PX', ${CANCELLED_FOR}) then
    redis.call('HSET', KEYS[1] .. id, 'data', '${JSON.stringify(CANCELLED_DATA)}')
    redis.call('PUBLISH', KEYS[3], cjson.encode({{id, 'cancelled'}}))
    marked[#marked + 1] = id
  end
end
return marked`;

const FORGET = `
for _, id in ipairs(ARGV) do
  if redis.call('ZREM', KEYS[1] .. 'completed', id) == 1 or redis.call('ZREM', KEYS[1] .. 'failed', id) == 1 then
    redis.call('DEL', KEYS[1] .. id)
  end
end`;

/** What a caller asks of Redis. */
export class JobStore {
  readonly #client: RedisClient;
  readonly #keys: Keys;

  constructor(client: RedisClient, keys: Keys) {
    this.#client = client;
    this.#keys = keys;
  }

  readonly #additions = new Batcher<[NewJob, () => boolean]>((entries) =>
    this.#client.request(async (queue) => {
      const wanted = entries.filter(([, isWanted]) => isWanted());
      if (wanted.length > 0) await queue.addBulk(wanted.map(([job]) => job));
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
      const marked = (await this.#run(MARK_CANCELLED, ids)) as string[];
      // BullMQ leaves a job that is running. Its server sees the mark.
      await Promise.all(marked.map((id) => queue.remove(id)));
      return new Set(marked);
    }),
  );

  readonly #removals = new Batcher((ids: string[]) =>
    this.#client.request(() => this.#run(FORGET, ids)),
  );

  /** Leaves the job out if it is no longer wanted when its turn comes. */
  add(job: NewJob, isWanted: () => boolean): Promise<void> {
    return this.#additions.add([job, isWanted], job.data.args.length);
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

  #run(script: string, ids: string[]): Promise<unknown> {
    const { prefix, cancelled, notices } = this.#keys;
    const keys = [prefix, cancelled, notices];
    return this.#client.redis.eval(script, keys.length, ...keys, ...ids);
  }
}
