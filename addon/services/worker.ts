import { isDestroying } from '@ember/destroyable';
import { getOwner } from '@ember/owner';
import Service from '@ember/service';
import { buildWaiter } from '@ember/test-waiters';
import { Lease, type OwnerOption } from '../tracked/worker-lease';
import {
  refusal,
  refusingPool,
  runAlone,
  trackedPool,
} from '../tracked/worker-pool';
import { LazySignal } from '../tracked/worker-signal';
import { WorkerLoadError, WorkerTerminatedError } from '../workers/errors';
import { spawnWith } from '../workers/handle';
import type { Hooks } from '../workers/hooks';
import { NO_SCRIPT } from '../workers/inline';
import { askOnce, openChannel, subscribe } from '../workers/plain/calls';
import { PlainWorker } from '../workers/plain/plain-worker';
import { scriptLocation } from '../workers/plain/script-location';
import type {
  MessageOptions,
  OpenOptions,
  PlainChannel,
  SubscribeOptions,
} from '../workers/plain/types';
import type { Pool, PoolOptions } from '../workers/pool/types';
import { launcherFor } from '../workers/start/launcher';
import type {
  AnyFunction,
  AnyWorker,
  CallOptions,
  CallParameters,
  SpawnOptions,
  WorkerHandle,
  WorkerSource,
} from '../workers/types';
import type { Launcher } from '../workers/wire/endpoint';

interface AppConfig {
  rootURL?: string;
  'ember-vector-data-view'?: { webWorkersPath?: string };
}

/** What starting a worker needs. Its `signal` stands for the owner and the app too. */
interface Start {
  launcher: Launcher;
  hooks: Hooks;
  lease: Lease;
  signal: AbortSignal;
}

const waiter = buildWaiter('ember-vector-data-view:worker');

/** Starts web workers by name, and ends them with their owner or the app. */
export default class WorkerService extends Service {
  /** Where scripts are served, in place of where the build put them. Read at each call. */
  declare webWorkersPath?: string;

  /** Whether workers exist here. In FastBoot they do not. */
  isEnabled = typeof Worker === 'function';

  /** @internal The name of each worker that is alive. */
  readonly activeNames: string[] = [];

  readonly #activity = new LazySignal();
  readonly #factories = new Map<string, () => Worker>();
  readonly #leases = new Set<Lease>();
  readonly #leaseOf = new WeakMap<Promise<unknown>, Lease>();
  /** Oldest first. */
  readonly #plain = new Map<Lease, { name: string; callback?: unknown }>();

  /** How many of the workers that this service started are alive. Tracked. */
  get activeCount(): number {
    return this.#activity.track(this.activeNames.length);
  }

