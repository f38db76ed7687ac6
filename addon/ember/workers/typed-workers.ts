import { spawnWith } from '../../workers/handle';
import type { Hooks } from '../../workers/hooks';
import { NO_SCRIPT } from '../../workers/inline';
import type { Pool, PoolOptions } from '../../workers/pool/types';
import type {
  AnyFunction,
  AnyWorker,
  CallOptions,
  SpawnOptions,
  WorkerHandle,
  WorkerSource,
} from '../../workers/types';
import { outliveTasks, type OwnerOption } from './lifetime';
import { refusingPool, runAlone, trackedPool } from './pools';
import type { Supervisor } from './supervisor';
import { POOL_KEYS, SPAWN_KEYS } from '../../workers/option-keys';
import { warnOfUnknownKeys } from '../../workers/unknown-keys';

/** The service's methods for workers that call `expose`, and for inline functions. */
export class TypedWorkers {
  readonly #supervisor: Supervisor;

  constructor(supervisor: Supervisor) {
    this.#supervisor = supervisor;
  }

  spawn<T>(
    source: WorkerSource,
    options: SpawnOptions & OwnerOption,
  ): Promise<WorkerHandle<T>> {
    warnOfUnknownKeys(
      options,
      { ...SPAWN_KEYS, owner: 1 },
      'the options of spawn',
    );
    return this.#supervisor.start(source, options, (start) => {
      const { launcher, hooks, lifetime, signal } = start;
      let isAlive = false;
      const onWorkers: Hooks['onWorkers'] = (change) => {
        hooks.onWorkers?.(change);
        isAlive = change > 0;
        if (!isAlive) lifetime.release();
      };
      const handle = spawnWith<T>(
        launcher,
        { ...options, signal },
        { ...hooks, onWorkers },
      );
      if (!isAlive) lifetime.release();
      return outliveTasks(handle, options);
    });
  }

  pool(
    source: WorkerSource | null | undefined,
    options: PoolOptions & OwnerOption,
  ): Pool {
    warnOfUnknownKeys(
      options,
      { ...POOL_KEYS, owner: 1 },
      'the options of a pool',
    );
    const obstacle = this.#supervisor.environment.obstacle();
    if (obstacle) return refusingPool(obstacle);

    const { launcher, hooks, lifetime, signal } = this.#supervisor.prepare(
      source ?? NO_SCRIPT,
      options,
    );
    try {
      const pool = trackedPool<AnyWorker>(
        launcher,
        { ...options, signal },
        hooks,
      );
      void pool.closed.then(lifetime.release);
      return pool;
    } catch (error) {
      lifetime.release();
      throw error;
    }
  }

  run(
    fn: AnyFunction,
    args: unknown[],
    options: CallOptions & OwnerOption,
  ): Promise<unknown> {
    return this.#supervisor.start(NO_SCRIPT, options, (start) => {
      const { launcher, hooks, lifetime, signal } = start;
      return runAlone(launcher, hooks, lifetime.release, fn, args, {
        ...options,
        signal,
        ...{ owner: undefined },
      });
    });
  }
}
