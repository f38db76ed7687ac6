import { WorkerCrashError } from '../errors';
import { after, type Cancel } from '../timing';
import type { Settle } from '../wire/channel';
import { timeoutError, type Work } from '../work';
import type { PoolWorker } from './worker-set';

export interface AttemptOptions {
  timeout?: number;
  killAfter: number;
  mayRetry: boolean;
  /** Called with the result, error or time-out, unless the attempt was abandoned. */
  onOutcome: Settle;
  /**
   * Called when the worker has stopped running the task. After an abort or a
   * time-out, that is later than the outcome.
   */
  onRelease(this: void): void;
}

/** Runs a task once on a worker. Returns a function that abandons the attempt. */
export function attempt(
  work: Work,
  worker: PoolWorker,
  { timeout, killAfter, mayRetry, onOutcome, onRelease }: AttemptOptions,
): Cancel {
  const { connection } = worker;
  let isWanted = true;
  let blocks = work.isExclusive ? 1 : 0;
  let abort: Cancel | undefined;
  worker.blockers += blocks;

  const kill = (): void =>
    connection.end(
      new WorkerCrashError(
        `${connection.label} was killed: "${work.name}" did not stop within ${killAfter} ms.`,
      ),
    );

  let cancelTimer = after(timeout, () => {
    abandon();
    onOutcome(false, timeoutError(work, connection, timeout));
  });

  function abandon(): void {
    if (!isWanted) return;
    isWanted = false;
    blocks++;
    worker.blockers++;
    cancelTimer?.();
    cancelTimer = after(killAfter, kill, false);
    abort?.();
  }

  const settle: Settle = (isOk, value) => {
    const wasWanted = isWanted;
    isWanted = false;
    cancelTimer?.();
    worker.blockers -= blocks;
    worker.running--;
    if (wasWanted) onOutcome(isOk, value);
    onRelease();
  };

  try {
    abort = work.start(connection, settle, mayRetry);
  } catch (error) {
    settle(false, error);
  }
  return abandon;
}
