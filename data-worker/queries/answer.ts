import { checkScope } from '../../addon/model/checks';
import type { ColumnName } from '../../addon/model/column-name';
import { toError } from '../../addon/model/messages';
import type { Answer, Queries, QueryMessage } from '../../addon/model/protocol';
import type { QueryOptions } from '../../addon/model/types';
import { columnsOfPlan } from '../group/plan';
import type { Need } from '../need';
import type { Selection } from '../selection/selection';
import type { WholeScope } from '../selection/whole-scope';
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

const columnsRead = (plan: QueryPlan<unknown>): ColumnName[] =>
  'group' in plan ? columnsOfPlan(plan.group) : plan.columns;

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
    let isPartial = false;
    if (scope === 'all') {
      const later = 'group' in plan ? [] : (plan.laterColumns ?? []);
      const read = [...columnsRead(plan), ...later];
      whole.noteQuery(read, ignoreFilter);
      isPartial = whole.isPartial(selection, read);
      selection = await whole.widen(selection, read, need);
      plan = PLANNERS[kind](selection, query as never);
    }
    const { columns, subset } = selection;
    if ('group' in plan) subset.expect(plan.group);
    await columns.load(
      { columns: [...selection.columnsRead, ...columnsRead(plan)] },
      need,
    );
    return {
      isPartial,
      value:
        'group' in plan
          ? plan.toAnswer(subset.group(plan.group))
          : await plan.compute(need),
    };
  } catch (error) {
    return { error: toError(error) };
  }
}
