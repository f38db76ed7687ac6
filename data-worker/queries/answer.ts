import { toError } from '../../addon/data-view/shared/messages';
import type {
  Answer,
  Queries,
  QueryMessage,
} from '../../addon/data-view/shared/protocol';
import type { Need } from '../need';
import type { Selection } from '../selection';
import { aggregates } from './aggregates';
import { feature, features, firstDrawn, values } from './features';
import { histogram } from './histogram';
import { outline } from './outline';
import type { QueryPlan } from './plan';
import { ranking } from './ranking';
import { series } from './series';

type Planners = {
  [Kind in keyof Queries]: (
    selection: Selection,
    query: Queries[Kind][0],
  ) => QueryPlan<Queries[Kind][1]>;
};

const PLANNERS: Planners = {
  values,
  features,
  feature,
  firstDrawn,
  outline,
  aggregates,
  histogram,
  ranking,
  series,
};

/** A wrong query fails alone. */
export async function answer(
  selection: Selection,
  { kind, query }: QueryMessage,
  need: Need,
): Promise<Answer> {
  try {
    const { columns, compute } = PLANNERS[kind](selection, query as never);
    await selection.columns.load(
      { columns: [...selection.columnsRead, ...columns] },
      need,
    );
    return { value: await compute(need) };
  } catch (error) {
    return { error: toError(error) };
  }
}
