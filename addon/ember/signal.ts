// Compiled decorators import this, but too late for ember-auto-import to see it.
import 'decorator-transforms/runtime';
import { tracked } from '@glimmer/tracking';

/** Tracks a value that is kept elsewhere, so that it can change first and be announced later. */
export class Signal {
  @tracked private tag: undefined;
  private announced: unknown;

  /** Makes the running computation depend on this signal. */
  track<T>(value: T): T {
    void this.tag;
    return value;
  }

  /** Invalidates what depends on it, unless this value has been announced already. */
  announce(value: unknown): void {
    if (value === this.announced) return;
    this.announced = value;
    this.tag = undefined;
  }
}
