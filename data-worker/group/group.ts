import type { Totals } from '../../addon/model/types';
import { presentValues } from '../columns/column';
import type { FieldValues } from '../columns/field-values';
import { quantiles } from '../statistics/quantiles';
import { weightedSpread } from '../statistics/weighted';
import { correctMeans } from './means';
import type { Parents } from './parents';
import {
  countByParent,
  type TotalColumns,
  totalsByParent,
  totalsOf,
} from './totals';

/** A number stands for the quantile at that fraction. Quantiles and `stddev` are only for rows that are all one group. */
export type Reducer = keyof TotalColumns | 'stddev' | number;

/** A column for each reducer, with a value for each group. `NaN` is a missing value. */
export type Reduced = ReadonlyMap<Reducer, Float64Array>;

export const TOTALS = ['count', 'min', 'max', 'sum', 'avg'] as const;

/**
 * Makes coarser rows from finer ones: each of `rows` goes to its parent, and the
 * reducers sum up each parent's values. Without `parents`, all go to one. The
 * result may hold further reducers that cost nothing more.
 */
export function group(
  field: FieldValues,
  rows: Uint32Array,
  reducers: readonly Reducer[],
  parents?: Parents,
): Reduced {
  const { values, labels, weights, change } = field;
  if (parents && reducers.every((reducer) => reducer === 'rows')) {
    const counts = countByParent(rows, parents.ofRow, parents.length);
    return new Map([['rows', new Float64Array(counts)]]);
  }

  const present = parents ? undefined : presentValues(values, rows);
  const totals = present
    ? totalsOf(present, rows.length)
    : totalsByParent(values, rows, parents!);
  const spread = present
    ? spreadOf(field, rows, present, totals, reducers)
    : [];
  const { min, max, sum, avg } = totals;
  // Text can only be counted.
  if (labels) for (const column of [min, max, sum, avg]) column.fill(NaN);
  else if (weights || change) correctMeans(field, totals, rows, parents);
  return new Map([
    ...(Object.entries(totals) as [Reducer, Float64Array][]),
    ...spread,
  ]);
}

export function valueIn(
  reduced: Reduced,
  reducer: Reducer,
  group = 0,
): number | null {
  const value = reduced.get(reducer)?.[group] ?? NaN;
  return Number.isNaN(value) ? null : value;
}

export const totalsAt = (reduced: Reduced, group = 0): Totals => ({
  count: valueIn(reduced, 'count', group)!,
  min: valueIn(reduced, 'min', group),
  max: valueIn(reduced, 'max', group),
  sum: valueIn(reduced, 'sum', group),
  avg: valueIn(reduced, 'avg', group),
});

/** The deviation and the quantiles, as far as they are among the reducers. Overwrites `present`. */
function spreadOf(
  { values, labels, weights }: FieldValues,
  rows: Uint32Array,
  present: Float64Array,
  { avg, min, max }: TotalColumns,
  reducers: readonly Reducer[],
): [Reducer, Float64Array][] {
  const fractions = reducers.filter((one) => typeof one === 'number');
  const hasDeviation = reducers.includes('stddev');
  const asked: Reducer[] = hasDeviation ? [...fractions, 'stddev'] : fractions;
  if (labels || present.length === 0 || asked.length === 0)
    return asked.map((reducer) => [reducer, Float64Array.of(NaN)]);

  const spread = weights
    ? weightedSpread(values, weights, rows, fractions)
    : {
        stddev: hasDeviation ? deviation(present, avg[0]!) : NaN,
        quantiles: quantiles(present, fractions, {
          min: min[0]!,
          max: max[0]!,
        }),
      };
  const found = spread ? [...spread.quantiles, spread.stddev] : [];
  return asked.map((reducer, i) => [reducer, Float64Array.of(found[i] ?? NaN)]);
}

/** From distances to the mean, which stays exact where the values are large and close together. */
function deviation(values: Float64Array, mean: number): number {
  let squares = 0;
  for (let i = 0; i < values.length; i++)
    squares += (values[i]! - mean) * (values[i]! - mean);
  return Math.sqrt(squares / values.length);
}
