import type { Totals } from '../../addon/data-view/types';

/** Running totals for several groups at once. Sums are compensated, so their order does not matter. */
export class GroupTotals {
  private readonly counts: Uint32Array;
  private readonly minima: Float64Array;
  private readonly maxima: Float64Array;
  private readonly sums: Float64Array;
  private readonly errors: Float64Array;

  constructor(groups: number) {
    this.counts = new Uint32Array(groups);
    this.minima = new Float64Array(groups).fill(Infinity);
    this.maxima = new Float64Array(groups).fill(-Infinity);
    this.sums = new Float64Array(groups);
    this.errors = new Float64Array(groups);
  }

  /** Adds each row's value to its group; a negative group is none. */
  add(values: Float64Array, rows: Uint32Array, groups: Int32Array): this {
    const { counts, minima, maxima, sums, errors } = this;
    for (let i = 0; i < rows.length; i++) {
      const group = groups[i]!;
      const value = values[rows[i]!]!;
      if (group < 0 || Number.isNaN(value)) continue;
      counts[group]!++;
      if (value < minima[group]!) minima[group] = value;
      if (value > maxima[group]!) maxima[group] = value;
      const sum = sums[group]!;
      sums[group] = sum + value;
      errors[group]! += roundingError(sum, value);
    }
    return this;
  }

  of(group: number): Totals {
    return toTotals(
      this.counts[group]!,
      this.minima[group]!,
      this.maxima[group]!,
      this.sums[group]! + this.errors[group]!,
    );
  }
}

/** The totals of the values that are present in these rows. */
export function totalsOf(values: Float64Array, rows: Uint32Array): Totals {
  let count = 0;
  let min = Infinity;
  let max = -Infinity;
  let sum = 0;
  let error = 0;
  for (let i = 0; i < rows.length; i++) {
    const value = values[rows[i]!]!;
    if (Number.isNaN(value)) continue;
    count++;
    if (value < min) min = value;
    if (value > max) max = value;
    error += roundingError(sum, value);
    sum += value;
  }
  return toTotals(count, min, max, sum + error);
}

/** Text can only be counted. */
export function countOnly({ count }: Pick<Totals, 'count'>): Totals {
  return { count, min: null, max: null, sum: null, avg: null };
}

/** What `a + b` loses (Knuth's two-sum). */
function roundingError(a: number, b: number): number {
  const sum = a + b;
  const partOfB = sum - a;
  return a - (sum - partOfB) + (b - partOfB);
}

function toTotals(
  count: number,
  min: number,
  max: number,
  sum: number,
): Totals {
  if (count === 0) return { count, min: null, max: null, sum: 0, avg: null };
  // Rounding must not carry the mean of equal values away from them.
  return {
    count,
    min,
    max,
    sum,
    avg: Math.min(max, Math.max(min, sum / count)),
  };
}
