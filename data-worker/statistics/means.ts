// The totals of fields whose mean is not the plain one: those with weights, and changes.
import type { Totals } from '../../addon/model/types';
import { percentChange } from '../columns/arithmetic';
import { presentValues } from '../columns/column';
import type { FieldValues, WeightedValues } from '../columns/field-values';
import { countOnly, roundingError, totalsOf } from './totals';

/** A group's numbers lie side by side. */
enum Slot {
  Sum,
  SumError,
  Weight,
  WeightError,
  Stride,
}

export function totalsOfField(field: FieldValues, rows: Uint32Array): Totals {
  const plain = totalsOf(presentValues(field.values, rows));
  return totalsFor(field, [plain], rows)[0]!;
}

/**
 * Gives each group's plain totals the field's own mean. `groups` has the group
 * of each of `rows`, or -1; without it, they are all one.
 */
export function totalsFor(
  field: FieldValues,
  plain: Totals[],
  rows: Uint32Array,
  groups?: Int32Array,
): Totals[] {
  const { labels, weights, change } = field;
  if (labels) return plain.map(countOnly);
  if (!weights && !change) return plain;

  const meansOf = (part: WeightedValues, other: Float64Array): number[] =>
    means(part, other, rows, groups, plain.length);
  const now = change
    ? meansOf(change.now, change.before.values)
    : meansOf(field, field.values);
  const before = change && meansOf(change.before, change.now.values);
  // Rates and percentages do not add up.
  const hasSum = !weights && change?.isAbsolute;
  return plain.map((totals, group) => {
    const mean = now[group]!;
    const avg = !before
      ? Math.min(totals.max!, Math.max(totals.min!, mean))
      : change.isAbsolute
        ? mean - before[group]!
        : percentChange(mean, before[group]!);
    return {
      ...totals,
      sum: hasSum ? totals.sum : null,
      avg: Number.isNaN(avg) ? null : avg,
    };
  });
}

/** Over the rows that have a value, a weight above zero, and a value in `other`. `NaN` for a group with none. */
function means(
  part: WeightedValues,
  other: Float64Array,
  rows: Uint32Array,
  groups: Int32Array | undefined,
  length: number,
): number[] {
  const slots = new Float64Array(length * Slot.Stride);
  if (groups) accumulateByGroup(part, other, rows, groups, slots);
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
  groups: Int32Array,
  slots: Float64Array,
): void {
  for (let i = 0; i < rows.length; i++) {
    const row = rows[i]!;
    const at = groups[i]! * Slot.Stride;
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
