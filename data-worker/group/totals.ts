import type { Parents } from './parents';

/** A value for each group; `NaN` where it has none. `rows` counts its rows, and `count` those that have a value. */
export type TotalColumns = Record<
  'rows' | 'count' | 'min' | 'max' | 'sum' | 'avg',
  Float64Array
>;

/** A group's numbers lie side by side. Sums are compensated, so their order does not matter. */
enum Slot {
  Rows,
  Count,
  Min,
  Max,
  Sum,
  Error,
  Stride = 8,
}

const ofOne = new Float64Array(Slot.Stride);

/** The totals of one group of `rows` rows, given the values that are present. */
export function totalsOf(present: Float64Array, rows: number): TotalColumns {
  accumulate(present, ofOne.fill(0));
  ofOne[Slot.Rows] = rows;
  ofOne[Slot.Count] = present.length;
  return toColumns(ofOne);
}

export function totalsByParent(
  values: Float64Array,
  rows: Uint32Array,
  { length, ofRow }: Parents,
): TotalColumns {
  const slots = new Float64Array(length * Slot.Stride);
  for (let at = 0; at < slots.length; at += Slot.Stride) {
    slots[at + Slot.Min] = Infinity;
    slots[at + Slot.Max] = -Infinity;
  }
  accumulateByParent(values, rows, ofRow, slots);
  return toColumns(slots);
}

/** How many of these rows each parent has. A row whose parent is -1 or `NaN` has none. */
export function countByParent(
  rows: Uint32Array,
  ofRow: Int32Array | Float32Array,
  length: number,
): Uint32Array {
  const counts = new Uint32Array(length);
  for (let i = 0; i < rows.length; i++) {
    const parent = ofRow[rows[i]!]!;
    if (parent >= 0) counts[parent | 0]!++;
  }
  return counts;
}

/** What `a + b` loses (Knuth's two-sum). */
export function roundingError(a: number, b: number): number {
  const sum = a + b;
  const partOfB = sum - a;
  return a - (sum - partOfB) + (b - partOfB);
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

function accumulateByParent(
  values: Float64Array,
  rows: Uint32Array,
  ofRow: Int32Array,
  slots: Float64Array,
): void {
  for (let i = 0; i < rows.length; i++) {
    const row = rows[i]!;
    const at = ofRow[row]! * Slot.Stride;
    if (at < 0) continue;
    const value = values[row]!;
    slots[at + Slot.Rows]!++;
    if (value !== value) continue;
    const sum = slots[at + Slot.Sum]!;
    slots[at + Slot.Error]! += roundingError(sum, value);
    slots[at + Slot.Sum] = sum + value;
    slots[at + Slot.Count]!++;
    if (value < slots[at + Slot.Min]!) slots[at + Slot.Min] = value;
    if (value > slots[at + Slot.Max]!) slots[at + Slot.Max] = value;
  }
}

function toColumns(slots: Float64Array): TotalColumns {
  const column = (slot: Slot): Float64Array =>
    new Float64Array(slots.length / Slot.Stride).map(
      (_, group) => slots[group * Slot.Stride + slot]!,
    );
  const count = column(Slot.Count);
  const ifAny = (value: number, group: number): number =>
    count[group] ? value : NaN;
  const min = column(Slot.Min).map(ifAny);
  const max = column(Slot.Max).map(ifAny);
  const sum = column(Slot.Sum).map(
    (rounded, group) => rounded + slots[group * Slot.Stride + Slot.Error]!,
  );
  // Rounding must not carry the mean of equal values away from them.
  const avg = sum.map((total, group) =>
    Math.min(max[group]!, Math.max(min[group]!, total / count[group]!)),
  );
  return { rows: column(Slot.Rows), count, min, max, sum, avg };
}
