export { callback } from './callback';
export {
  QueueFullError,
  WorkerCrashError,
  WorkerLoadError,
  WorkerTerminatedError,
  WorkerTimeoutError,
} from './errors';
export { workerFromFunction } from './inline';
export { createPool } from './pool/create-pool';
export type {
  Pool,
  PoolCallOptions,
  PoolEvents,
  PoolOptions,
  PoolStats,
  PoolStrategy,
} from './pool/types';
export { registerSerializer, type Serializer } from './serializers';
export { spawn } from './spawn';
export { transfer } from './transfer';
export type {
  Api,
  CallOptions,
  Observer,
  SpawnOptions,
  Stream,
  WorkerHandle,
  WorkerSource,
} from './types';
