import { isDestroying } from '@ember/destroyable';
import { getOwner } from '@ember/owner';
import Service from '@ember/service';
import type { OwnerOption } from '../ember/workers/lifetime';
import { PlainWorkers } from '../ember/workers/plain-workers';
import { Supervisor } from '../ember/workers/supervisor';
import { TypedWorkers } from '../ember/workers/typed-workers';
import { WorkerLoadError, WorkerTerminatedError } from '../workers/errors';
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

/** Starts web workers by name, and ends them with their owner or the app. */
export default class WorkerService extends Service {
  /** Where scripts are served, in place of where the build put them. Read at each call. */
  declare webWorkersPath?: string;

  /** Whether workers exist here. In FastBoot they do not. */
  isEnabled = typeof Worker === 'function';

  readonly #factories = new Map<string, () => Worker>();
  readonly #supervisor = new Supervisor({
    obstacle: () => this.#obstacle(),
    launcherFor: (source, options) => this.#launcher(source, options),
  });
  readonly #plain = new PlainWorkers(this.#supervisor);
  readonly #typed = new TypedWorkers(this.#supervisor);

  /** @internal The name of each worker that is alive. */
  readonly activeNames: string[] = this.#supervisor.activeNames;

  /** How many of the workers that this service started are alive. Tracked. */
  get activeCount(): number {
    return this.#supervisor.activeCount;
  }

  /** Starts a plain worker, posts `data`, and ends it on its first reply. */
  postMessage<Reply = unknown>(
    name: string,
    data?: unknown,
    options: MessageOptions & OwnerOption = {},
  ): Promise<Reply> {
    return this.#plain.postMessage(name, data, options) as Promise<Reply>;
  }

  /** Starts a plain worker and hands its messages to `callback`. Resolves when it is ready. */
  on<Data>(
    name: string,
    callback: (data: Data) => void,
    options: SubscribeOptions & OwnerOption = {},
  ): Promise<void> {
    return this.#plain.on(name, callback, options);
  }

  /** Ends the oldest worker with that name and callback, or every plain worker of that name. */
  off(name: string, callback?: (data: never) => void): Promise<void> {
    return this.#plain.off(name, callback);
  }

  /** Starts a plain worker that answers any number of messages. */
  open(
    name: string,
    options: OpenOptions & OwnerOption = {},
  ): Promise<PlainChannel> {
    return this.#plain.open(name, options);
  }

  /** Starts a worker that calls `expose`. `T` is the type that `expose` returns. */
  spawn<T = AnyWorker>(
    source: WorkerSource,
    options: SpawnOptions & OwnerOption = {},
  ): Promise<WorkerHandle<T>> {
    return this.#typed.spawn<T>(source, options);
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
    return this.#typed.pool(source as WorkerSource | null | undefined, options);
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
    return this.#typed.run(fn, args as unknown[], options);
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
    if (promise) this.#supervisor.end(promise, 'was terminated');
    else this.#supervisor.endAll('was terminated');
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
    this.#supervisor.endAll('ended with the app');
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
}

declare module '@ember/service' {
  interface Registry {
    worker: WorkerService;
  }
}
