import { apiFor } from '../addon/workers/api';
import { Cancellable } from '../addon/workers/cancellable';
import { WorkerTerminatedError } from '../addon/workers/errors';
import { POOL_CALL_KEYS } from '../addon/workers/option-keys';
import { mapCalls } from '../addon/workers/pool/map';
import type { PoolCallOptions } from '../addon/workers/pool/types';
import { onAbort } from '../addon/workers/timing';
import type { AnyWorker } from '../addon/workers/types';
import { warnOfUnknownKeys, type KeysOf } from '../addon/workers/unknown-keys';
import { jobFor, type NewJob } from './job';
import { JobStore } from './job-store';
import { keysOf } from './protocol';
import { RedisClient } from './redis-client';
import { reporterFor } from './reporter';
import { Results, type Waiter } from './results';
import { queueSettings } from './settings';
import type { Queue, QueueOptions, ResultOptions } from './types';

const QUEUE_KEYS: KeysOf<QueueOptions> = {
  connection: 1,
  redisTimeout: 1,
  maxJobSize: 1,
};
const RESULT_KEYS: KeysOf<ResultOptions> = { signal: 1, onProgress: 1 };
const SUBMIT_KEYS: Partial<typeof POOL_CALL_KEYS> = { ...POOL_CALL_KEYS };
delete SUBMIT_KEYS.onProgress;

/** Milliseconds between a closing queue's checks that its calls can still finish. */
const CLOSING_INTERVAL = 500;

function checkId(id: unknown): void {
  if (typeof id !== 'string' || !/^[^:]+$/.test(id))
    throw new TypeError(
      `Give the id that submit() resolved to, not ${String(id)}.`,
    );
}

/**
 * Makes a caller of the jobs that `serveQueue` runs under the same name, on any
 * machine. `T` is the type that `expose` returns. It connects on first use.
 */
