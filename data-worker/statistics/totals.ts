import type { Totals } from '../../addon/model/types';

/** A group's numbers lie side by side. */
enum Slot {
  Count,
  Min,
  Max,
  Sum,
  Error,
  Stride = 8,
}

/** Running totals for several groups at once. Sums are compensated, so their order does not matter. */
export class GroupTotals {
  private readonly slots: Float64Array;

  constructor(groups: number) {
    this.slots = new Float64Array(groups * Slot.Stride);
    for (let at = 0; at < this.slots.length; at += Slot.Stride) {
      this.slots[at + Slot.Min] = Infinity;
      this.slots[at + Slot.Max] = -Infinity;
    }
  }

  /** For a value that is present. */
  add(group: number, value: number): void {
    const { slots } = this;
    const at = group * Slot.Stride;
    const sum = slots[at + Slot.Sum]!;
    slots[at + Slot.Error]! += roundingError(sum, value);
    slots[at + Slot.Sum] = sum + value;
    slots[at + Slot.Count]!++;
    if (value < slots[at + Slot.Min]!) slots[at + Slot.Min] = value;
    if (value > slots[at + Slot.Max]!) slots[at + Slot.Max] = value;
  }

  of(group: number): Totals {
    const slots = this.slots.subarray(group * Slot.Stride);
    return toTotals(
      slots[Slot.Count]!,
      slots[Slot.Min]!,
      slots[Slot.Max]!,
      slots[Slot.Sum]! + slots[Slot.Error]!,
    );
  }
}

const results = new Float64Array(Slot.Stride);

/** The totals of values that are all present. */
export function totalsOf(values: Float64Array): Totals {
  accumulate(values, results);
  return toTotals(
    values.length,
    results[Slot.Min]!,
    results[Slot.Max]!,
    results[Slot.Sum]!,
  );
}

/** The loop stands alone and returns nothing, because V8 otherwise boxes its running numbers. */
function accumulate(values: Float64Array, slots: Float64Array): void {
  if (values.length === 0) return;
  let min = values[0]!;
  let max = min;
  let sum = 0;
  let error = 0;
  for (let i = 0; i < values.length; i++) {
    const value = values[i]!;
    if (value < min) min = value;
    if (value > max) max = value;
    error += roundingError(sum, value);
    sum += value;
  }
  slots[Slot.Min] = min;
  slots[Slot.Max] = max;
  slots[Slot.Sum] = sum + error;
}

/** Text can only be counted. */
export function countOnly({ count }: Pick<Totals, 'count'>): Totals {
  return { count, min: null, max: null, sum: null, avg: null };
}

/** What `a + b` loses (Knuth's two-sum). */
export function roundingError(a: number, b: number): number {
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
