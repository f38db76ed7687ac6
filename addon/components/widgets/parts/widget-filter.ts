import type { Condition, Field } from '../../../model/types';
import { fingerprint } from '../../../ember/view/fingerprint';
import { soon } from '../../../ember/soon';
import type { TrackedView } from '../../../ember/view/view';
import { filterKeysOf } from './filter-keys';
import { meaningOf } from './meaning';
import type { WidgetArguments, WidgetPart } from './widget';

export interface FilterArguments {
  /** The key of this widget's filter. Name it to read or set the selection. */
  key?: string;
}

interface Filtering {
  readonly args: WidgetArguments & FilterArguments;
  readonly view: TrackedView;
  readonly isDestroying: boolean;
  /** The field that the selection tests. */
  readonly field: Field;
}

/** A widget's selection, which is nothing but the view's filter under the widget's key. */
export class WidgetFilter implements WidgetPart {
  private held?: { view: TrackedView; key: string; identity: string };

  /** What the field measured when it was last seen, and the selection at that time. */
  private seen?: { measure: string; selection: string };

  constructor(private readonly widget: Filtering) {}

  get key(): string {
    const { args, view, field } = this.widget;
    return args.key ?? filterKeysOf(view).claim(this, field.property);
  }

  get conditions(): readonly Condition[] {
    return conditionsUnder(this.widget.view, this.key) ?? [];
  }

  clear = (): void => this.set([]);

  watch(): void {
    const { view, field } = this.widget;
    const { key } = this;
    const identity = fingerprint([view.id, key, field]);
    if (identity !== this.held?.identity) {
      this.dropSelection();
      this.seen = undefined;
    }
    this.held = { view, key, identity };
    if (view.hasData) this.followMeasure();
  }

  release(): void {
    filterKeysOf(this.widget.view).giveUp(this);
    this.dropSelection();
  }

  set(tests: Pick<Condition, 'op' | 'value'>[]): void {
    const conditions = tests.map((test) => ({ ...this.widget.field, ...test }));
    if (fingerprint(conditions) === fingerprint(this.conditions)) return;
    this.widget.args.host.pickFilter(conditions, this.key);
  }

  /** A range of one measure means nothing for another. A selection that came with the new measure is kept. */
  private followMeasure(): void {
    const before = this.seen;
    const measure = meaningOf(this.widget.view, this.widget.field);
    const selection = fingerprint(this.conditions);
    this.seen = { measure, selection };
    if (before?.selection !== selection || before.measure === measure) return;
    soon(() => {
      if (
        !this.widget.isDestroying &&
        fingerprint(this.conditions) === selection
      )
        this.clear();
    });
  }

  /** Drops a selection that this widget can no longer show, unless the app replaces it first. */
  private dropSelection(): void {
    if (!this.held) return;
    const { view, key } = this.held;
    const stale = conditionsUnder(view, key);
    soon(() => {
      const isStillThere =
        fingerprint(stale) === fingerprint(view.filters[key]);
      if (stale && isStillThere && !view.isDestroyed) view.setFilter([], key);
    });
  }
}

function conditionsUnder(
  { filters }: TrackedView,
  key: string,
): readonly Condition[] | undefined {
  return Object.hasOwn(filters, key) ? filters[key] : undefined;
}
