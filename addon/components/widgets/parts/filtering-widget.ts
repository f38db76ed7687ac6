import type { Condition, Field } from '../../../model/types';
import { fingerprint } from '../../../ember/view/fingerprint';
import { soon } from '../../../ember/soon';
import type { TrackedView } from '../../../ember/view/view';
import { AskingWidget } from './asking-widget';
import { filterKeysOf } from './filter-keys';
import { meaningOf } from './meaning';

export interface FilterArguments {
  /** The key of this widget's filter. Name it to read or set the selection. */
  key?: string;
}

/** A widget whose selection is nothing but the view's filter under the widget's key. */
export abstract class FilteringWidget<
  Arguments,
  Data,
  Query,
  Answer,
> extends AskingWidget<Arguments & FilterArguments, Data, Query, Answer> {
  /** The field that the selection tests. */
  protected abstract readonly field: Field;

  private held?: { view: TrackedView; key: string; identity: string };

  /** What the field measured when it was last seen, and the selection at that time. */
  private seen?: { measure: string; selection: string };

  protected get key(): string {
    return (
      this.given.key ?? filterKeysOf(this.view).claim(this, this.field.property)
    );
  }

  protected get conditions(): readonly Condition[] {
    return conditionsUnder(this.view, this.key) ?? [];
  }

  clear = (): void => this.filterBy([]);

  watch(): void {
    const { view, key } = this;
    const identity = fingerprint([view.id, key, this.field]);
    if (identity !== this.held?.identity) {
      this.release();
      this.seen = undefined;
    }
    this.held = { view, key, identity };
    if (view.hasData) this.followMeasure();
    super.watch();
  }

  willDestroy(): void {
    super.willDestroy();
    filterKeysOf(this.view).giveUp(this);
    this.release();
  }

  protected filterBy(tests: Pick<Condition, 'op' | 'value'>[]): void {
    const conditions = tests.map((test) => ({ ...this.field, ...test }));
    if (fingerprint(conditions) === fingerprint(this.conditions)) return;
    this.given.host.pickFilter(conditions, this.key);
  }

  /** A range of one measure means nothing for another. A selection that came with the new measure is kept. */
  private followMeasure(): void {
    const before = this.seen;
    const measure = meaningOf(this.view, this.field);
    const selection = fingerprint(this.conditions);
    this.seen = { measure, selection };
    if (before?.selection !== selection || before.measure === measure) return;
    soon(() => {
      if (!this.isDestroying && fingerprint(this.conditions) === selection)
        this.clear();
    });
  }

  /** Drops a selection that this widget can no longer show, unless the app replaces it first. */
  private release(): void {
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
