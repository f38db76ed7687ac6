import { Listeners } from '../listeners';
import type { Durations, PoolEvents } from './types';

/** Sums up durations. */
export class Tally {
  #count = 0;
  #max = 0;
  #total = 0;

  get avg(): number {
    return this.#total / (this.#count || 1);
  }

  add(duration: number): void {
    this.#count++;
    this.#total += duration;
    this.#max = Math.max(this.#max, duration);
  }

  read(): Durations {
    return { avg: this.avg, max: this.#max, total: this.#total };
  }
}

type Condition = 'ready' | 'busy' | 'full' | 'idle';

/** A pool's events and running totals. */
export class Reporter {
  readonly listeners = new Listeners();
  readonly counts = { done: 0, failed: 0, cancelled: 0 };
  readonly waitTime = new Tally();
  readonly runTime = new Tally();
  readonly #conditions: Partial<Record<Condition, boolean>> = { idle: true };

  /** Listeners run in a microtask, so none can throw into or re-enter the scheduler. */
  emit<Name extends keyof PoolEvents>(
    name: Name,
    event?: PoolEvents[Name],
  ): void {
    for (const listener of this.listeners.of(name))
      queueMicrotask(() => listener(event));
  }

  /** Emits the event of that name each time that the condition becomes true. */
  note(name: Condition, holds: boolean): void {
    if (holds && !this.#conditions[name]) this.emit(name);
    this.#conditions[name] = holds;
  }
}
