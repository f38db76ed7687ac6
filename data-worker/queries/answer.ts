import { toError } from '../../addon/data-view/shared/messages';
import type {
  Answer,
  Queries,
  QueryMessage,
} from '../../addon/data-view/shared/protocol';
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

/** `selectionLoaded` resolves once the selection can be read. A wrong query fails alone. */
export async function answer(
  selection: Selection,
  { kind, query }: QueryMessage,
  selectionLoaded: Promise<void>,
  signal: AbortSignal,
): Promise<Answer> {
  try {
    const { columns, rows, compute } = PLANNERS[kind](
      selection,
      query as never,
    );
    if (rows) await selectionLoaded;
    await selection.columns.load({ columns, rows: rows?.() }, signal);
    await selectionLoaded;
    return { value: compute() };
  } catch (error) {
    return { error: toError(error).message };
  }
}
