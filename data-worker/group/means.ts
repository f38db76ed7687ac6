// The means of fields with weights, and of changes.
import { percentChange } from '../columns/arithmetic';
import type { FieldValues, WeightedValues } from '../columns/field-values';
import type { Parents } from './parents';
import { roundingError, type TotalColumns } from './totals';

/** A group's numbers lie side by side. */
enum Slot {
  Sum,
  SumError,
  Weight,
  WeightError,
  Stride,
}

/** Puts the field's own means in place of the plain ones. Without `parents`, the rows are all one group. */
export function correctMeans(
  field: FieldValues,
  { min, max, sum, avg }: TotalColumns,
  rows: Uint32Array,
  parents?: Parents,
): void {
  const { weights, change } = field;
  const meansOf = (part: WeightedValues, other: Float64Array): number[] =>
    means(part, other, rows, parents?.ofRow, avg.length);
  const now = change
    ? meansOf(change.now, change.before.values)
    : meansOf(field, field.values);
  const before = change && meansOf(change.before, change.now.values);
  now.forEach((mean, group) => {
    avg[group] = !before
      ? Math.min(max[group]!, Math.max(min[group]!, mean))
      : change.isAbsolute
        ? mean - before[group]!
        : percentChange(mean, before[group]!);
  });
  // Rates and percentages do not add up.
  if (weights || !change?.isAbsolute) sum.fill(NaN);
}

/** Over the rows that have a value, a weight above zero, and a value in `other`. `NaN` for a group with none. */
function means(
  part: WeightedValues,
  other: Float64Array,
  rows: Uint32Array,
  ofRow: Parents['ofRow'] | undefined,
  length: number,
): number[] {
  const slots = new Float64Array(length * Slot.Stride);
  if (ofRow) accumulateByGroup(part, other, rows, ofRow, slots);
  else accumulate(part, other, rows, slots);
  return Array.from({ length }, (_, group) => {
    const own = slots.subarray(group * Slot.Stride);
    return (
      (own[Slot.Sum]! + own[Slot.SumError]!) /
      (own[Slot.Weight]! + own[Slot.WeightError]!)
    );
  });
}

/** With one group the sums stay in registers, which is twice as fast. */
function accumulate(
  { values, weights }: WeightedValues,
  other: Float64Array,
  rows: Uint32Array,
  slots: Float64Array,
): void {
  let sum = 0;
  let sumError = 0;
  let total = 0;
  let totalError = 0;
  for (let i = 0; i < rows.length; i++) {
    const row = rows[i]!;
    const weight = weights ? weights[row]! : 1;
    const term = values[row]! * weight;
    if (!(weight > 0) || Number.isNaN(term + other[row]!)) continue;
    sumError += roundingError(sum, term);
    sum += term;
    totalError += roundingError(total, weight);
    total += weight;
  }
  slots[Slot.Sum] = sum + sumError;
  slots[Slot.Weight] = total + totalError;
}

function accumulateByGroup(
  { values, weights }: WeightedValues,
  other: Float64Array,
  rows: Uint32Array,
  ofRow: Parents['ofRow'],
  slots: Float64Array,
): void {
  for (let i = 0; i < rows.length; i++) {
    const row = rows[i]!;
    const at = ofRow[row]! * Slot.Stride;
    const weight = weights ? weights[row]! : 1;
    const term = values[row]! * weight;
    if (at < 0 || !(weight > 0) || Number.isNaN(term + other[row]!)) continue;
    slots[at + Slot.SumError]! += roundingError(slots[at + Slot.Sum]!, term);
    slots[at + Slot.Sum]! += term;
    slots[at + Slot.WeightError]! += roundingError(
      slots[at + Slot.Weight]!,
      weight,
    );
    slots[at + Slot.Weight]! += weight;
  }
}
