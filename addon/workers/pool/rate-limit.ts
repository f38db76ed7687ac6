import type { PoolOptions } from './types';

/** A sliding window: remembers when the last `max` tasks started. */
export class RateLimit {
  readonly #max: number;
  readonly #per: number;
  readonly #starts: number[] = [];
  #oldest = 0;

  constructor({ max, per }: NonNullable<PoolOptions['rateLimit']>) {
    this.#max = Math.floor(max);
    this.#per = per;
  }

  /** Records a start and returns 0, or returns the milliseconds until a start is allowed. */
  take(): number {
    const now = performance.now();
    const oldest = this.#starts[this.#oldest];
    if (oldest !== undefined && oldest + this.#per > now)
      return oldest + this.#per - now;
    this.#starts[this.#oldest] = now;
    this.#oldest = (this.#oldest + 1) % this.#max;
    return 0;
  }
}
