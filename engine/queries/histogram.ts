import { isAscending } from '../../addon/data-view/checks';
import { isList, must } from '../../addon/data-view/messages';
import type { Bin, HistogramQuery, Value } from '../../addon/data-view/types';
import type { Selection } from '../selection';
import { Scratch } from '../scratch';
import { Classifier } from '../statistics/classifier';
import { equalBreaks } from '../statistics/breaks';
import {
  categoriesIn,
  countLabels,
  groupByCategory,
} from '../statistics/categories';
import { countOnly, GroupTotals, totalsOf } from '../statistics/totals';
import type { Column } from '../table/column';
import { resolveGrouping } from './arguments';

const MAX_BINS = 10_000;

const groupScratch = new Scratch<Int32Array>(Int32Array);

interface Binning {
  names: Pick<Bin, 'range' | 'category'>[];
  /** The bin of each row asked about, or -1. */
  groups: Int32Array;
}

export function histogram(selection: Selection, query: HistogramQuery): Bin[] {
  const { ranges, bins = 10, categorical = false } = query;
  const [measured, grouped] = resolveGrouping(selection, query);
  must(
    ranges === undefined || (isList(ranges) && ranges.length <= MAX_BINS + 1),
    'Ranges',
    `a list of up to ${MAX_BINS} breaks or categories`,
    ranges,
  );
  must(
    Number.isInteger(bins) && bins >= 1 && bins <= MAX_BINS,
    'Bins',
    `a whole number from 1 to ${MAX_BINS}`,
    bins,
  );

  const question = [
    'histogram',
    measured,
    grouped,
    ranges?.map((edge) => `${typeof edge}${edge}`),
    bins,
    categorical,
  ];
  return selection.remember(question, query, (rows) => {
    const groupColumn = selection.table.column(grouped);
    if (groupColumn.labels && measured === grouped && !ranges)
      return countsOfText(groupColumn, rows);
    const isCategorical =
      categorical ||
      groupColumn.labels ||
      ranges?.some((edge) => typeof edge !== 'number') ||
      ranges?.length === 0;
    const { names, groups } = isCategorical
      ? byCategory(groupColumn, rows, ranges)
      : byRange(groupColumn, rows, ranges, bins);

    const { values, labels } = selection.table.column(measured);
    const totals = new GroupTotals(names.length).add(values, rows, groups);
    return names.map((name, bin) => ({
      ...(labels ? countOnly(totals.of(bin)) : totals.of(bin)),
      ...name,
    }));
  });
}

function countsOfText(column: Column, rows: Uint32Array): Bin[] {
  const counts = countLabels(column, rows);
  return column.labels!.flatMap((category, code) =>
    counts[code] ? { ...countOnly({ count: counts[code] }), category } : [],
  );
}

function byCategory(
  column: Column,
  rows: Uint32Array,
  given: readonly Value[] | undefined,
): Binning {
  const categories = given ? [...new Set(given)] : categoriesIn(column, rows);
  return {
    names: categories.map((category) => ({ category })),
    groups: groupByCategory(
      column,
      rows,
      categories,
      groupScratch.take(rows.length),
    ),
  };
}

function byRange(
  { values }: Column,
  rows: Uint32Array,
  given: readonly Value[] | undefined,
  bins: number,
): Binning {
  must(
    given === undefined || isAscending(given),
    'Ranges over numbers',
    'two or more ascending breaks, unless `categorical` is set',
    given,
  );
  const breaks = given ?? spanningBreaks(values, rows, bins);
  const classifier = new Classifier(breaks, rows.length);
  const [first = NaN] = breaks;
  const last = breaks.at(-1) ?? NaN;

  const groups = groupScratch.take(rows.length);
  for (let i = 0; i < rows.length; i++) {
    const value = values[rows[i]!]!;
    groups[i] =
      value >= first && value <= last ? classifier.classOf(value) : -1;
  }
  return {
    names: breaks.slice(1).map((to, bin) => ({
      range: [breaks[bin]!, to],
    })),
    groups,
  };
}

function spanningBreaks(
  values: Float64Array,
  rows: Uint32Array,
  bins: number,
): number[] {
  const { min, max } = totalsOf(values, rows);
  return min === null ? [] : equalBreaks(min, max!, bins);
}
