export {
  QueueFullError,
  WorkerCrashError,
  WorkerLoadError,
  WorkerTerminatedError,
  WorkerTimeoutError,
} from './errors';
export { workerFromFunction } from './inline';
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
