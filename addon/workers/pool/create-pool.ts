import { EMBEDDED_RUNTIME } from '../embedded-runtime';
import { NO_SCRIPT } from '../inline';
import { startProcess } from '../process/start';
import { launcherFor } from '../start/launcher';
import type { AnyWorker, WorkerSource } from '../types';
import { isObject } from '../wire/objects';
import { createPoolWith } from './pool';
import type { Pool, PoolOptions } from './types';
import { POOL_KEYS } from '../option-keys';
import { warnOfUnknownKeys } from '../unknown-keys';

/**
 * Makes a pool of workers that call `expose`, in a browser or in Node. `T` is
 * the type that `expose` returns. With no source it runs only inline functions.
 */
export function createPool<T = AnyWorker>(
  source?: WorkerSource | null,
  options?: PoolOptions,
): Pool<T>;
export function createPool(options: PoolOptions): Pool;
export function createPool(
  source?: WorkerSource | PoolOptions | null,
  options?: PoolOptions,
): Pool {
  if (!isOptions(source)) return createPoolOf(source, options);
  if ('postMessage' in source || 'port' in source)
    throw new TypeError(
      'A pool starts its own workers. Give it a URL, or a function such as () => new Worker(url).',
    );
  return createPoolOf(null, source);
}

function createPoolOf(
  source: WorkerSource | null | undefined,
  options: PoolOptions | undefined,
): Pool {
  warnOfUnknownKeys(options, POOL_KEYS, 'the options of a pool');
  const launcher = launcherFor(
    source ?? NO_SCRIPT,
    options,
    EMBEDDED_RUNTIME,
    startProcess,
  );
  return createPoolWith(launcher, options);
}

function isOptions(value: unknown): value is PoolOptions {
  return isObject(value) && !(value instanceof URL) && !('source' in value);
}
