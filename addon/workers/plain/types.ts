import type { TransferOption } from '../transfer';

/** Options of one message. */
export interface MessageOptions {
  /** Buffers to move rather than copy, or `auto` for all. */
  transfer?: TransferOption;
  /** Rejects the call at once with its reason. */
  signal?: AbortSignal;
  /** Milliseconds until a `WorkerTimeoutError`. There is no default. */
  timeout?: number;
}

/** Options of a plain worker that keeps running. */
export interface OpenOptions {
  /** Ends the worker when it aborts. */
  signal?: AbortSignal;
  /** Milliseconds to become ready. There is no default. */
  timeout?: number;
}

export interface SubscribeOptions extends OpenOptions {
  /** Called if the worker crashes after it is ready. The default logs it. */
  onError?: (error: Error) => void;
}

/** An open plain worker. Its members are safe to destructure. */
export interface PlainChannel {
  /** Posts a message, and resolves to the reply on `event.ports[0]`. */
  postMessage<Reply = unknown>(
    this: void,
    data?: unknown,
    options?: MessageOptions,
  ): Promise<Reply>;
  /** The same as `postMessage`. */
  send: PlainChannel['postMessage'];
  /** Ends the worker and rejects what is pending. It may be repeated. */
  terminate(this: void): Promise<void>;
}
