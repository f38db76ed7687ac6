import { waitForPromise } from '@ember/test-waiters';
import { tracked } from '@glimmer/tracking';
import type { Field, Scope } from '../../../model/types';
import { fingerprint } from '../../../ember/view/fingerprint';
import { Widget } from './widget';

export const KPI = 'kpi_value';

export interface ScopeArguments {
  /** `all` takes every feature that passes the filters, in view or not. */
  scope?: Scope;
}

export const isKpi = (field: Field): boolean =>
  field.property === KPI && Object.keys(field).length === 1;

/** The field that a widget's arguments name; by default the KPI. */
export function fieldIn({
  property = KPI,
  filter,
  delta,
  over,
}: Partial<Field>): Field {
  return {
    property,
    ...(filter !== undefined && { filter }),
    ...(delta && { delta }),
    ...(over && { over }),
  };
}

/** A widget that sends a query to the view after each update, and shows the last answer meanwhile. */
export abstract class AskingWidget<
  Arguments,
  Data,
  Query,
  Answer,
> extends Widget<Arguments & ScopeArguments, Data> {
  /** `undefined` until the first answer; `null` while there is nothing to ask. */
  @tracked protected answer: Answer | null | undefined;
  @tracked private failure: Error | null = null;

  /** The view's revision that the answer is of. */
  @tracked private revision = 0;

  @tracked private answeredQuery = '';

  private asked = '';
  private answered = '';
  private askedCount = 0;
  private answeredCount = 0;

  /** The query as plain data, or `null` if it needs a KPI and there is none. It may throw. */
  protected abstract readonly query: Query | null;
  protected abstract readonly isEmpty: boolean;
  protected abstract ask(query: Query): Promise<Answer>;

  get hasLoaded(): boolean {
    return this.answer !== undefined;
  }

  /** An answer that waits for values can come well after the view's own. */
  get isLoading(): boolean {
    return super.isLoading || this.revision !== this.view.revision;
  }

  get error(): Error | null {
    return super.error ?? this.failure;
  }

  /** Whether the answer on show is to an earlier question. */
  protected get isAsking(): boolean {
    return this.answeredQuery !== fingerprint(this.query);
  }

  get emptyMessage(): string | false {
    if (this.answer === null) return this.words.noKpi;
    return this.isEmpty && this.whyEmpty;
  }

  watch(): void {
    if (this.view.hasData) void this.refresh();
  }

  /** Whether a query about these fields must wait for a KPI to be chosen. */
  protected lacksKpi(...fields: Partial<Field>[]): boolean {
    return !this.view.kpi && fields.some((f) => (f.property ?? KPI) === KPI);
  }

  private async refresh(): Promise<void> {
    const turn = ++this.askedCount;
    const { revision } = this.view;
    let answer: Answer | null = null;
    let failure: Error | null = null;
    let question = '';
    try {
      const { query, view } = this;
      question = fingerprint(query);
      const asked = `${view.id} ${revision} ${question}`;
      if (asked === this.asked) return;
      this.asked = asked;
      if (query) answer = await this.ask(query);
    } catch (error) {
      this.asked = '';
      failure = error as Error;
    }
    await waitForPromise(Promise.resolve());

    // Any answer newer than the one on show is taken: waiting for the very newest would
    // freeze the widget for as long as a slider is dragged.
    if (this.isDestroying || turn < this.answeredCount) return;
    this.answeredCount = turn;
    if (failure?.name === 'ViewDestroyedError') return;
    this.revision = revision;
    this.answeredQuery = question;
    if (failure !== this.failure) this.failure = failure;
    const answered = fingerprint(answer);
    if (answered !== this.answered) this.answer = answer;
    this.answered = answered;
  }
}
