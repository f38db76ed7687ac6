/*
 * A worker says `hello` when it calls `expose`, and the page answers with
 * `init`. Every request ends in exactly one `result` or `error`, even after an
 * `abort`: that is how a pool learns that the work has stopped.
 */

export type Request =
  /** Carries the start data. The result is the exposed names. */
  | { type: 'init' }
  /** Carries the arguments. `source` is the text of an inline function. */
  | { type: 'call' | 'stream'; name: string; source?: string }
  /** Goes either way, with the event's value. */
  | { type: 'event'; name: string }
  | { type: 'close' };

export type Reply = { type: 'result' | 'error' | 'item' | 'progress' };

/** `pull` lets a stream run `STREAM_STEP` items further. */
export type Notice = { type: 'hello' | 'abort' | 'pull' };

export type Header = (Request | Reply | Notice) & { id: number };

export type Message = Header & { value?: unknown; isSerialized?: boolean };

/** What is really posted. Anything else on the worker's channel is not ours. */
export interface Envelope {
  typedWorker: Message[];
}

/** A stream may run up to twice this many items ahead of its consumer. */
export const STREAM_STEP = 8;

/** Browsers do not report `self.close()`, so a worker posts this first. */
export const CLOSING = 'typedWorker.close';

export function messagesIn(data: unknown): Message[] {
  return (data as Partial<Envelope> | null)?.typedWorker ?? [];
}
