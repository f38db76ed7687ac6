import { setTimeout as sleep } from 'node:timers/promises';
import { checkNumbers } from '../addon/workers/check';
import { WorkerTerminatedError } from '../addon/workers/errors';
import { POOL_KEYS } from '../addon/workers/option-keys';
import { createPool } from '../addon/workers/pool/create-pool';
import { settingsFrom } from '../addon/workers/pool/settings';
import type { PoolOptions } from '../addon/workers/pool/types';
import { onAbort } from '../addon/workers/timing';
import type { WorkerSource } from '../addon/workers/types';
import { warnOfUnknownKeys, type KeysOf } from '../addon/workers/unknown-keys';
import { Consumer } from './consumer';
import { JobRunner, type StoredJob } from './job-runner';
import { Notices } from './notices';
import { keysOf } from './protocol';
import { RedisClient } from './redis-client';
import { reporterFor } from './reporter';
import { HEARTBEAT } from './scripts';
import { queueSettings } from './settings';
import type { QueueServer, QueueServerOptions } from './types';

const SERVER_KEYS: KeysOf<Omit<QueueServerOptions, keyof PoolOptions>> = {
  connection: 1,
  redisTimeout: 1,
  maxJobSize: 1,
  keepResults: 1,
  lockDuration: 1,
  onError: 1,
};

const CLEAN_SIZE = 1000;
/** Shorter arguments are not worth a command to remove. */
const LONGEST_KEPT_ARGS = 1024;

// Milliseconds.
const CANCEL_INTERVAL = 100;
const HEARTBEAT_INTERVAL = 1000;
const SERVED_FOR = 5 * HEARTBEAT_INTERVAL;
const LONGEST_CLEAN_INTERVAL = 60_000;

/** The pool's share of the options, and how many jobs it runs at once. */
function poolShare(options: QueueServerOptions): [PoolOptions, number] {
  const valid = { ...POOL_KEYS, ...SERVER_KEYS };
  warnOfUnknownKeys(options, valid, "the options of a queue's server");
  const poolOptions: PoolOptions = Object.fromEntries(
    Object.entries(options).filter(([key]) => Object.hasOwn(POOL_KEYS, key)),
  );
  if (poolOptions.maxQueued !== undefined)
    throw new RangeError(
      'Leave out "maxQueued": a server takes only the jobs that it can start.',
    );
  const { max, concurrency } = settingsFrom(poolOptions);
  if (max * concurrency === Infinity)
    throw new RangeError('A server needs a finite "max" and "concurrency".');
  return [poolOptions, max * concurrency];
}

/**
 * Runs the jobs of the queue `name` in a pool of `source`, a worker that calls
 * `expose`. Resolves once a worker has started and Redis has answered.
 */
export async function serveQueue(
  name: string,
  source: WorkerSource,
  options: QueueServerOptions,
): Promise<QueueServer> {
  const settings = queueSettings(name, options);
  if (!source) throw new TypeError("Give the path of the worker's script.");
  checkNumbers(options, ['keepResults', 'lockDuration'], 1, true);
  const { keepResults = 3_600_000, lockDuration = 15_000, signal } = options;
  if (keepResults + lockDuration === Infinity)
    throw new RangeError('"keepResults" and "lockDuration" must be finite.');
  const [poolOptions, concurrency] = poolShare(options);
  const onError = reporterFor(name, options.onError);
  const keys = keysOf(name);
  const pool = createPool(source, { ...poolOptions, signal: undefined });
  const client = new RedisClient(settings, true);
  const { redis } = client;
  const notices = new Notices(redis, keys.notices, report);
  const runner = new JobRunner(pool, notices, settings.maxJobSize);
  const ended = new AbortController();
  let consumer: Consumer | undefined;
  let closing: Promise<void> | undefined;

  function terminate(): void {
    if (ended.signal.aborted) return;
    ended.abort();
    stopWatchingSignal?.();
    consumer?.abandon();
    runner.terminate();
    client.end(new WorkerTerminatedError(`The server of "${name}" has ended.`));
  }

  function report(error: Error): void {
    if (!ended.signal.aborted) onError(error);
  }

  /** Repeats a chore until the server ends, never overlapping itself. */
  function every(interval: number, chore: () => Promise<unknown>): void {
    const timer = setTimeout(() => {
      if (ended.signal.aborted) return;
      void chore()
        .catch(report)
        .then(() => timer.refresh());
    }, interval).unref();
  }

  const heartbeat = (): Promise<unknown> =>
    client.request(() => redis.eval(HEARTBEAT, 1, keys.served, SERVED_FOR));

  /** Otherwise a Redis that a backlog has filled would stay full for `keepResults`. */
  function dropArguments({ id, data }: StoredJob): void {
    if ('args' in data && data.args.length > LONGEST_KEPT_ARGS)
      redis.hdel(keys.prefix + id, 'data').catch(report);
  }

  /** `removeOnComplete` acts only when another job finishes, which would leave the last ones for ever. */
  async function removeExpired(): Promise<void> {
    for (const state of ['completed', 'failed'] as const) {
      let removed;
      do {
        removed = await client.request((queue) =>
          queue.clean(keepResults, CLEAN_SIZE, state),
        );
      } while (removed.length === CLEAN_SIZE);
    }
  }

  async function close(): Promise<void> {
    const drained = consumer!.drain();
    // Handlers may take any time. Only the wait for Redis after them is bounded.
    do {
      while (runner.isBusy) await pool.settled().then(() => sleep());
      await client.request(() => drained).catch(report);
    } while (runner.isBusy);
    notices.flush();
    try {
      if (!ended.signal.aborted) await pool.close();
    } finally {
      terminate();
    }
  }

  const stopWatchingSignal = signal && onAbort(signal, terminate);
  try {
    signal?.throwIfAborted();
    await pool.listFunctions();
    await heartbeat();
    consumer = new Consumer(name, runner.run, {
      redis,
      concurrency,
      lockDuration,
    })
      .on('error', report)
      .on('completed', (job, text) => {
        dropArguments(job);
        notices.finished(job.id!, 'done', text);
      })
      .on('failed', (job, error) => {
        // It is also told of attempts that will be retried.
        if (!job?.finishedOn) return;
        const isCancelled = error.name === 'UnrecoverableError';
        const text = isCancelled ? undefined : error.message;
        notices.finished(job.id!, 'failed', text);
      });
    await client.request(() => consumer!.waitUntilReady());
  } catch (error) {
    terminate();
    throw error;
  }
  every(CANCEL_INTERVAL, () => runner.abortCancelled(redis, keys));
  every(HEARTBEAT_INTERVAL, heartbeat);
  removeExpired().catch(report);
  every(Math.min(keepResults, LONGEST_CLEAN_INTERVAL), removeExpired);

  const server: QueueServer = {
    close: () => (closing ??= close()),
    terminate: () => Promise.resolve(terminate()),
    closed: pool.closed,
    [Symbol.asyncDispose]: () => server.close(),
  };
  return server;
}
