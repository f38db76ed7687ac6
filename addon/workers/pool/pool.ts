import { begin, callWork, createCaller } from '../caller';
import { Cancellable } from '../cancellable';
import { disposable } from '../disposal';
import { WorkerTerminatedError } from '../errors';
import type { Hooks } from '../hooks';
import { sourceOf } from '../inline';
import { onAbort } from '../timing';
import type { AnyFunction, AnyWorker } from '../types';
import type { Launcher } from '../wire/endpoint';
import type { Submit } from '../work';
import { exclusiveWork } from './exclusive-work';
import { mapCalls } from './map';
import { Scheduler } from './scheduler';
import { settingsFrom } from './settings';
import type { Pool, PoolCallOptions, PoolOptions } from './types';
import { POOL_CALL_KEYS } from '../option-keys';
import { warnOfUnknownKeys } from '../unknown-keys';

/** `createPool`, for callers that bring their own launcher or watch through hooks. */
export function createPoolWith<T = AnyWorker>(
  launcher: Launcher,
  options: PoolOptions = {},
  hooks: Hooks = {},
): Pool<T> {
  const settings = settingsFrom(options);
  const scheduler = new Scheduler(launcher, settings, hooks);
  const { workerSet, reporter, tasks, watchers } = scheduler;
  const inlineSources = new Map<string, string>();
  const ended = new Cancellable<void>();
  let closing: Cancellable<unknown[]> | undefined;

  const stopError = (how: string): Error =>
    new WorkerTerminatedError(`The pool of ${launcher.label} was ${how}.`);

  const submit: Submit = (work, outcome, callOptions) => {
    if (closing || ended.isSettled)
      throw stopError(closing ? 'closed' : 'terminated');
    warnOfUnknownKeys(
      callOptions,
      POOL_CALL_KEYS,
      "the options of a pool's task",
    );
    scheduler.submit(work, outcome, callOptions);
    if (!work.isStream) outcome.finally(hooks.onWait?.());
  };

  /** Resolves when no task is left. A task cut short by `terminate` counts as a failure. */
  function untilIdle<Value>(
    value: Value,
    onFailure: (error: unknown, waiter: Cancellable<Value>) => void,
  ): Promise<Value> {
    const waiter = new Cancellable<Value>();
    const watcher = (outcome?: Cancellable, error?: unknown): void => {
      const isFailure = outcome?.isRejected && !outcome.isStopped;
      if (isFailure || (outcome && ended.isSettled)) {
        outcome.markHandled();
        onFailure(error, waiter);
      }
      if (tasks.size === 0) waiter.resolve(value);
    };
    watchers.add(watcher);
    waiter.finally(() => watchers.delete(watcher));
    watcher();
    return waiter.promise;
  }

  function setPaused(isPaused: boolean): void {
    scheduler.isPaused = isPaused && !closing;
    scheduler.update();
  }

  function terminate(): void {
    if (ended.isSettled) return;
    const reason = stopError('terminated');
    ended.resolve();
    closing?.stop(reason);
    scheduler.stop(reason);
    reporter.emit('terminated');
  }

  const pool: Omit<Pool, typeof Symbol.asyncDispose> = {
    ...createCaller(submit, inlineSources),
    on: reporter.listeners.on,
    off: reporter.listeners.off,
    map: (name, argumentLists, callOptions = {}) =>
      mapCalls(argumentLists, callOptions.signal, (args, outcome) => {
        const source = inlineSources.get(name);
        const createWork = () => callWork(name, args, callOptions, source);
        begin(submit, callOptions, createWork, outcome);
      }),
    queue: (use, callOptions = {}) =>
      begin(submit, callOptions, () => exclusiveWork(use, inlineSources))
        .promise as Promise<never>,
    run: (fn: AnyFunction, args: unknown = [], given: PoolCallOptions = {}) =>
      begin(submit, given, () =>
        callWork(fn?.name || 'run', args, given, sourceOf(fn)),
      ).promise as Promise<never>,
    addFunction: (name, fn) => void inlineSources.set(name, sourceOf(fn)),
    removeFunction: (name) => inlineSources.delete(name),
    async listFunctions() {
      if (!workerSet.exposedNames) await pool.queue(() => {});
      return [
        ...new Set([...workerSet.exposedNames!, ...inlineSources.keys()]),
      ];
    },
    pause: () => setPaused(true),
    resume: () => setPaused(false),
    completed: () =>
      untilIdle(undefined, (error, waiter) => waiter.reject(error)),
    settled() {
      const failures: unknown[] = [];
      return untilIdle(failures, (error) => failures.push(error));
    },
    close() {
      if (closing) return closing.promise;
      const outcome = (closing = new Cancellable());
      const finish = (): void => {
        if (tasks.size > 0 || !watchers.delete(finish)) return;
        scheduler.stop();
        void workerSet
          .close()
          .then(
            (results) => outcome.resolve(results),
            (error) => outcome.reject(error),
          )
          .then(terminate);
      };
      outcome.finally(hooks.onWait?.());
      watchers.add(finish);
      setPaused(false);
      finish();
      return outcome.promise;
    },
    terminate: () => Promise.resolve(terminate()),
    get stats() {
      return scheduler.stats;
    },
    closed: ended.promise.then(),
  };

  const { signal } = options;
  if (signal?.aborted) terminate();
  else if (signal) ended.finally(onAbort(signal, terminate));
  scheduler.update();
  // With no `min` the pool is ready at once, but the caller must first be able to add a listener.
  if (settings.min === 0) queueMicrotask(() => reporter.note('ready', true));
  return disposable(pool) as Pool<T>;
}
