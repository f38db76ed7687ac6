import type {
  AnyFunction,
  AnyWorker,
  Api,
  ArgumentsOf,
  Caller,
  CallOptions,
  CallParameters,
  NameOf,
  ResultOf,
  SpawnOptions,
} from '../types';

/** How a pool chooses among the workers that have a free slot. */
export type PoolStrategy =
  | 'least-busy'
  | 'round-robin'
  | 'least-used'
  | 'fair-share'
  | 'weighted-round-robin';

export interface PoolOptions extends SpawnOptions {
  /** A fixed number of workers, in place of `min` and `max`. */
  size?: number;
  /** Workers kept at all times. The default is 0. */
  min?: number;
  /** The default is one fewer than the machine has cores, and at least 1. */
  max?: number;
  /** Milliseconds until an idle worker beyond `min` is closed. The default is 30,000. */
  idleTimeout?: number;
  /** Tasks that one worker runs at once. The default is 1. */
  concurrency?: number;
  /** Tasks that may wait; one more rejects with a `QueueFullError`. */
  maxQueued?: number;
  /** Starts at most `max` tasks in any `per` milliseconds. */
  rateLimit?: { max: number; per: number };
  /** The default is `least-busy`. */
  strategy?: PoolStrategy;
  /** Each worker's share under `weighted-round-robin`. A missing one is 1. */
  weights?: readonly number[];
  /** Milliseconds that a worker gets to stop an aborted task before it is replaced. The default is 1,000. */
  killAfter?: number;
}

export interface PoolCallOptions extends CallOptions {
  /** Higher starts first. The default is 0. */
  priority?: number;
  /** Milliseconds before the task may start. */
  delay?: number;
  /** Further attempts after a failure. The default is 0. */
  retries?: number;
  /** Milliseconds before the first retry, doubled for each next; or a function of the retry's number, from 1. */
  backoff?: number | ((retry: number) => number);
  /** Overrides the pool's `killAfter`. */
  killAfter?: number;
}

/** Milliseconds, over every attempt so far. */
export interface Durations {
  avg: number;
  max: number;
  total: number;
}

export interface PoolStats {
  /** Workers that are running or starting. */
  workers: number;
  /** Workers that have a task. */
  busy: number;
  /** Tasks that wait, for a worker or for their delay. */
  queued: number;
  /** Tasks on a worker. */
  running: number;
  done: number;
  failed: number;
  /** Tasks that were aborted or terminated. */
  cancelled: number;
  waitTime: Durations;
  runTime: Durations;
}

export interface PoolTaskEvent {
  /** Counts up from 1 within a pool. */
  id: number;
  /** The function's name. */
  name: string;
}

/** Each event of a pool, and what its listeners are given. */
export interface PoolEvents {
  queued: PoolTaskEvent;
  started: PoolTaskEvent & { worker: number; attempt: number };
  completed: PoolTaskEvent & { result: unknown };
  failed: PoolTaskEvent & { error: unknown };
  cancelled: PoolTaskEvent & { error: unknown };
  'worker-started': { worker: number };
  'worker-exited': { worker: number; error?: Error };
  ready: undefined;
  busy: undefined;
  full: undefined;
  idle: undefined;
  terminated: undefined;
}

/** Workers of one script behind one queue. `await using` closes it. */
export interface Pool<T = AnyWorker>
  extends Caller<T, PoolCallOptions>, AsyncDisposable {
  /** Calls a function once for each list of arguments. Results keep their order; a failure cancels the rest. */
  map<Name extends NameOf<T>>(
    this: void,
    name: Name,
    argumentLists: Iterable<Readonly<ArgumentsOf<T, Name>>>,
    options?: PoolCallOptions,
  ): Promise<ResultOf<T, Name>[]>;
  /** Holds one worker, with no other task on it, for several calls. */
  queue<Result>(
    this: void,
    use: (api: Api<T>) => Result,
    options?: PoolCallOptions,
  ): Promise<Awaited<Result>>;
  /** Runs a function that uses nothing from the scope around it. */
  run<Fn extends AnyFunction>(
    this: void,
    fn: Fn,
    ...rest: CallParameters<Parameters<Fn>, PoolCallOptions>
  ): Promise<Awaited<ReturnType<Fn>>>;
  /** Makes a self-contained function callable by name, on every worker. */
  addFunction(this: void, name: string, fn: AnyFunction): void;
  /** Removes an added function, and tells whether there was one. */
  removeFunction(this: void, name: string): boolean;
  /** The exposed and the added names. Starts a worker if none has run yet. */
  listFunctions(this: void): Promise<string[]>;
  /** Starts no more tasks until `resume`. Running ones go on. */
  pause(this: void): void;
  resume(this: void): void;
  /** Resolves when no task is left, or rejects with the first failure until then. */
  completed(this: void): Promise<void>;
  /** Resolves when no task is left, to the failures until then. */
  settled(this: void): Promise<unknown[]>;
  /** Takes no more tasks, finishes the rest, and resolves to what each worker's `onClose` returns. */
  close(this: void): Promise<unknown[]>;
  /** Ends every worker now. What is pending rejects with a `WorkerTerminatedError`. */
  terminate(this: void): Promise<void>;
  /** Returns a function that stops listening. */
  on<Name extends keyof PoolEvents>(
    this: void,
    name: Name,
    listener: (event: PoolEvents[Name]) => unknown,
  ): () => void;
  /** Removes one listener, or all of that name. */
  off<Name extends keyof PoolEvents>(
    this: void,
    name: Name,
    listener?: (event: PoolEvents[Name]) => unknown,
  ): void;
  /** The current figures, as a new object at each read. */
  readonly stats: PoolStats;
  /** Resolves once the pool has been closed or terminated. */
  readonly closed: Promise<void>;
}
