import { Scratch } from '../scratch';
import type { Extent } from './quantiles';
import { totalsOf } from './totals';

const BUCKETS = 2048;
/** So few values are sorted outright. */
const FEW = 64;
/** Values that span hundreds of orders of magnitude would otherwise be bucketed again for each. */
const MAX_DEPTH = 6;
/** A running weight this close to its target has reached it: ten weights of 0.1 do make 1. */
const TOLERANCE = 1e-12;

/** Values that are present, each with a weight above zero. */
interface Sample {
  values: Float64Array;
  weights: Float64Array;
}

const valueScratch = new Scratch<Float64Array>(Float64Array);
const weightScratch = new Scratch<Float64Array>(Float64Array);

/** The weighted deviation and quantiles of these rows, unless none has a weight. */
export function weightedSpread(
  values: Float64Array,
  weights: Float64Array,
  rows: Uint32Array,
  fractions: readonly number[],
): { stddev: number; quantiles: number[] } | undefined {
  const sample = sampleOf(values, weights, rows);
  if (sample.values.length === 0) return undefined;
  const total = totalsOf(sample.weights).sum!;
  const targets = fractions.map((share) => share * total * (1 - TOLERANCE));
  const mean = moment(sample, 0, false) / total;
  const { min, max } = extentOf(sample.values);
  const found = select(sample, targets, 0, { min, max });
  return {
    stddev: min === max ? 0 : Math.sqrt(moment(sample, mean, true) / total),
    quantiles: found.map((value, i) => (fractions[i] === 1 ? max : value)),
  };
}

function sampleOf(
  values: Float64Array,
  weights: Float64Array,
  rows: Uint32Array,
): Sample {
  const keptValues = valueScratch.take(rows.length);
  const keptWeights = weightScratch.take(rows.length);
  let count = 0;
  for (let i = 0; i < rows.length; i++) {
    const value = (keptValues[count] = values[rows[i]!]!);
    const weight = (keptWeights[count] = weights[rows[i]!]!);
    count += Number(value === value) & Number(weight > 0);
  }
  return {
    values: keptValues.subarray(0, count),
    weights: keptWeights.subarray(0, count),
  };
}

/** The weighted sum of the distances from `origin`, or of their squares. */
function moment(
  { values, weights }: Sample,
  origin: number,
  isSquared: boolean,
): number {
  let sum = 0;
  for (let i = 0; i < values.length; i++) {
    const distance = values[i]! - origin;
    sum += weights[i]! * (isSquared ? distance * distance : distance);
  }
  return sum;
}

const extentOf = (values: Float64Array): Extent => totalsOf(values) as Extent;

/** For each target, the least value at which the running weight reaches it. Only the stretches that hold a target are looked into. */
function select(
  sample: Sample,
  targets: number[],
  depth: number,
  { min, max } = extentOf(sample.values),
): number[] {
  const { values, weights } = sample;
  if (min === max) return targets.map(() => min);
  const scale = (BUCKETS - 1) / (max - min);
  if (
    values.length <= FEW ||
    depth > MAX_DEPTH ||
    !(scale > 0 && scale < Infinity)
  ) {
    const order = [...values.keys()].sort((a, b) => values[a]! - values[b]!);
    const sorted = Float64Array.from(order, (i) => weights[i]!);
    return targets.map(
      (target) => values[order[reach(sorted, target).place]!]!,
    );
  }

  const sums = new Float64Array(BUCKETS);
  for (let i = 0; i < values.length; i++)
    sums[((values[i]! - min) * scale) | 0]! += weights[i]!;
  const reached = targets.map((target) => reach(sums, target));
  const members = new Array<number[] | null>(BUCKETS).fill(null);
  for (const { place } of reached) members[place] = [];
  for (let i = 0; i < values.length; i++)
    members[((values[i]! - min) * scale) | 0]?.push(i);

  const found: number[] = [];
  members.forEach((inside, bucket) => {
    if (!inside) return;
    const asking = [...reached.keys()].filter(
      (i) => reached[i]!.place === bucket,
    );
    const part = {
      values: Float64Array.from(inside, (i) => values[i]!),
      weights: Float64Array.from(inside, (i) => weights[i]!),
    };
    const rests = asking.map((i) => reached[i]!.rest);
    select(part, rests, depth + 1).forEach(
      (value, i) => (found[asking[i]!] = value),
    );
  });
  return found;
}

/** Where a running weight reaches the target, and how much was still to go before that place. */
function reach(
  weights: Float64Array,
  target: number,
): { place: number; rest: number } {
  let [place, rest] = [0, target];
  for (let i = 0, left = target; i < weights.length; left -= weights[i++]!) {
    if (weights[i] === 0) continue;
    place = i;
    rest = left;
    if (weights[i]! >= left) break;
  }
  return { place, rest };
}
