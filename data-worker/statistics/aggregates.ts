import type { Aggregates, Totals } from '../../addon/model/types';
import { presentValues } from '../columns/column';
import type { FieldValues } from '../columns/field-values';
import { totalsFor } from './means';
import { quantiles } from './quantiles';
import { totalsOf } from './totals';
import { weightedSpread } from './weighted';

type Spread = ReturnType<typeof weightedSpread>;

export function aggregate(
  field: FieldValues,
  rows: Uint32Array,
  fractions?: readonly number[],
): Aggregates {
  const { values, labels, weights } = field;
  const present = presentValues(values, rows);
  const plain = totalsOf(present);
  const { count, ...totals } = totalsFor(field, [plain], rows)[0]!;
  const shares = [0.5, ...(fractions ?? [])];
  const spread =
    labels || count === 0
      ? undefined
      : weights
        ? weightedSpread(values, weights, rows, shares)
        : plainSpread(present, plain, shares);
  const [median, ...percentiles] = spread?.quantiles ?? shares.map(() => null);
  return {
    count,
    missing: rows.length - count,
    ...totals,
    median: median!,
    stddev: spread?.stddev ?? null,
    ...(fractions && { percentiles }),
  };
}

/** Overwrites `values`. */
function plainSpread(
  values: Float64Array,
  { avg, min, max }: Totals,
  shares: number[],
): Spread {
  return {
    stddev: deviation(values, avg!),
    quantiles: quantiles(values, shares, { min: min!, max: max! }),
  };
}

/** From distances to the mean, which stays exact where the values are large and close together. */
function deviation(values: Float64Array, mean: number): number {
  let squares = 0;
  for (let i = 0; i < values.length; i++)
    squares += (values[i]! - mean) * (values[i]! - mean);
  return Math.sqrt(squares / values.length);
}
