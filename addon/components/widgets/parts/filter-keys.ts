import type { TrackedView } from '../../../ember/view/view';
import { Signal } from '../../../ember/signal';
import { soon } from '../../../ember/soon';

const PREFIX = 'widget:';

/** Which widget of a view holds which key, of a filter or of a sort. */
class FilterKeys {
  private claims = new Map<object, { base: string; key: string }>();
  private signal = new Signal();

  constructor(private readonly view: TrackedView) {}

  /** The keys of selections whose widget is not there, as after an old link. Tracked. */
  get unclaimed(): string[] {
    const taken = this.signal.track(this.taken);
    return Object.keys(this.view.filters).filter(
      (key) => key.startsWith(PREFIX) && !taken.includes(key),
    );
  }

  /** A key that no other widget has, and that is the same on the next visit, so that a saved state finds its widget. */
  claim(widget: object, base: string): string {
    if (this.claims.get(widget)?.base !== base) {
      const { taken } = this;
      let key = PREFIX + base;
      for (let n = 2; taken.includes(key); n++) key = `${PREFIX}${base}:${n}`;
      this.claims.set(widget, { base, key });
      this.announce();
    }
    return this.claims.get(widget)!.key;
  }

  giveUp(widget: object): void {
    if (this.claims.delete(widget)) this.announce();
  }

  private get taken(): string[] {
    return [...this.claims.values()].map(({ key }) => key);
  }

  // Keys are claimed during a render.
  private announce(): void {
    soon(() => this.signal.announce(String(this.taken)));
  }
}

const byView = new WeakMap<TrackedView, FilterKeys>();

export function filterKeysOf(view: TrackedView): FilterKeys {
  if (!byView.has(view)) byView.set(view, new FilterKeys(view));
  return byView.get(view)!;
}
