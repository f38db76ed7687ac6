/** A worker did not start. The message names its URL and the likely cause. */
export class WorkerLoadError extends Error {
  override name = 'WorkerLoadError';
}

/** A worker threw outside any call, closed itself, or had to be killed. */
export class WorkerCrashError extends Error {
  override name = 'WorkerCrashError';
}

/** A call outlasted its `timeout`. */
export class WorkerTimeoutError extends Error {
  override name = 'WorkerTimeoutError';
}

/** The call, its worker or its pool was stopped on purpose. */
export class WorkerTerminatedError extends Error {
  override name = 'WorkerTerminatedError';
}

/** A pool already had `maxQueued` tasks waiting. */
export class QueueFullError extends Error {
  override name = 'QueueFullError';
}
