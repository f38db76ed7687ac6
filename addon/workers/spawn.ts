import { EMBEDDED_RUNTIME } from './embedded-runtime';
import { spawnWith } from './handle';
import { startProcess } from './process/start';
import { launcherFor } from './start/launcher';
import type {
  AnyWorker,
  SpawnOptions,
  WorkerHandle,
  WorkerSource,
} from './types';
import { SPAWN_KEYS } from './option-keys';
import { warnOfUnknownKeys } from './unknown-keys';

/**
 * Starts a worker that calls `expose`, in a browser or in Node, and resolves
 * once it is ready. `T` is the type that its `expose` returns.
 */
export function spawn<T = AnyWorker>(
  source: WorkerSource,
  options?: SpawnOptions,
): Promise<WorkerHandle<T>> {
  warnOfUnknownKeys(options, SPAWN_KEYS, 'the options of spawn');
  return spawnWith<T>(
    launcherFor(source, options, EMBEDDED_RUNTIME, startProcess),
    options,
  );
}
