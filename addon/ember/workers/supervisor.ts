import { buildWaiter } from '@ember/test-waiters';
import type { Hooks } from '../../workers/hooks';
import type { SpawnOptions, WorkerSource } from '../../workers/types';
import type { Launcher } from '../../workers/wire/endpoint';
import { LazySignal } from './lazy-signal';
import { Lifetime, type OwnerOption } from './lifetime';
import { refusal } from './refusal';

/** What the supervisor asks of the app, at each start. */
export interface Environment {
  /** Why no worker can start now, if there is a reason. */
  obstacle(): Error | undefined;
  launcherFor(source: WorkerSource, options: SpawnOptions): Launcher;
}

/** What starting a worker needs. `signal` also aborts when the owner or the app is destroyed. */
export interface Start {
  launcher: Launcher;
  hooks: Hooks;
  lifetime: Lifetime;
  signal: AbortSignal;
}

const waiter = buildWaiter('ember-vector-data-view:worker');

/** Counts an app's workers of both kinds, makes tests wait for them, and ends them. */
export class Supervisor {
  readonly environment: Environment;
  /** The name of each worker that is alive. */
  readonly activeNames: string[] = [];
  readonly #activity = new LazySignal();
  readonly #lifetimes = new Set<Lifetime>();
  readonly #lifetimeOf = new WeakMap<Promise<unknown>, Lifetime>();

  constructor(environment: Environment) {
    this.environment = environment;
  }

  /** Tracked. */
  get activeCount(): number {
    return this.#activity.track(this.activeNames.length);
  }

  /** The caller must release the `lifetime` once its workers have ended. */
  prepare(source: WorkerSource, options: SpawnOptions & OwnerOption): Start {
    const launcher = this.environment.launcherFor(source, options);
    const { label } = launcher;
    const lifetime = new Lifetime(label, this.#lifetimes, options);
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
    return { launcher, hooks, lifetime, signal: lifetime.signal };
  }

  /**
   * Runs `begin`, and turns a throw into a rejection. Its promise is returned
   * unwrapped, so that cancelling an ember-concurrency task can still stop it.
   */
  start<T>(
    source: WorkerSource,
    options: SpawnOptions & OwnerOption,
    begin: (start: Start) => Promise<T>,
  ): Promise<T> {
    const obstacle = this.environment.obstacle();
    if (obstacle) return refusal(obstacle);
    try {
      const start = this.prepare(source, options);
      const promise = begin(start);
      this.#lifetimeOf.set(promise, start.lifetime);
      return promise;
    } catch (error) {
      return refusal(error);
    }
  }

  /** Ends the worker behind a promise that `start` returned. */
  end(promise: Promise<unknown>, how: string): void {
    this.#lifetimeOf.get(promise)?.end(how);
  }

  endAll(how: string): void {
    for (const lifetime of [...this.#lifetimes]) lifetime.end(how);
  }
}
