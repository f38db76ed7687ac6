/// <reference lib="esnext.disposable" preserve="true" />
/* eslint-disable @typescript-eslint/no-explicit-any -- only `any` lets a function of any arguments fit */
import type { Listener } from './listeners';
import type { TransferOption } from './transfer';

export type AnyFunction = (...args: any[]) => any;

/** A worker whose type was not given: any name, any arguments. */
export type AnyWorker = Record<string, AnyFunction>;

/** A script's URL (or path, in Node), a function that makes a worker, or script text. */
export type WorkerSource =
  | string
  | URL
  | (() => Worker | { postMessage: AnyFunction; unref(): unknown })
  | { source: string };

export interface SpawnOptions {
  /** Given to `onInit`, and to every handler as `this.data`. */
  data?: unknown;
  /** Milliseconds to load and finish `onInit`. The default is 10,000. */
  initTimeout?: number;
  /** `module` for a script at a URL that uses `import`. */
  type?: WorkerType;
  /** Shown in error messages and developer tools. */
  name?: string;
  /** Terminates the worker when it aborts. */
  signal?: AbortSignal;
  /** In Node, `process` runs the script in a child process. The default is `thread`. */
  isolation?: 'thread' | 'process';
  /** In Node, the memory that each worker may use, as for a `worker_threads` Worker. */
  resourceLimits?: {
    maxOldGenerationSizeMb?: number;
    maxYoungGenerationSizeMb?: number;
    codeRangeSizeMb?: number;
    stackSizeMb?: number;
  };
}

export interface CallOptions {
  /** Rejects the call at once with its reason, and aborts the handler's `this.signal`. */
  signal?: AbortSignal;
  /** Milliseconds until a `WorkerTimeoutError`. In a pool, for each attempt from its start. */
  timeout?: number;
  /** Called with what the handler gives to `this.progress`. */
  onProgress?: (value: any) => void;
  /** Buffers of the arguments to move rather than copy, or `auto` for all. */
  transfer?: TransferOption;
}

export interface Observer<Item> {
  next?(item: Item): void;
  error?(error: unknown): void;
  complete?(): void;
}

/** What a handler yields. It can be read once, by a loop or by an observer. */
export interface Stream<Item> extends AsyncIterable<Item> {
  subscribe(observer: Observer<Item> | ((item: Item) => void)): {
    unsubscribe(): void;
  };
}

type Functions<T> = T extends AnyFunction ? { default: T } : T;

export type NameOf<T> = keyof Functions<T> & string;

export type ArgumentsOf<
  T,
  Name extends NameOf<T>,
> = Functions<T>[Name] extends (...args: infer Args) => unknown ? Args : never;

export type ResultOf<T, Name extends NameOf<T>> = Functions<T>[Name] extends (
  ...args: any[]
) => infer Result
  ? Awaited<Result>
  : never;

type ItemOf<Result> = 0 extends 1 & Result
  ? any
  : Result extends AsyncIterable<infer Item> | Iterable<infer Item>
    ? Item
    : Result extends { subscribe(observer: infer Given): unknown }
      ? ObservedBy<NonNullable<Given>>
      : never;

type ObservedBy<Given> = Given extends (item: infer Item) => unknown
  ? Item
  : Given extends { next?(item: infer Item): unknown }
    ? Item
    : unknown;

/** The arguments may be left out only if the handler needs none. */
export type CallParameters<Args, Options> = [] extends Args
  ? [args?: Readonly<Args>, options?: Options]
  : [args: Readonly<Args>, options?: Options];

/** A worker's functions, each returning a promise. */
export type Api<T> = {
  readonly [Name in NameOf<T>]: (
    ...args: ArgumentsOf<T, Name>
  ) => Promise<ResultOf<T, Name>>;
};

/** What handles and pools have in common. */
export interface Caller<T, Options = CallOptions> {
  /** The exposed functions, for calls that need no options. */
  readonly api: Api<T>;
  /** Calls an exposed function with an array of arguments. */
  call<Name extends NameOf<T>>(
    this: void,
    name: Name,
    ...rest: CallParameters<ArgumentsOf<T, Name>, Options>
  ): Promise<ResultOf<T, Name>>;
  /** Starts a handler that returns an iterable or an observable. */
  stream<Name extends NameOf<T>>(
    this: void,
    name: Name,
    ...rest: CallParameters<ArgumentsOf<T, Name>, Options>
  ): Stream<ItemOf<ResultOf<T, Name>>>;
}

/** Named events between the page and one worker. */
export interface Events {
  /** Listens to the other side. Returns a function that stops listening. */
  on(this: void, name: string, listener: Listener): () => void;
  /** Removes one listener, or all of that name. */
  off(this: void, name: string, listener?: Listener): void;
  /** Resolves to the first reply that is not `undefined`, or rejects with a listener's error. */
  emit<Reply = unknown>(
    this: void,
    name: string,
    value?: unknown,
  ): Promise<Reply>;
}

/** One running worker. `await using` closes it. */
export interface WorkerHandle<T = AnyWorker>
  extends Caller<T>, Events, AsyncDisposable {
  /** Lets running calls and streams finish, and resolves to what `onClose` returns. */
  close(this: void): Promise<unknown>;
  /** Ends the worker now. What is pending rejects with a `WorkerTerminatedError`. */
  terminate(this: void): Promise<void>;
  /** Resolves to the error that ended the worker, or `undefined` if it was ended on purpose. */
  readonly closed: Promise<Error | undefined>;
}
