import type { Cancellable } from './cancellable';
import type { Connection } from './connection';
import { WorkerTimeoutError } from './errors';
import { explainInlineFailure } from './inline';
import type { Cancel } from './timing';
import type { AnyFunction, CallOptions } from './types';
import type { Settle } from './wire/channel';
import {
  isPrimitive,
  ownedPayload,
  pack,
  snapshot,
  unpack,
  type Payload,
} from './wire/payload';
import type { Message, Request } from './wire/protocol';

/** Something to do on a worker. A handle starts it at once, a pool when it can. */
export interface Work {
  name: string;
  /** Streams may last for ever, so tests do not wait for them. */
  isStream?: boolean;
  /** Shares its worker with no other task. */
  isExclusive?: boolean;
  /** Set once a stream has delivered an item, which a retry would deliver again. */
  isSpent?: boolean;
  /** Copies the arguments, so that a later start sends them as they are now. */
  snapshotArguments?(): void;
  /**
   * Returns a function that asks the worker to stop. `settle` is called when the
   * work has finished or stopped. Throws if nothing could be sent.
   */
  start(connection: Connection, settle: Settle, mayRetry: boolean): Cancel;
}

/** Starts or queues work, and settles `outcome` with its result. */
export type Submit = (
  work: Work,
  outcome: Cancellable,
  options: CallOptions,
) => void;

/** Called with each stream item. `pull` lets the worker produce more. */
export type OnItem = (item: unknown, pull: () => void) => void;

export function timeoutError(
  work: Work,
  { label }: Connection,
  timeout?: number,
): Error {
  return new WorkerTimeoutError(
    `${label} did not finish "${work.name}" within ${timeout} ms.`,
  );
}

/** The arguments of a call, and the callbacks among them, which stay on this side. */
type Arguments = Payload & { callbacks?: AnyFunction[] };

export function packArguments(args: unknown, options: CallOptions): Arguments {
  if (!Array.isArray(args))
    throw new TypeError('Give the arguments as an array, such as [1, 2].');
  const list = [...(args as unknown[])];
  if (!options.transfer && list.every(isPrimitive)) return ownedPayload(list);
  const callbacks: AnyFunction[] = [];
  // Pack the original array, since `transfer()` may have marked it.
  return {
    ...pack(args, 'args', options.transfer, true, callbacks),
    callbacks,
  };
}

/** A call, a stream or an event. */
export class RequestWork implements Work {
  readonly name: string;
  readonly isStream: boolean;
  isSpent = false;
  readonly #request: Request;
  readonly #onProgress: CallOptions['onProgress'];
  readonly #onItem?: OnItem;
  #payload: Arguments;

  constructor(
    request: Request & { name: string },
    payload: Arguments,
    onProgress?: CallOptions['onProgress'],
    onItem?: OnItem,
  ) {
    this.name = request.name;
    this.isStream = request.type === 'stream';
    this.#request = request;
    this.#payload = payload;
    this.#onProgress = onProgress;
    this.#onItem = onItem;
  }

  snapshotArguments(): void {
    this.#payload = snapshot(this.#payload);
  }

  start(connection: Connection, settle: Settle, mayRetry: boolean): Cancel {
    let isAborted = false;
    let failure: [unknown] | undefined;
    const abort = (): void => {
      isAborted = true;
      const pending = connection.channel.pending.get(id);
      if (pending) pending.onCallback = undefined;
      connection.channel.send({ type: 'abort', id });
    };
    const onUpdate = (message: Message): void => {
      if (isAborted) return;
      try {
        const value = unpack(message);
        if (message.type === 'progress') return this.#onProgress?.(value);
        this.isSpent = true;
        this.#onItem?.(value, () =>
          connection.channel.send({ type: 'pull', id }),
        );
      } catch (error) {
        failure = [error];
        abort();
      }
    };
    const id = connection.request(
      this.#request,
      // A retry needs the buffers again, so only the last attempt moves them.
      mayRetry ? { ...this.#payload, transfer: [] } : this.#payload,
      (isOk, value) => {
        if (failure) settle(false, ...failure);
        else if (isOk || !('source' in this.#request)) settle(isOk, value);
        else settle(false, explainInlineFailure(value, connection.label));
      },
      {
        onUpdate,
        onCallback: (index, args): unknown =>
          this.#payload.callbacks![index]!(...args),
      },
    );
    return abort;
  }
}
