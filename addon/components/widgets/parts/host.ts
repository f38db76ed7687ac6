import type { AnyCondition, Field } from '../../../model/types';
import type { TrackedView } from '../../../ember/view/view';
import type { AllWords } from './words';

/** What `<VectorDataView>` hands to each of its widgets. */
export interface WidgetHost {
  readonly view: TrackedView;
  readonly locale: string | undefined;
  readonly words: AllWords;
  /** The card that says what holds for the whole view, so that the others need not. */
  readonly firstCard: object | undefined;
  /** Returns what takes the card away again. */
  addCard(card: object): () => void;
  /** Applies and reports a person's choice of KPI. */
  pickKpi(field: Field): void;
  /** Applies and reports a person's selection. */
  pickFilter(conditions: readonly AnyCondition[], key: string): void;
}
