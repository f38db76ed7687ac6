import type { Aggregates } from '../../addon/data-view/shared/types';
import { type Column, presentValues } from '../columns/column';
import { quantiles } from './quantiles';
import { countOnly, totalsOf } from './totals';

export function aggregate(
  { values, labels }: Column,
  rows: Uint32Array,
  fractions?: readonly number[],
): Aggregates {
  const present = presentValues(values, rows);
  const totals = totalsOf(present);
  const { count, ...rest } = labels ? countOnly(totals) : totals;
  const result: Aggregates = {
    count,
    missing: rows.length - count,
    ...rest,
    median: null,
    stddev: null,
  };
  if (fractions) result.percentiles = fractions.map(() => null);
  if (result.avg === null) return result;

  result.stddev = deviation(present, result.avg);
  const [median, ...percentiles] = quantiles(
    present,
    [0.5, ...(fractions ?? [])],
    { min: result.min!, max: result.max! },
  );
  result.median = median!;
  if (fractions) result.percentiles = percentiles;
  return result;
}

/** From distances to the mean, which stays exact where the values are large and close together. */
function deviation(values: Float64Array, mean: number): number {
  let squares = 0;
  for (let i = 0; i < values.length; i++)
    squares += (values[i]! - mean) * (values[i]! - mean);
  return Math.sqrt(squares / values.length);
}
