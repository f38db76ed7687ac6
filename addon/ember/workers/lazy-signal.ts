import { Signal } from '../signal';
import { soon } from '../soon';

/**
 * Tracks a figure that may change at any time, even during a render. Changes
 * cost nothing while nobody reads it.
 */
export class LazySignal {
  readonly #signal = new Signal();
  #isRead = false;

  track<T>(value: T): T {
    this.#isRead = true;
    return this.#signal.track(value);
  }

  changed(): void {
    if (!this.#isRead) return;
    this.#isRead = false;
    soon(() => this.#signal.announce({}));
  }
}
