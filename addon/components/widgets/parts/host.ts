import type { AnyCondition, Field } from '../../../model/types';
import type { Subject } from '../../../data-view/readings';
import type { TrackedView } from '../../../ember/view/view';
import type { AllWords } from './words';

/** All that goes into naming and writing a figure. */
export interface Wording {
  /** What the figure is an answer to. For a control, it is the view as it is now. */
  readonly view: Subject | TrackedView;
  readonly locale: string | undefined;
  readonly words: AllWords;
  /** Display names by level or property. */
  readonly labels: Readonly<Record<string, string>> | undefined;
}

/** What `<VectorDataView>` hands to each of its widgets. */
export interface WidgetHost extends Wording {
  readonly view: TrackedView;
  /** The card that says what holds for the whole view, so that the others need not. */
  readonly firstCard: object | undefined;
  /** Returns what takes the card away again. */
  addCard(card: object): () => void;
  /** Applies and reports a person's choice of KPI. */
  pickKpi(field: Field): void;
  /** Applies and reports a person's selection. */
  pickFilter(conditions: readonly AnyCondition[], key: string): void;
}
