import { checkField } from '../../addon/model/checks';
import { isList, must } from '../../addon/model/messages';
import type {
  FeatureRecord,
  MatchesQuery,
  Value,
} from '../../addon/model/types';
import type { Column } from '../columns/column';
import type { Selection } from '../selection/selection';
import { checkPage } from './arguments';
import { records } from './features';
import {
  type Named,
  type Phrase,
  phraseOf,
  rankOf,
  surplusOf,
} from './match-ranks';
import type { RowQuery } from './plan';

type Ranked = [row: number, rank: number];

const NOTHING = phraseOf('');

/** Each key that a person types searches the same labels. */
const phrases = new WeakMap<readonly Value[], Phrase[]>();

function phraseReader({ values, labels }: Column): (row: number) => Phrase {
  if (labels && !phrases.has(labels))
    phrases.set(
      labels,
      labels.map((label) => phraseOf(String(label))),
    );
  const known = labels && phrases.get(labels);
  return (row) => {
    const value = values[row]!;
    if (Number.isNaN(value)) return NOTHING;
    return known ? known[value]! : phraseOf(String(value));
  };
}

/** The rows whose whole name was typed with the fewest other words. A word of another row's detail rules a row out. */
function nearest(
  rows: Uint32Array,
  read: (row: number) => Named,
  sought: Phrase,
): Ranked[] {
  const details = new Set<Phrase>();
  const found: [row: number, surplus: string[]][] = [];
  for (const row of rows) {
    const feature = read(row);
    const surplus = surplusOf(feature, sought);
    details.add(feature.detail);
    if (surplus) found.push([row, surplus]);
  }
  const taken = new Set([...details].flatMap(({ words }) => words));
  const ranked = found
    .filter(([, surplus]) => !surplus.some((word) => taken.has(word)))
    .map(([row, surplus]): Ranked => [row, surplus.length]);
  const least = ranked.reduce((min, [, n]) => Math.min(min, n), Infinity);
  return ranked.filter(([, rank]) => rank === least);
}

/** The features that match some text, the best first. One without a value is still a place to find. */
export function matches(
  selection: Selection,
  query: MatchesQuery,
): RowQuery<FeatureRecord[]> {
  const { text, detailProperty, otherProperties = [] } = query;
  must(typeof text === 'string', 'The text to match', 'text', text);
  must(
    isList(otherProperties),
    'otherProperties',
    'a list of names',
    otherProperties,
  );
  const columnOf = (property: string): typeof column =>
    selection.resolve(checkField({ property })).column;
  const { column } = selection.resolve(checkField(query));
  const detail =
    detailProperty === undefined ? undefined : columnOf(detailProperty);
  const others = otherProperties.map(columnOf);
  const [start, end] = checkPage(query);

  const plan = records(selection, query, () => {
    const { columns, rowSet } = selection;
    const names = columns.get(column);
    const details = detail && columns.get(detail);
    const nameOf = phraseReader(names);
    const detailOf = details && phraseReader(details);
    const readers = others.map((one) => phraseReader(columns.get(one)));
    const read = (row: number): Named => ({
      name: nameOf(row),
      others: readers.map((reader) => reader(row)),
      detail: detailOf?.(row) ?? NOTHING,
    });
    const sought = phraseOf(text);
    // Codes such as an airport's are capitals, however they are typed.
    const { rowById } = rowSet;
    const coded = rowById.get(text) ?? rowById.get(text.toUpperCase());
    const rows = selection.withMissing().subset.rows();
    let ranked: Ranked[] = [];
    for (const row of rows) {
      const feature = read(row);
      if (feature.name === NOTHING && !sought.joined) continue;
      const rank = row === coded ? 0 : rankOf(feature, sought);
      if (rank !== undefined) ranked.push([row, rank]);
    }
    if (ranked.length === 0) ranked = nearest(rows, read, sought);
    ranked.sort(
      ([a, rankA], [b, rankB]) =>
        rankA - rankB ||
        names.values[a]! - names.values[b]! ||
        (details && details.values[a]! - details.values[b]!) ||
        0,
    );
    return Uint32Array.from(ranked.slice(start, end), ([row]) => row);
  });
  return { ...plan, columns: [column, ...(detail ? [detail] : []), ...others] };
}
