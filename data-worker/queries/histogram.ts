import { isAscending } from '../../addon/model/checks';
import { columnKey } from '../../addon/model/column-name';
import { columnsOf } from '../../addon/model/fields';
import { isList, must } from '../../addon/model/messages';
import type { Bin, HistogramQuery, Value } from '../../addon/model/types';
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
import { type Column, presentValues } from '../columns/column';
import { fieldKey } from '../columns/field-values';
import { totalsFor } from '../statistics/means';
import { BIN_STEPS, niceEqualBreaks } from '../statistics/nice';
import { resolveGrouping } from './arguments';
import type { QueryPlan } from './plan';

const MAX_BINS = 10_000;

const groupScratch = new Scratch<Int32Array>(Int32Array);

interface Binning {
  names: Pick<Bin, 'range' | 'category'>[];
  totals: GroupTotals;
  /** The bin of each row, or -1. */
  groups: Int32Array;
}

export function histogram(
  selection: Selection,
  query: HistogramQuery,
): QueryPlan<Bin[]> {
  const { ranges, bins = 10, categorical = false, nice = false } = query;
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

  const key = [
    'histogram',
    fieldKey(measured),
    columnKey(grouped),
    ranges?.map((edge) => `${typeof edge}${edge}`),
    bins,
    categorical,
    nice,
  ];
  const binsOf = (rows: Uint32Array): Bin[] => {
    const field = selection.columns.getField(measured);
    const groupColumn = selection.columns.get(grouped);
    if (
      groupColumn.labels &&
      columnKey(measured.column) === columnKey(grouped) &&
      !ranges
    )
      return countsOfText(groupColumn, rows);
    const isCategorical =
      categorical ||
      groupColumn.labels ||
      ranges?.some((edge) => typeof edge !== 'number') ||
      ranges?.length === 0;
    const { names, totals, groups } = isCategorical
      ? byCategory(groupColumn, field.values, rows, ranges)
      : byRange(
          groupColumn,
          field.values,
          rows,
          ranges ?? spanningBreaks(groupColumn.values, rows, bins, nice),
          !ranges,
        );
    const plain = names.map((_, bin) => totals.of(bin));
    return totalsFor(field, plain, rows, groups).map((one, bin) => ({
      ...one,
      ...names[bin],
    }));
  };
  return {
    columns: [...columnsOf(measured), grouped],
    compute: () => selection.remember(key, binsOf),
  };
}

function countsOfText(column: Column, rows: Uint32Array): Bin[] {
  const counts = countLabels(column, rows);
  return column.labels!.flatMap((category, code) =>
    counts[code] ? { ...countOnly({ count: counts[code] }), category } : [],
  );
}

function byCategory(
  column: Column,
  measured: Float64Array,
  rows: Uint32Array,
  given: readonly Value[] | undefined,
): Binning {
  const categories = given ? [...new Set(given)] : categoriesIn(column, rows);
  const groups = groupScratch.take(rows.length);
  groupByCategory(column, rows, categories, groups);

  const totals = new GroupTotals(categories.length);
  for (let i = 0; i < rows.length; i++) {
    const value = measured[rows[i]!]!;
    if (groups[i]! >= 0 && !Number.isNaN(value)) totals.add(groups[i]!, value);
  }
  return {
    names: categories.map((category) => ({ category })),
    totals,
    groups,
  };
}

function byRange(
  { values }: Column,
  measured: Float64Array,
  rows: Uint32Array,
  given: readonly Value[],
  areOurs: boolean,
): Binning {
  must(
    areOurs || isAscending(given),
    'Ranges over numbers',
    'two or more ascending breaks, unless `categorical` is set',
    given,
  );
  const breaks = given as readonly number[];
  const names = breaks.slice(1).map((to, bin): Binning['names'][number] => ({
    range: [breaks[bin]!, to],
  }));
  const totals = new GroupTotals(names.length);
  const classifier = new Classifier(breaks, rows.length);
  const binning = { names, totals, groups: groupScratch.take(rows.length) };
  addWithin(classifier, values, measured, rows, binning);
  return binning;
}

function addWithin(
  classifier: Classifier,
  grouped: Float64Array,
  measured: Float64Array,
  rows: Uint32Array,
  { totals, groups }: Binning,
): void {
  const { first, last } = classifier;
  for (let i = 0; i < rows.length; i++) {
    const row = rows[i]!;
    const key = grouped[row]!;
    const value = measured[row]!;
    const group = key >= first && key <= last ? classifier.classOf(key) : -1;
    groups[i] = group;
    if (group >= 0 && !Number.isNaN(value)) totals.add(group, value);
  }
}

function spanningBreaks(
  values: Float64Array,
  rows: Uint32Array,
  bins: number,
  nice: boolean,
): number[] {
  const { min, max } = totalsOf(presentValues(values, rows));
  if (min === null) return [];
  return nice
    ? niceEqualBreaks(min, max!, bins, BIN_STEPS)
    : equalBreaks(min, max!, bins);
}
