import { apiFor } from './api';
import { Cancellable } from './cancellable';
import { checkNumbers } from './check';
import type { Connection } from './connection';
import { createStream } from './stream';
import { after } from './timing';
import type { AnyWorker, Caller, CallOptions } from './types';
import {
  packArguments,
  RequestWork,
  timeoutError,
  type OnItem,
  type Submit,
  type Work,
} from './work';

/** Submits work. Any error rejects the work's own promise, and is never thrown. */
export function begin(
  submit: Submit,
  options: CallOptions,
  createWork: () => Work,
  outcome = new Cancellable(options.signal),
): Cancellable {
  try {
    checkNumbers(options, ['timeout']);
    if (!outcome.isSettled) submit(createWork(), outcome, options);
  } catch (error) {
    outcome.reject(error);
  }
  return outcome;
}

/** Starts work on a connection at once. */
export function startOn(
  connection: Connection,
  work: Work,
  outcome: Cancellable,
  { timeout }: CallOptions,
): void {
  let isRunning = true;
  const abort = work.start(
    connection,
    (isOk, value) => {
      isRunning = false;
      if (isOk) outcome.resolve(value);
      else outcome.reject(value);
    },
    false,
  );
  const cancelTimer = after(timeout, () =>
    outcome.reject(timeoutError(work, connection, timeout)),
  );
  outcome.finally(() => {
    cancelTimer?.();
    if (isRunning) abort();
  });
}

/** `source` is the text of an inline function. With `onItem`, it is a stream. */
export function callWork(
  name: string,
  args: unknown,
  options: CallOptions,
  source?: string,
  onItem?: OnItem,
): Work {
  const type = onItem ? 'stream' : 'call';
  return new RequestWork(
    source ? { type, name, source } : { type, name },
    packArguments(args, options),
    options.onProgress,
    onItem,
  );
}

/** The `api`, `call` and `stream` of a handle or a pool. */
export function createCaller(
  submit: Submit,
  inlineSources?: Map<string, string>,
): Caller<AnyWorker> {
  const call = (
    name: string,
    args: unknown = [],
    options: CallOptions = {},
  ): Promise<unknown> =>
    begin(submit, options, () =>
      callWork(name, args, options, inlineSources?.get(name)),
    ).promise;

  return {
    call,
    api: apiFor(call),
    stream(name: string, args: unknown = [], options: CallOptions = {}) {
      const outcome = new Cancellable(options.signal);
      const [stream, onItem] = createStream(outcome, options.signal);
      const createWork = (): Work =>
        callWork(name, args, options, inlineSources?.get(name), onItem);
      begin(submit, options, createWork, outcome);
      return stream;
    },
  };
}
