import { checkScope } from '../../addon/model/checks';
import { toError } from '../../addon/model/messages';
import type { Answer, Queries, QueryMessage } from '../../addon/model/protocol';
import type { QueryOptions } from '../../addon/model/types';
import type { Need } from '../need';
import type { Selection } from '../selection';
import type { WholeScope } from '../whole-scope';
import { aggregates } from './aggregates';
import { count, feature, features, firstDrawn, values } from './features';
import { histogram } from './histogram';
import { matches } from './matches';
import { bounds, outline } from './outline';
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
  count,
  features,
  feature,
  firstDrawn,
  matches,
  outline,
  bounds,
  aggregates,
  histogram,
  ranking,
  series,
};

/** A wrong query fails alone. */
export async function answer(
  inView: Selection,
  whole: WholeScope,
  { kind, query }: QueryMessage,
  need: Need,
): Promise<Answer> {
  try {
    const { scope, ignoreFilter } = query as QueryOptions;
    checkScope(scope);
    let selection = inView.without(ignoreFilter);
    let plan = PLANNERS[kind](selection, query as never);
    if (scope === 'all') {
      const read = [...plan.columns, ...(plan.laterColumns ?? [])];
      whole.noteQuery(read, ignoreFilter);
      selection = await whole.widen(selection, read, need);
      plan = PLANNERS[kind](selection, query as never);
    }
    await selection.columns.load(
      { columns: [...selection.columnsRead, ...plan.columns] },
      need,
    );
    return { value: await plan.compute(need) };
  } catch (error) {
    return { error: toError(error) };
  }
}
