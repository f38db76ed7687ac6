// Each loop stands alone, because one shared loop that calls a function is several times as slow.
import type { Operation, RollUpName } from '../../addon/model/column-name';

/** Writes to `out`, which may be one of the inputs. An operation of one input ignores `b`. */
type Loop = (a: Float64Array, b: Float64Array, out: Float64Array) => void;

/** An infinity becomes missing, and a negative zero zero. */
const finite = (x: number): number => x + (x - x);

export const OPERATIONS: Record<Operation, Loop> = {
  '+'(a, b, out) {
    for (let i = 0; i < out.length; i++) out[i] = finite(a[i]! + b[i]!);
  },
  '-'(a, b, out) {
    for (let i = 0; i < out.length; i++) out[i] = finite(a[i]! - b[i]!);
  },
  '*'(a, b, out) {
    for (let i = 0; i < out.length; i++) out[i] = finite(a[i]! * b[i]!);
  },
  '/'(a, b, out) {
    for (let i = 0; i < out.length; i++) out[i] = finite(a[i]! / b[i]!);
  },
  '%'(a, b, out) {
    for (let i = 0; i < out.length; i++) out[i] = percentChange(a[i]!, b[i]!);
  },
  min(a, b, out) {
    for (let i = 0; i < out.length; i++) out[i] = Math.min(a[i]!, b[i]!);
  },
  max(a, b, out) {
    for (let i = 0; i < out.length; i++) out[i] = Math.max(a[i]!, b[i]!);
  },
  abs(a, _, out) {
    for (let i = 0; i < out.length; i++) out[i] = Math.abs(a[i]!);
  },
  sqrt(a, _, out) {
    for (let i = 0; i < out.length; i++) out[i] = Math.sqrt(a[i]!);
  },
  log(a, _, out) {
    for (let i = 0; i < out.length; i++) out[i] = finite(Math.log(a[i]!));
  },
};

export const percentChange = (now: number, before: number): number =>
  finite(((now - before) / Math.abs(before)) * 100);

/** Each row's running result, and how much has gone into it. */
export interface Running {
  results: Float64Array;
  amounts: Float64Array;
}

/** Takes one member's values into a roll-up. `results` and `amounts` start at zero. */
export function rollIn(
  op: RollUpName['op'],
  values: Float64Array,
  weights: Float64Array | undefined,
  running: Running,
): void {
  if (weights) addWeighted(values, weights, running);
  else if (op === 'min' || op === 'max')
    keepExtreme(op === 'max' ? 1 : -1, values, running);
  else add(values, running);
}

export function finishRollUp(
  op: RollUpName['op'],
  { results, amounts }: Running,
): void {
  for (let i = 0; i < results.length; i++) {
    const amount = amounts[i]!;
    const result =
      op === 'weight'
        ? amount
        : op === 'avg'
          ? results[i]! / amount
          : results[i]!;
    results[i] = amount > 0 ? finite(result) : NaN;
  }
}

function add(values: Float64Array, { results, amounts }: Running): void {
  for (let i = 0; i < values.length; i++) {
    const value = values[i]!;
    if (value !== value) continue;
    results[i]! += value;
    amounts[i] = amounts[i]! + 1;
  }
}

function addWeighted(
  values: Float64Array,
  weights: Float64Array,
  { results, amounts }: Running,
): void {
  for (let i = 0; i < values.length; i++) {
    const value = values[i]!;
    const weight = weights[i]!;
    if (value !== value || !(weight > 0)) continue;
    results[i]! += value * weight;
    amounts[i]! += weight;
  }
}

function keepExtreme(
  sign: number,
  values: Float64Array,
  { results, amounts }: Running,
): void {
  for (let i = 0; i < values.length; i++) {
    const value = values[i]!;
    if (value !== value) continue;
    if (amounts[i] === 0 || value * sign > results[i]! * sign)
      results[i] = value;
    amounts[i] = 1;
  }
}