  /** Starts a plain worker, posts `data`, and ends it on its first reply. */
  postMessage<Reply = unknown>(
    name: string,
    data?: unknown,
    options: MessageOptions & OwnerOption = {},
  ): Promise<Reply> {
    return this.#startPlain<unknown>(
      name,
      options,
      (worker, { hooks, signal }) =>
        askOnce(worker, hooks, data, { ...options, signal }),
    ) as Promise<Reply>;
  }

  /** Starts a plain worker and hands its messages to `callback`. Resolves when it is ready. */
  on<Data>(
    name: string,
    callback: (data: Data) => void,
    options: SubscribeOptions & OwnerOption = {},
  ): Promise<void> {
    if (typeof callback !== 'function')
      return refusal(new TypeError(`on("${name}") needs a callback.`));
    return this.#startPlain<void>(
      name,
      options,
      (worker, { hooks, signal }) =>
        subscribe(worker, hooks, callback, { ...options, signal }),
      callback,
    );
  }

  /** Ends the oldest worker with that name and callback, or every plain worker of that name. */
  off(name: string, callback?: (data: never) => void): Promise<void> {
    const matches = [...this.#plain].filter(
      ([, plain]) =>
        plain.name === name && (!callback || plain.callback === callback),
    );
    if (matches.length === 0) {
      const which = callback ? ' with that callback' : '';
      return refusal(new Error(`No worker "${name}" is running${which}.`));
    }
    for (const [lease] of callback ? matches.slice(0, 1) : matches)
      lease.end('was turned off');
    return Promise.resolve();
  }

  /** Starts a plain worker that answers any number of messages. */
  open(
    name: string,
    options: OpenOptions & OwnerOption = {},
  ): Promise<PlainChannel> {
    return this.#startPlain(name, options, (worker, { hooks, signal }) =>
      openChannel(worker, hooks, { ...options, signal }),
    );
  }

  /** Starts a worker that calls `expose`. `T` is the type that `expose` returns. */
  spawn<T = AnyWorker>(
    source: WorkerSource,
    options: SpawnOptions & OwnerOption = {},
  ): Promise<WorkerHandle<T>> {
    return this.#start(source, options, ({ launcher, hooks, ...start }) => {
      let isAlive = false;
      const onWorkers: Hooks['onWorkers'] = (change) => {
        hooks.onWorkers?.(change);
        isAlive = change > 0;
        if (!isAlive) start.lease.release();
      };
      const handle = spawnWith<T>(
        launcher,
        { ...options, signal: start.signal },
        { ...hooks, onWorkers },
      );
      if (!isAlive) start.lease.release();
      return handle;
    });
  }

  /** Makes a pool of such workers. With no name it runs only inline functions. */
  pool<T = AnyWorker>(
    source?: WorkerSource | null,
    options?: PoolOptions & OwnerOption,
  ): Pool<T>;
  pool(options: PoolOptions & OwnerOption): Pool;
  pool(source?: unknown, options: PoolOptions & OwnerOption = {}): Pool {
    if (source?.constructor === Object && !Object.hasOwn(source, 'source'))
      return this.pool(null, source);
    const obstacle = this.#obstacle();
    if (obstacle) return refusingPool(obstacle);

    const { launcher, hooks, lease, signal } = this.#prepare(
      (source ?? NO_SCRIPT) as WorkerSource,
      options,
    );
    try {
      const pool = trackedPool<AnyWorker>(
        launcher,
        { ...options, signal },
        hooks,
      );
      void pool.closed.then(lease.release);
      return pool;
    } catch (error) {
      lease.release();
      throw error;
    }
  }

  /** Runs a function that uses nothing from the scope around it, on a worker of its own. */
  run<Fn extends AnyFunction>(
    fn: Fn,
    ...rest: CallParameters<Parameters<Fn>, CallOptions & OwnerOption>
  ): Promise<Awaited<ReturnType<Fn>>>;
  run(
    fn: AnyFunction,
    args: readonly unknown[] = [],
    options: CallOptions & OwnerOption = {},
  ): Promise<unknown> {
    return this.#start(
      NO_SCRIPT,
      options,
      ({ launcher, hooks, lease, signal }) =>
        runAlone(launcher, hooks, lease.release, fn, args as unknown[], {
          ...options,
          signal,
        }),
    );
  }

  /** Lets the app's bundler own a worker. Every method that takes the name then uses `factory`. */
  register(name: string, factory: () => Worker): void {
    if (typeof factory !== 'function')
      throw new TypeError(
        `register("${name}") needs a function that makes a Worker.`,
      );
    this.#factories.set(name, factory);
  }

  /** Ends the worker behind a promise from this service or, with none, all its workers and pools. */
  terminate(promise?: Promise<unknown>): void {
    const leases = promise ? [this.#leaseOf.get(promise)] : [...this.#leases];
    for (const lease of leases) lease?.end('was terminated');
  }

  /** @internal What a name stands for: a registered factory, or a URL. */
  sourceFor(name: string): string | (() => Worker) {
    if (!name)
      throw new TypeError('Give the name of a worker, such as "echo".');
    const { rootURL, 'ember-vector-data-view': own } = this.#config();
    return (
      this.#factories.get(name) ??
      scriptLocation(name, rootURL, this.webWorkersPath ?? own?.webWorkersPath)
    );
  }

  override willDestroy(): void {
    super.willDestroy();
    for (const lease of [...this.#leases]) lease.end('ended with the app');
  }

  #config(): AppConfig {
    return (getOwner(this)?.factoryFor('config:environment')?.class ??
      {}) as AppConfig;
  }

  #obstacle(): Error | undefined {
    if (isDestroying(this))
      return new WorkerTerminatedError('The app has been destroyed.');
    if (!this.isEnabled)
      return new WorkerLoadError(
        'There are no web workers here, as in FastBoot. Check worker.isEnabled first.',
      );
  }

  #launcher(source: WorkerSource, options: SpawnOptions): Launcher {
    if (!source || typeof source === 'string')
      return launcherFor(this.sourceFor(source), { name: source, ...options });
    const runtime = scriptLocation('runtime', this.#config().rootURL);
    const url = JSON.stringify(new URL(runtime, document.baseURI));
    return launcherFor(source, options, `importScripts(${url})`);
  }

  #prepare(source: WorkerSource, options: SpawnOptions & OwnerOption): Start {
    const launcher = this.#launcher(source, options);
    const { label } = launcher;
    const lease = new Lease(label, this.#leases, options);
    const names = this.activeNames;
    const hooks: Hooks = {
      onWorkers: (change) => {
        if (change > 0) names.push(label);
        else names.splice(names.indexOf(label), 1);
        this.#activity.changed();
      },
      onWait() {
        const token = waiter.beginAsync(undefined, label);
        return () => waiter.endAsync(token);
      },
    };
    return { launcher, hooks, lease, signal: lease.signal };
  }

  /** Returns `begin`'s very promise, which a cancelled task can stop. */
  #start<T>(
    source: WorkerSource,
    options: SpawnOptions & OwnerOption,
    begin: (start: Start) => Promise<T>,
  ): Promise<T> {
    const obstacle = this.#obstacle();
    if (obstacle) return refusal(obstacle);
    try {
      const start = this.#prepare(source, options);
      const promise = begin(start);
      this.#leaseOf.set(promise, start.lease);
      return promise;
    } catch (error) {
      return refusal(error);
    }
  }

  #startPlain<T>(
    name: string,
    options: OpenOptions & OwnerOption,
    begin: (worker: PlainWorker<T>, start: Start) => Promise<T>,
    callback?: unknown,
  ): Promise<T> {
    return this.#start(name, options, (start) => {
      const { launcher, hooks, lease } = start;
      const worker = new PlainWorker<T>(launcher, hooks);
      this.#plain.set(lease, { name, callback });
      worker.life.finally(() => {
        this.#plain.delete(lease);
        lease.release();
      });
      return begin(worker, start);
    });
  }
}

declare module '@ember/service' {
  interface Registry {
    worker: WorkerService;
  }
}
