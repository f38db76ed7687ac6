import { askOnce, openChannel, subscribe } from '../../workers/plain/calls';
import { PlainWorker } from '../../workers/plain/plain-worker';
import type {
  MessageOptions,
  OpenOptions,
  PlainChannel,
  SubscribeOptions,
} from '../../workers/plain/types';
import { outliveTasks, type Lifetime, type OwnerOption } from './lifetime';
import { refusal } from './refusal';
import type { Start, Supervisor } from './supervisor';
import {
  MESSAGE_KEYS,
  OPEN_KEYS,
  SUBSCRIBE_KEYS,
} from '../../workers/option-keys';
import { warnOfUnknownKeys } from '../../workers/unknown-keys';

/** The service's methods for workers that use `postMessage` directly. */
export class PlainWorkers {
  readonly #supervisor: Supervisor;
  /** Oldest first. */
  readonly #running = new Map<Lifetime, { name: string; callback?: unknown }>();

  constructor(supervisor: Supervisor) {
    this.#supervisor = supervisor;
  }

  postMessage(
    name: string,
    data: unknown,
    options: MessageOptions & OwnerOption,
  ): Promise<unknown> {
    warnOfUnknownKeys(
      options,
      { ...MESSAGE_KEYS, owner: 1 },
      'the options of postMessage',
    );
    return this.#start<unknown>(name, options, (worker, { hooks, signal }) =>
      askOnce(worker, hooks, data, { ...options, signal }),
    );
  }

  on(
    name: string,
    callback: (data: never) => void,
    options: SubscribeOptions & OwnerOption,
  ): Promise<void> {
    if (typeof callback !== 'function')
      return refusal(new TypeError(`on("${name}") needs a callback.`));
    warnOfUnknownKeys(
      options,
      { ...SUBSCRIBE_KEYS, owner: 1 },
      'the options of on',
    );
    return this.#start<void>(
      name,
      options,
      (worker, { hooks, signal }) =>
        outliveTasks(
          subscribe(worker, hooks, callback, { ...options, signal }),
          options,
        ),
      callback,
    );
  }

  off(name: string, callback?: (data: never) => void): Promise<void> {
    const matches = [...this.#running].filter(
      ([, worker]) =>
        worker.name === name && (!callback || worker.callback === callback),
    );
    if (matches.length === 0) {
      const which = callback ? ' with that callback' : '';
      return refusal(new Error(`No worker "${name}" is running${which}.`));
    }
    for (const [lifetime] of callback ? matches.slice(0, 1) : matches)
      lifetime.end('was turned off');
    return Promise.resolve();
  }

  open(
    name: string,
    options: OpenOptions & OwnerOption,
  ): Promise<PlainChannel> {
    warnOfUnknownKeys(
      options,
      { ...OPEN_KEYS, owner: 1 },
      'the options of open',
    );
    return this.#start(name, options, (worker, { hooks, signal }) =>
      outliveTasks(openChannel(worker, hooks, { ...options, signal }), options),
    );
  }

  #start<T>(
    name: string,
    options: OpenOptions & OwnerOption,
    begin: (worker: PlainWorker<T>, start: Start) => Promise<T>,
    callback?: unknown,
  ): Promise<T> {
    return this.#supervisor.start(name, options, (start) => {
      const { launcher, hooks, lifetime } = start;
      const worker = new PlainWorker<T>(launcher, hooks);
      this.#running.set(lifetime, { name, callback });
      worker.life.finally(() => {
        this.#running.delete(lifetime);
        lifetime.release();
      });
      return begin(worker, start);
    });
  }
}
