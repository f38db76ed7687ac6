import { waitForPromise } from '@ember/test-waiters';
import { tracked } from '@glimmer/tracking';
import type { Answer as Found, ViewQueries } from '../../../data-view/queries';
import type { Subject } from '../../../data-view/readings';
import type { Scope } from '../../../model/types';
import { soon } from '../../../ember/soon';
import { fingerprint } from '../../../ember/view/fingerprint';
import type { TrackedView } from '../../../ember/view/view';

export interface ScopeArguments {
  /** `all` takes every feature that passes the filters, in view or not. */
  scope?: Scope;
}

interface Asking<Query, Answer> {
  readonly args: object;
  readonly view: TrackedView;
  readonly isDestroying: boolean;
  /** The query as plain data, or `null` if it needs a KPI and there is none. It may throw. */
  readonly query: Query | null;
  ask(query: Query, view: ViewQueries): Promise<Answer>;
}

/** Sends a widget's query to the view after each update, and holds the last answer meanwhile. */
export class Asker<Query, Answer> {
  /** `undefined` until the first answer; `null` while there is nothing to ask. */
  @tracked answer: Answer | null | undefined;
  @tracked failure: Error | null = null;

  /** What the answer is of. It changes with the answer, so that a figure and its words travel together. */
  @tracked subject: Subject | null = null;
  @tracked isPartial = false;

  /** The widget's arguments when it asked. */
  private args?: object;

  /** The view's revision that the answer is of. */
  @tracked private revision = 0;

  @tracked private answeredQuery = '';

  private asked = '';
  private answered = '';
  private askedCount = 0;
  private answeredCount = 0;

  constructor(private readonly widget: Asking<Query, Answer>) {}

  /** An answer that waits for values can come well after the view's own. */
  get isBehind(): boolean {
    return this.revision !== this.widget.view.revision;
  }

  /** Whether the answer on show is to an earlier question. */
  get isAsking(): boolean {
    return this.answeredQuery !== fingerprint(this.widget.query);
  }

  /** Whether the view has moved on from the answer on show. */
  private get isOutdated(): boolean {
    return this.widget.view.isLoading || this.isBehind;
  }

  /** The arguments that the answer on show is to, while another is awaited. An app's title may follow the KPI, though the query does not. */
  get earlierArgs(): object | undefined {
    try {
      return this.isOutdated || this.isAsking ? this.args : undefined;
    } catch {
      // `refresh` reports a wrong argument.
      return this.args;
    }
  }

  /** Takes new words for the same answer. A `@kpi` that came with them applies just after the render, so this waits to see. */
  private reword(args: object): void {
    soon(() =>
      soon(() => {
        if (!this.widget.isDestroying && !this.earlierArgs) this.args = args;
      }),
    );
  }

  async refresh(): Promise<void> {
    const turn = ++this.askedCount;
    const { widget } = this;
    const { revision } = widget.view;
    const args = { ...widget.args };
    let found: Found<Answer | null> = {
      value: null,
      subject: null,
      isPartial: false,
    };
    let failure: Error | null = null;
    let question = '';
    try {
      const { query, view } = widget;
      question = fingerprint(query);
      const asked = `${view.id} ${revision} ${question}`;
      if (asked === this.asked) return this.reword(args);
      this.asked = asked;
      if (query)
        found = await view.getAnswer((asked) => widget.ask(query, asked));
    } catch (error) {
      this.asked = '';
      failure = error as Error;
    }
    await waitForPromise(Promise.resolve());

    // Any answer newer than the one on show is taken: waiting for the very newest would
    // freeze the widget for as long as a slider is dragged.
    if (widget.isDestroying || turn < this.answeredCount) return;
    this.answeredCount = turn;
    if (failure?.name === 'ViewDestroyedError') return;
    this.revision = revision;
    if (question !== this.answeredQuery) this.answeredQuery = question;
    if (failure !== this.failure) this.failure = failure;
    this.args = args;
    if (found.subject !== this.subject) this.subject = found.subject;
    if (found.isPartial !== this.isPartial) this.isPartial = found.isPartial;
    const answered = fingerprint(found.value);
    if (answered !== this.answered) this.answer = found.value;
    this.answered = answered;
  }
}
