import type { Cancellable } from './cancellable';
import { WorkerTerminatedError } from './errors';
import type { Observer, Stream } from './types';
import { STREAM_STEP } from './wire/protocol';
import type { OnItem } from './work';

/** The consumer's end of a stream, which lasts until `outcome` settles. */
export function createStream(
  outcome: Cancellable,
  signal?: AbortSignal,
): [Stream<unknown>, OnItem] {
  let arrived: unknown[] = [];
  let wake: (() => void) | undefined;
  let pull: (() => void) | undefined;
  let hasLeft = false;
  outcome.markHandled();
  outcome.finally(() => wake?.());

  async function* read(): AsyncGenerator<unknown, void> {
    let count = 0;
    while (!outcome.isStopped && (arrived.length > 0 || !outcome.isSettled)) {
      if (arrived.length === 0) await new Promise<void>((go) => (wake = go));
      const items = arrived;
      arrived = [];
      for (const item of items) {
        // The worker may have finished while its items are still unread.
        signal?.throwIfAborted();
        if (outcome.isStopped) break;
        if (++count % STREAM_STEP === 0 && !outcome.isSettled) pull?.();
        yield item;
      }
    }
    if (!hasLeft) await outcome.promise;
  }

  const reader = read();
  const leave = (): Promise<IteratorResult<unknown>> => {
    hasLeft = true;
    outcome.stop(new WorkerTerminatedError('The stream was left.'));
    return reader.return();
  };

  async function observe(observer: Observer<unknown>): Promise<void> {
    try {
      for await (const item of stream) if (!hasLeft) observer.next?.(item);
    } catch (error) {
      if (observer.error) return observer.error(error);
      const wasStopped = (outcome.isStopped || signal?.aborted) && !hasLeft;
      if (wasStopped) return;
      throw error;
    }
    if (!hasLeft) observer.complete?.();
  }

  let isTaken = false;
  const stream: Stream<unknown> = {
    [Symbol.asyncIterator]() {
      if (isTaken) throw new TypeError('A stream can be read only once.');
      isTaken = true;
      return { next: () => reader.next(), return: leave };
    },
    subscribe(observer) {
      void observe(
        typeof observer === 'function' ? { next: observer } : observer,
      );
      return { unsubscribe: () => void leave() };
    },
  };
  const onItem: OnItem = (item, pullMore) => {
    arrived.push(item);
    pull = pullMore;
    wake?.();
  };
  return [stream, onItem];
}
