import {
  isDestroying,
  registerDestructor,
  unregisterDestructor,
} from '@ember/destroyable';
import { WorkerTerminatedError } from '../../workers/errors';
import { onAbort, type Cancel } from '../../workers/timing';

export interface OwnerOption {
  /** An Ember destroyable, such as the calling component. The worker ends with it. */
  owner?: object;
}

/**
 * A start that has an owner may be awaited by many tasks, so cancelling one of
 * them must not end its worker.
 */
export function outliveTasks<T>(
  started: Promise<T>,
  { owner }: OwnerOption,
): Promise<T> {
  if (owner) delete (started as { __ec_cancel__?: unknown }).__ec_cancel__;
  return started;
}

/** Joins every reason to end a worker or a pool into one signal. */
export class Lifetime {
  readonly #controller = new AbortController();
  readonly signal = this.#controller.signal;
  readonly #label: string;
  readonly #cleanUps: Cancel[] = [];

  /** It stays in `lifetimes` until it is released. */
  constructor(
    label: string,
    lifetimes: Set<Lifetime>,
    { owner, signal }: OwnerOption & { signal?: AbortSignal },
  ) {
    this.#label = label;
    const abort = (): void => this.#controller.abort(signal?.reason);
    if (signal?.aborted) abort();
    else if (signal) this.#cleanUps.push(onAbort(signal, abort));

    const end = (): void => this.end('ended with its owner');
    if (owner && isDestroying(owner)) end();
    else if (owner) {
      registerDestructor(owner, end);
      this.#cleanUps.push(() => {
        if (!isDestroying(owner)) unregisterDestructor(owner, end);
      });
    }
    lifetimes.add(this);
    this.#cleanUps.push(() => lifetimes.delete(this));
  }

  end(how: string): void {
    this.#controller.abort(new WorkerTerminatedError(`${this.#label} ${how}.`));
  }

  /** Call it once the work is over, so that a long-lived owner keeps no reference to it. */
  readonly release = (): void => {
    for (const cleanUp of this.#cleanUps.splice(0)) cleanUp();
  };
}
