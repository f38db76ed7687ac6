import type { Value } from '../../addon/model/types';
import { type Column, presentValues } from '../columns/column';
import { toNumber } from '../../addon/model/values';

/** The distinct values in these rows, in order. */
export function categoriesIn(
  { values, labels }: Column,
  rows: Uint32Array,
): Value[] {
  if (!labels)
    return [...new Set(presentValues(values, rows))].sort((a, b) => a - b);
  const counts = countLabels({ values, labels }, rows);
  return labels.filter((_, code) => counts[code]);
}

/** How many of these rows have each label of a field of text. */
export function countLabels(
  { values, labels = [] }: Column,
  rows: Uint32Array,
): Uint32Array {
  const counts = new Uint32Array(labels.length);
  for (let i = 0; i < rows.length; i++) {
    const code = values[rows[i]!]!;
    if (code >= 0) counts[code | 0]!++;
  }
  return counts;
}

/** Fills `groups` with each row's place among the categories, or -1. Of two that mean the same, the first takes the row. */
export function groupByCategory(
  { values, labels }: Column,
  rows: Uint32Array,
  categories: readonly Value[],
  groups: Int32Array = new Int32Array(rows.length),
): Int32Array {
  const toKey = labels ? String : toNumber;
  const places = new Map<unknown, number>(
    categories
      .map((category, place) => [toKey(category), place] as const)
      .reverse(),
  );
  places.delete(NaN);
  const placeOfCode =
    labels &&
    Int32Array.from(labels, (label) => places.get(String(label)) ?? -1);

  for (let i = 0; i < rows.length; i++) {
    const value = values[rows[i]!]!;
    groups[i] = Number.isNaN(value)
      ? -1
      : placeOfCode
        ? placeOfCode[value | 0]!
        : (places.get(value) ?? -1);
  }
  return groups;
}
