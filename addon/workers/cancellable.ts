import { WorkerTerminatedError } from './errors';
import { onAbort } from './timing';

/**
 * A promise that its owner settles, and that a signal or the cancellation of
 * an ember-concurrency task can stop. Once it has settled, nothing has effect.
 */
export class Cancellable<T = unknown> {
  readonly promise: Promise<T>;
  isSettled = false;
  isRejected = false;
  /** Whether it was rejected on purpose, by `stop`. */
  isStopped = false;
  #resolve!: (value: T) => void;
  #reject!: (reason: unknown) => void;
  #cleanUps: ((outcome: unknown) => void)[] = [];

  /** If the signal has already aborted, the promise is rejected at once. */
  constructor(signal?: AbortSignal) {
    this.promise = new Promise<T>((resolve, reject) => {
      this.#resolve = resolve;
      this.#reject = reject;
    });
    (this.promise as { __ec_cancel__?: () => void }).__ec_cancel__ = () => {
      if (!this.isSettled)
        this.stop(new WorkerTerminatedError('The call was cancelled.'));
    };
    if (signal?.aborted) this.stop(signal.reason);
    else if (signal)
      this.finally(onAbort(signal, () => this.stop(signal.reason)));
  }

  /** Runs `cleanUp` synchronously when it settles, with the value or reason. */
  finally(cleanUp?: (outcome: unknown) => void): void {
    if (this.isSettled) cleanUp?.(undefined);
    else if (cleanUp) this.#cleanUps.push(cleanUp);
  }

  resolve(value: T): void {
    if (this.#settle(false, value)) this.#resolve(value);
  }

  /** A `WorkerTerminatedError` counts as a deliberate stop. */
  reject(reason: unknown): void {
    if (reason instanceof WorkerTerminatedError) this.stop(reason);
    else if (this.#settle(true, reason)) this.#reject(reason);
  }

  /** Rejects on purpose, which never surfaces as an unhandled rejection. */
  stop(reason: unknown): void {
    if (this.isSettled) return;
    this.isStopped = true;
    this.markHandled();
    this.#settle(true, reason);
    this.#reject(reason);
  }

  markHandled(): void {
    this.promise.catch(() => {});
  }

  #settle(isRejected: boolean, outcome: unknown): boolean {
    if (this.isSettled) return false;
    this.isSettled = true;
    this.isRejected = isRejected;
    for (const cleanUp of this.#cleanUps.splice(0)) cleanUp(outcome);
    return true;
  }
}
