import type { Events } from '../types';

/** A running call: what `currentCall()` returns, and part of a handler's `this`. */
export interface HandlerContext<Data = unknown> {
  /** Aborts when the caller aborts, times out or leaves the stream. */
  readonly signal: AbortSignal;
  /** Sends a value to the call's `onProgress`, at once. */
  progress(this: void, value: unknown): void;
  /** The `data` option of `spawn` or of the pool. */
  readonly data: Data;
}

/** `this` in the functions of an object literal. */
export type HandlerThis<T, Data = unknown> = HandlerContext<Data> &
  Omit<T, keyof HandlerContext>;

export interface ExposeOptions<Data = unknown> {
  /** Runs before the first call. If it throws, the worker fails to start. */
  onInit?(data: Data): unknown;
  /** Runs on `close()`, which resolves to what it returns. */
  onClose?(): unknown;
}

/* eslint-disable @typescript-eslint/no-explicit-any -- only `any` lets a function of any arguments fit */
export type Handler<Data = unknown> = (
  this: HandlerContext<Data>,
  ...args: any[]
) => unknown;

/** The page, seen from a worker. */
export type Host = Events;

export interface Expose {
  <T extends Handler<Data>, Data = any>(
    handler: T,
    options?: ExposeOptions<Data>,
  ): T;
  <T extends object, Data = any>(
    handlers: T & ThisType<HandlerThis<T, Data>>,
    options?: ExposeOptions<Data>,
  ): T;
}
