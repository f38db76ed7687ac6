import type { Value } from '../../addon/model/types';
import { Scratch } from '../scratch';
import { toNumber } from '../../addon/model/values';
import { compareText, isMissing } from '../value';

/** One field of every row. `NaN` is a missing value. */
export interface Column {
  values: Float64Array;
  /** For a field of text: its distinct values in order, which `values` index. */
  labels?: readonly Value[];
}

export function valueAt({ values, labels }: Column, row: number): Value | null {
  const value = values[row]!;
  return Number.isNaN(value) ? null : labels ? labels[value]! : value;
}

export function numberColumn(raw: readonly unknown[]): Column {
  const values = new Float64Array(raw.length);
  for (let row = 0; row < raw.length; row++) values[row] = toNumber(raw[row]);
  return { values };
}

/** For arithmetic, in which text is the number that it spells, or else missing. */
export function numbersOf({ values, labels }: Column): Float64Array {
  const numbers = labels?.map(toNumber);
  return numbers ? values.map((code) => numbers[code] ?? NaN) : values;
}

/** A plain property is a field of numbers if any of its values is one. */
export function plainColumn(raw: readonly (Value | undefined)[]): Column {
  return raw.some((value) => typeof value === 'number')
    ? numberColumn(raw)
    : textColumn(raw);
}

/** Whether a field of text holds nothing but numbers, as postcodes do, or a spreadsheet that was never typed. */
export function spellsNumbers(labels: readonly Value[]): boolean {
  return labels.every((label) => !Number.isNaN(toNumber(label)));
}

export function textColumn(raw: readonly (Value | undefined)[]): Column {
  const labels = [...new Set(raw)].filter(
    (value): value is Value => !isMissing(value),
  );
  if (labels.length === 0) return numberColumn(raw);
  labels.sort(
    spellsNumbers(labels) ? (a, b) => Number(a) - Number(b) : compareText,
  );
  const codes = new Map<unknown, number>(
    labels.map((label, code) => [label, code]),
  );
  const values = new Float64Array(raw.length);
  for (let row = 0; row < raw.length; row++)
    values[row] = codes.get(raw[row]) ?? NaN;
  return { values, labels };
}

const presentScratch = new Scratch<Float64Array>(Float64Array);

/** The values that are present in these rows, until the next call. */
export function presentValues(
  values: Float64Array,
  rows: Uint32Array,
): Float64Array {
  const present = presentScratch.take(rows.length);
  return present.subarray(0, copyPresent(values, rows, present));
}

function copyPresent(
  values: Float64Array,
  rows: Uint32Array,
  present: Float64Array,
): number {
  let count = 0;
  for (let i = 0; i < rows.length; i++) {
    const value = values[rows[i]!]!;
    present[count] = value;
    count += Number(value === value);
  }
  return count;
}
