import type { Condition, Field } from '../../../data-view/shared/types';
import type { TrackedView } from '../../../tracked-view/view';
import type { Words } from './words';

/** What `<VectorDataView>` hands to each of its widgets. */
export interface WidgetHost {
  readonly view: TrackedView;
  readonly locale: string | undefined;
  readonly words: Words;
  /** Applies and reports a person's choice of KPI. */
  pickKpi(field: Field): void;
  /** Applies and reports a person's selection. */
  pickFilter(conditions: readonly Condition[], key: string): void;
}
