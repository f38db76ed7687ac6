import type { PoolCallOptions, PoolOptions } from '../addon/workers/pool/types';
import type {
  AnyWorker,
  ArgumentsOf,
  Caller,
  CallOptions,
  CallParameters,
  NameOf,
  ResultOf,
} from '../addon/workers/types';

/** A URL such as `redis://host:6379`, or an address with other options of ioredis. */
export type RedisConnection =
  | string
  | (({ host: string; port: number } | { path: string }) & {
      username?: string;
      password?: string;
      db?: number;
      tls?: object;
      family?: number;
    });

export interface QueueOptions {
  /** Where Redis is. There is no default. */
  connection: RedisConnection;
  /** Milliseconds that Redis may be away before a `QueueConnectionError`. The default is 10,000. */
  redisTimeout?: number;
  /** Bytes of encoded arguments that a queue sends, or of a result that a server stores. The default is 16 MiB. */
  maxJobSize?: number;
}

export interface QueueServerOptions
  extends QueueOptions, Omit<PoolOptions, 'maxQueued'> {
  /** Milliseconds for which `result(id)` finds a finished job. The default is one hour. */
  keepResults?: number;
  /** Milliseconds of silence after which a server's jobs go to another. The default is 15,000. */
  lockDuration?: number;
  /** Told of trouble that fails no job, such as a lost connection. The default warns on the console. */
  onError?: (error: Error) => void;
}

/** The `signal` of a `submit` has effect only until the job is sent. */
export type SubmitOptions = Omit<PoolCallOptions, 'onProgress'>;

/** The `signal` of a `result` ends the wait, and leaves the job. */
export type ResultOptions = Pick<CallOptions, 'signal' | 'onProgress'>;

/** The figures of the whole queue, over every process. */
export interface QueueCounts {
  /** Jobs that wait, for a server or for their delay. */
  queued: number;
  running: number;
  /** Jobs that have returned, since the queue began. */
  done: number;
  /** Jobs that have failed or were cancelled while running, since the queue began. */
  failed: number;
  /** Finished jobs that Redis still holds. */
  kept: number;
}

/** Sends jobs to the servers of one queue. */
export interface Queue<T = AnyWorker> extends Pick<
  Caller<T, PoolCallOptions>,
  'api' | 'call'
> {
  /** Calls a function once for each list of arguments. Results keep their order; a failure cancels the rest. */
  map<Name extends NameOf<T>>(
    this: void,
    name: Name,
    argumentLists: Iterable<Readonly<ArgumentsOf<T, Name>>>,
    options?: PoolCallOptions,
  ): Promise<ResultOf<T, Name>[]>;
  /** Resolves to the job's id once Redis holds it. */
  submit<Name extends NameOf<T>>(
    this: void,
    name: Name,
    ...rest: CallParameters<ArgumentsOf<T, Name>, SubmitOptions>
  ): Promise<string>;
  /** Waits for a submitted job, from any process. `Name` is its function's name. */
  result<Name extends NameOf<T> = NameOf<T>>(
    this: void,
    id: string,
    options?: ResultOptions,
  ): Promise<ResultOf<T, Name>>;
  /** Stops a job, waiting or running. Resolves to `false` if it had already ended. After `true`, its `result` always rejects. */
  cancel(this: void, id: string): Promise<boolean>;
  counts(this: void): Promise<QueueCounts>;
  /** No server starts a job until `resume`, from any process. Running ones go on. */
  pause(this: void): Promise<void>;
  resume(this: void): Promise<void>;
  /** Takes no more calls, waits for the pending ones while a server can run them, and disconnects. */
  close(this: void): Promise<void>;
  /** Disconnects now. What is pending rejects with a `WorkerTerminatedError`; stored jobs stay. */
  terminate(this: void): Promise<void>;
  [Symbol.asyncDispose](): Promise<void>;
}

/** Runs a queue's jobs in a pool. */
export interface QueueServer {
  /** Takes no more jobs, lets the running ones finish, and disconnects. */
  close(this: void): Promise<void>;
  /** Ends now. Its jobs go to another server after `lockDuration`. */
  terminate(this: void): Promise<void>;
  /** Resolves once the server has been closed or terminated. */
  readonly closed: Promise<void>;
  [Symbol.asyncDispose](): Promise<void>;
}
