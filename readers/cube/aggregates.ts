export const AGGREGATES = ['sum', 'avg', 'min', 'max'] as const;
export type Aggregate = (typeof AGGREGATES)[number];

/** A double holds this many digits for sure. Those after them are the rounding errors of a sum. */
const DIGITS = 15;

/** Folds a value into the result so far. A missing value changes nothing. */
export function combine(
  aggregate: Aggregate,
  soFar: number,
  value: number,
): number {
  if (Number.isNaN(value)) return soFar;
  if (Number.isNaN(soFar)) return value;
  if (aggregate === 'min') return Math.min(soFar, value);
  return aggregate === 'max' ? Math.max(soFar, value) : soFar + value;
}

/** The aggregate of `count` values, once all are combined. */
export function resultOf(
  aggregate: Aggregate,
  combined: number,
  count: number,
): number {
  if (count < 2 || aggregate === 'min' || aggregate === 'max') return combined;
  const sum = Number.isInteger(combined)
    ? combined
    : Number(combined.toPrecision(DIGITS));
  return aggregate === 'avg' ? sum / count : sum;
}
