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
  /** From the worker, with the arguments for one of a running call's callbacks. */
  | { type: 'callback'; call: number; index: number }
  | { type: 'close' };

export type Reply = { type: 'result' | 'error' | 'item' | 'progress' };

/**
 * `pull` lets a stream run `STREAM_STEP` items further. `rejection` carries the
 * text of one that a bundled worker did not handle.
 */
export type Notice = { type: 'hello' | 'abort' | 'pull' | 'rejection' };

export type Header = (Request | Reply | Notice) & { id: number };

export interface Arrived {
  value?: unknown;
  isSerialized?: boolean;
  /** Only the header arrived. */
  isUnreadable?: boolean;
}

export type Message = Header & Arrived;

/** What is really posted. Anything else on the worker's channel is not ours. */
export interface Envelope {
  typedWorker: Message[];
  /**
   * The header of the next message. Chromium delivers one that is nested too
   * deeply as `null`, and this tells whose it was.
   */
  next?: Header;
}

/** A stream may run up to twice this many items ahead of its consumer. */
export const STREAM_STEP = 8;

/** Browsers do not report `self.close()`, so a worker posts this first. */
export const CLOSING = 'typedWorker.close';

/** What a Node thread wrote. It travels with the results, so that it arrives before them. */
export interface Output {
  typedWorkerOutput: 'stdout' | 'stderr';
  chunk: string | Uint8Array;
  encoding: string;
}

/** The name under which a Node thread or process learns that it is a worker of ours. */
export const STARTED_BY_US = 'typedWorker.parent';

export function messagesIn(data: unknown): Message[] {
  return (data as Partial<Envelope> | null)?.typedWorker ?? [];
}
