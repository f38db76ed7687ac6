export { createQueue } from './create-queue';
export { QueueConnectionError, UnknownJobError } from './errors';
export { serveQueue } from './serve-queue';
export type {
  Queue,
  QueueCounts,
  QueueOptions,
  QueueServer,
  QueueServerOptions,
  RedisConnection,
  ResultOptions,
  SubmitOptions,
} from './types';
