import { checkField } from '../../addon/data-view/shared/checks';
import { must } from '../../addon/data-view/shared/messages';
import { foldText } from '../../addon/data-view/shared/text';
import type {
  FeatureRecord,
  MatchesQuery,
  Value,
} from '../../addon/data-view/shared/types';
import type { Selection } from '../selection';
import { checkPage } from './arguments';
import { records } from './features';
import type { QueryPlan } from './plan';

/** Each key that a person types searches the same labels. */
const folded = new WeakMap<readonly Value[], string[]>();

/** The features whose property holds some text: the whole first, then its start, a word's start, and anywhere. */
export function matches(
  selection: Selection,
  query: MatchesQuery,
): QueryPlan<FeatureRecord[]> {
  must(typeof query.text === 'string', 'The text to match', 'text', query.text);
  const { column } = selection.resolve(checkField(query));
  const [start, end] = checkPage(query);
  const sought = foldText(query.text);

  const plan = records(selection, query, () => {
    const { values, labels } = selection.columns.get(column);
    if (labels && !folded.has(labels))
      folded.set(
        labels,
        labels.map((label) => foldText(String(label))),
      );
    const texts = labels && folded.get(labels);
    const byRank: number[][] = [[], [], [], []];
    for (const row of selection.rows()) {
      if (Number.isNaN(values[row])) continue;
      const text = texts ? texts[values[row]!]! : String(values[row]);
      const at = text.indexOf(sought);
      if (at >= 0)
        byRank[
          text === sought
            ? 0
            : at === 0
              ? 1
              : text.includes(` ${sought}`)
                ? 2
                : 3
        ]!.push(row);
    }
    const rows = byRank.flatMap((some) =>
      some.sort((a, b) => values[a]! - values[b]!),
    );
    return Uint32Array.from(rows.slice(start, end));
  });
  return { ...plan, columns: [column] };
}
