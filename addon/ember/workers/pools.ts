import { createCaller } from '../../workers/caller';
import { disposable } from '../../workers/disposal';
import type { Hooks } from '../../workers/hooks';
import { createPoolWith } from '../../workers/pool/pool';
import type {
  Pool,
  PoolCallOptions,
  PoolOptions,
} from '../../workers/pool/types';
import type { AnyFunction } from '../../workers/types';
import type { Launcher } from '../../workers/wire/endpoint';
import { LazySignal } from './lazy-signal';
import { refusal } from './refusal';

/** A pool whose `stats` are tracked. */
export function trackedPool<T>(
  launcher: Launcher,
  options: PoolOptions,
  hooks: Hooks,
): Pool<T> {
  const signal = new LazySignal();
  const onStats = (): void => signal.changed();
  const pool = createPoolWith<T>(launcher, options, { ...hooks, onStats });
  return {
    ...pool,
    get stats() {
      return signal.track(pool.stats);
    },
  };
}

/** Runs one function on a worker of its own, which ends with the call. */
export function runAlone(
  launcher: Launcher,
  hooks: Hooks,
  onEnd: () => void,
  ...call: [fn: AnyFunction, args: unknown[], options: PoolCallOptions]
): Promise<unknown> {
  let isAccepted = false;
  const end = (): void => {
    void pool.terminate();
    onEnd();
  };
  // Watching the promise itself would hide a rejection that nobody handles.
  const onWait = (): (() => void) => {
    const endWait = hooks.onWait?.();
    isAccepted = true;
    return () => {
      endWait?.();
      queueMicrotask(end);
    };
  };
  const pool = createPoolWith(launcher, { max: 1 }, { ...hooks, onWait });
  const result = pool.run(...call);
  if (!isAccepted) end();
  return result;
}

/**
 * A pool that rejects every call, for where no worker can start, as in FastBoot.
 * A component that makes its pool in a field then still renders.
 */
export function refusingPool(error: Error): Pool {
  const refuse = (): Promise<never> => refusal(error);
  const ignore = (): void => {};
  const closed = Promise.resolve();
  const never = { avg: 0, max: 0, total: 0 };
  return disposable({
    ...createCaller(() => {
      throw error;
    }),
    map: refuse,
    queue: refuse,
    run: refuse,
    listFunctions: refuse,
    addFunction: ignore,
    removeFunction: () => false,
    pause: ignore,
    resume: ignore,
    on: () => ignore,
    off: ignore,
    completed: () => closed,
    settled: () => Promise.resolve([]),
    close: () => Promise.resolve([]),
    terminate: () => closed,
    closed,
    stats: {
      workers: 0,
      busy: 0,
      queued: 0,
      running: 0,
      done: 0,
      failed: 0,
      cancelled: 0,
      waitTime: never,
      runTime: never,
    },
  });
}