export function createQueue<T = AnyWorker>(
  name: string,
  options: QueueOptions,
): Queue<T> {
  const settings = queueSettings(name, options);
  warnOfUnknownKeys(options, QUEUE_KEYS, 'the options of a queue');
  const keys = keysOf(name);
  const client = new RedisClient(settings);
  const store = new JobStore(client, keys);
  const results = new Results(
    store,
    client.redis,
    keys.notices,
    reporterFor(name),
  );
  const pending = new Set<Cancellable>();
  /** Work that follows a call, and that `close` waits for. */
  const cleanUps = new Set<Promise<unknown>>();
  let closing: Promise<void> | undefined;

  const stopError = (how: string): Error =>
    new WorkerTerminatedError(`The queue "${name}" was ${how}.`);

  /** Starts work that settles `outcome`. Any error rejects it, and is never thrown. */
  function begin<Value>(
    outcome: Cancellable,
    start: (outcome: Cancellable) => Promise<unknown> | void,
  ): Promise<Value> {
    try {
      if (closing) throw stopError('closed');
      pending.add(outcome);
      outcome.finally(() => pending.delete(outcome));
      if (!outcome.isSettled)
        start(outcome)?.catch((error) => outcome.reject(error));
    } catch (error) {
      outcome.reject(error);
    }
    return outcome.promise as Promise<Value>;
  }

  const ask = <Value>(send: () => Promise<Value>): Promise<Value> =>
    begin(new Cancellable(), async (outcome) => outcome.resolve(await send()));

  function cleanUp(work: Promise<unknown>): void {
    cleanUps.add(work);
    // If it fails, the job runs or expires as any other does.
    void work.catch(() => {}).then(() => cleanUps.delete(work));
  }

  /** Stores a job, and cancels it if its caller gives up. */
  function add(
    job: NewJob,
    waiter: Waiter,
    onSend?: () => void,
  ): Promise<void> {
    const { outcome } = waiter;
    let isSent = false;
    const stored = store.add(job, () => {
      onSend?.();
      return (isSent = !outcome.isSettled);
    });
    outcome.finally(() => {
      if (!isSent) return;
      const id = job.opts.jobId;
      // Only `submit` gives out an id, so a call's job is of no more use once it has finished.
      if (waiter.ending === 'finished')
        cleanUp(stored.then(() => store.forget(id)));
      else if (outcome.isRejected && !waiter.ending)
        cleanUp(stored.then(() => store.cancel(id)));
    });
    return stored;
  }

  function startCall(
    outcome: Cancellable,
    handler: string,
    args: unknown,
    given: PoolCallOptions,
  ): Promise<unknown> {
    return begin(outcome, () => {
      warnOfUnknownKeys(given, POOL_CALL_KEYS, 'the options of a job');
      const job = jobFor(handler, args, given, settings.maxJobSize);
      const { onProgress } = given;
      const waiter: Waiter = { outcome, onProgress, isStored: false };
      results.add(job.opts.jobId, waiter);
      return add(job, waiter).then(() => (waiter.isStored = true));
    });
  }

  function end(reason: Error): void {
    closing ??= Promise.resolve();
    client.end(reason);
    for (const outcome of pending) outcome.stop(reason);
    results.close();
  }

  async function stopWaitingIfStuck(): Promise<void> {
    const obstacle = await store.obstacle().catch(() => {});
    if (obstacle)
      results.abandon(
        stopError(`closed while ${obstacle}. The job stays in Redis`),
      );
  }

  async function close(): Promise<void> {
    const timer = setInterval(
      () => void stopWaitingIfStuck(),
      CLOSING_INTERVAL,
    );
    await Promise.all(
      [...pending].map((outcome) => new Promise((go) => outcome.finally(go))),
    );
    clearInterval(timer);
    await Promise.allSettled(cleanUps);
    await store.withdrawals.settled();
    end(stopError('closed'));
  }

  const call = (
    handler: string,
    args: unknown = [],
    given: PoolCallOptions = {},
  ): Promise<unknown> =>
    startCall(new Cancellable(given.signal), handler, args, given);

  const queue: Queue = {
    call,
    api: apiFor(call),
    map: (handler, argumentLists, given = {}) =>
      mapCalls(
        argumentLists,
        given.signal,
        (args, outcome) => void startCall(outcome, handler, args, given),
      ),
    submit: (
      handler: string,
      args: unknown = [],
      given: PoolCallOptions = {},
    ) =>
      begin(new Cancellable(), async (outcome) => {
        const { signal } = given;
        if (signal?.aborted) return outcome.stop(signal.reason);
        warnOfUnknownKeys(given, SUBMIT_KEYS, 'the options of submit()');
        const job = jobFor(handler, args, given, settings.maxJobSize);
        const ignoreSignal =
          signal && onAbort(signal, () => outcome.stop(signal.reason));
        outcome.finally(ignoreSignal);
        // Once the job is sent, a server may start it before any cancellation arrives.
        await add(job, { outcome, isStored: false }, ignoreSignal);
        outcome.resolve(job.opts.jobId);
      }),
    result: (id, given = {}) =>
      begin(new Cancellable(given.signal), (outcome) => {
        warnOfUnknownKeys(given, RESULT_KEYS, 'the options of result()');
        checkId(id);
        const { onProgress } = given;
        results.add(id, {
          outcome,
          onProgress,
          isStored: true,
          isPublic: true,
        });
      }),
    cancel: (id) =>
      ask(() => {
        checkId(id);
        return store.cancel(id);
      }),
    counts: () => ask(() => store.counts()),
    pause: () => ask(() => client.request((jobs) => jobs.pause())),
    resume: () => ask(() => client.request((jobs) => jobs.resume())),
    close: () => (closing ??= close()),
    terminate: () => Promise.resolve(end(stopError('terminated'))),
    [Symbol.asyncDispose]: () => queue.close(),
  };
  return queue as Queue<T>;
}
