import { checkField } from '../../addon/model/checks';
import { must } from '../../addon/model/messages';
import { foldText } from '../../addon/model/text';
import type {
  FeatureRecord,
  MatchesQuery,
  Value,
} from '../../addon/model/types';
import type { Column } from '../columns/column';
import type { Selection } from '../selection/selection';
import { checkPage } from './arguments';
import { records } from './features';
import type { RowQuery } from './plan';

/** Each key that a person types searches the same labels. */
const folded = new WeakMap<readonly Value[], string[]>();

const wordsOf = (text: string): string[] => text.match(/[\p{L}\p{N}]+/gu) ?? [];

/** Reads each row as folded text, and a missing value as `undefined`. */
function textReader({
  values,
  labels,
}: Column): (row: number) => string | undefined {
  if (labels && !folded.has(labels))
    folded.set(
      labels,
      labels.map((label) => foldText(String(label))),
    );
  const texts = labels && folded.get(labels);
  return (row) => {
    const value = values[row]!;
    if (Number.isNaN(value)) return undefined;
    return texts ? texts[value] : String(value);
  };
}

/** Gives how well a row's name matches, from 0 for the best, or `undefined`. */
function rankerFor(
  sought: string,
  detailOf?: (row: number) => string | undefined,
): (name: string, row: number) => number | undefined {
  const words = wordsOf(sought);
  return (name, row) => {
    const at = name.indexOf(sought);
    if (at === 0) return name === sought ? 0 : 1;
    if (at > 0) return name.includes(` ${sought}`) ? 2 : 3;
    if (words.length < 2 || !name.includes(words[0]!)) return undefined;
    const own = wordsOf(`${name} ${detailOf?.(row) ?? ''}`);
    const isFound = (word: string): boolean =>
      own.some((one) => one.startsWith(word));
    return words.every(isFound) ? 4 : undefined;
  };
}

/** The features that match some text: the id or the whole name first, then its start, a word's start, anywhere, and word by word. */
export function matches(
  selection: Selection,
  query: MatchesQuery,
): RowQuery<FeatureRecord[]> {
  must(typeof query.text === 'string', 'The text to match', 'text', query.text);
  const { column } = selection.resolve(checkField(query));
  const { detailProperty: property } = query;
  const detail =
    property === undefined
      ? undefined
      : selection.resolve(checkField({ property })).column;
  const [start, end] = checkPage(query);

  const plan = records(selection, query, () => {
    const { columns, rowSet } = selection;
    const names = columns.get(column);
    const nameOf = textReader(names);
    const details = detail && columns.get(detail);
    const rankOf = rankerFor(
      foldText(query.text),
      details && textReader(details),
    );
    // Codes such as an airport's are capitals, however they are typed.
    const { rowById } = rowSet;
    const coded =
      rowById.get(query.text) ?? rowById.get(query.text.toUpperCase());
    const byRank: number[][] = [[], [], [], [], []];
    for (const row of selection.subset.rows()) {
      const name = nameOf(row);
      if (name === undefined) continue;
      const rank = row === coded ? 0 : rankOf(name, row);
      if (rank !== undefined) byRank[rank]!.push(row);
    }
    const rows = byRank.flatMap((some) =>
      some.sort(
        (a, b) =>
          names.values[a]! - names.values[b]! ||
          (details && details.values[a]! - details.values[b]!) ||
          0,
      ),
    );
    return Uint32Array.from(rows.slice(start, end));
  });
  return { ...plan, columns: detail ? [column, detail] : [column] };
}
