import { Cancellable } from '../cancellable';
import { WorkerTerminatedError } from '../errors';

/** Gathers one call for each list of arguments. The first failure stops the others. */
export function mapCalls(
  argumentLists: Iterable<unknown>,
  signal: AbortSignal | undefined,
  call: (args: unknown, outcome: Cancellable) => void,
): Promise<unknown[]> {
  const whole = new Cancellable<unknown[]>(signal);
  const parts: Cancellable[] = [];
  const results: unknown[] = [];
  let left = 1;
  const countOne = (): void => {
    if (--left === 0) whole.resolve(results);
  };

  whole.finally(() => {
    if (!whole.isRejected) return;
    const reason = new WorkerTerminatedError('Its map() has ended.');
    // Stop the queued calls before the running ones, so that none starts on a
    // worker that has just been freed.
    for (const part of parts.reverse()) part.stop(reason);
  });
  try {
    for (const args of argumentLists) {
      if (whole.isSettled) break;
      const part = new Cancellable();
      const index = parts.push(part) - 1;
      left++;
      results.push(undefined);
      part.finally((value) => {
        if (part.isRejected) {
          part.markHandled();
          return whole.reject(value);
        }
        results[index] = value;
        countOne();
      });
      call(args, part);
    }
    countOne();
  } catch (error) {
    whole.reject(error);
  }
  return whole.promise;
}
