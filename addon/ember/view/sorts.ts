import { tracked } from '@glimmer/tracking';
import type { Sort } from './state-text';
import type { TrackedView } from './view';

/** The orders that people chose in a view's tables, by each table's key. A saved state carries them. */
class Sorts {
  @tracked byKey: Record<string, Sort> = {};
  readonly listeners = new Set<() => void>();

  choose(key: string, sort: Sort | undefined): void {
    const others = { ...this.byKey };
    delete others[key];
    this.byKey = sort ? { ...others, [key]: sort } : others;
    for (const listener of this.listeners) listener();
  }
}

const byView = new WeakMap<TrackedView, Sorts>();

export function sortsOf(view: TrackedView): Sorts {
  if (!byView.has(view)) byView.set(view, new Sorts());
  return byView.get(view)!;
}
