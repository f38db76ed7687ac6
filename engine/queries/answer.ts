import { toError } from '../../addon/data-view/messages';
import type { Answer, Queries, Question } from '../../addon/data-view/protocol';
import type { Selection } from '../selection';
import { aggregates } from './aggregates';
import { feature, features, firstDrawn, values } from './features';
import { histogram } from './histogram';
import { outline } from './outline';
import { ranking } from './ranking';
import { series } from './series';

type Handlers = {
  [Kind in keyof Queries]: (
    selection: Selection,
    query: Queries[Kind][0],
  ) => Queries[Kind][1];
};

const HANDLERS: Handlers = {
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

/** A wrong question costs only itself. */
export function answer(
  selection: Selection,
  { kind, query }: Question,
): Answer {
  try {
    return { value: HANDLERS[kind](selection, query as never) };
  } catch (error) {
    return { error: toError(error).message };
  }
}
