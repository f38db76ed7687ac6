import { Scratch } from '../scratch';

const BUCKETS = 2048;
/** So few values are sorted outright. */
const FEW = 256;
/** How many values are looked at to place the buckets, and how many at either end are left outside them. */
const PROBES = 128;
const OUTLIERS = 2;
/** A running weight this close to its target has reached it: ten weights of 0.1 do make 1. */
const TOLERANCE = 1e-12;

/** Values that are present, each with a weight above zero. */
interface Sample {
  values: Float64Array;
  weights: Float64Array;
}

const valueScratch = new Scratch<Float64Array>(Float64Array);
const weightScratch = new Scratch<Float64Array>(Float64Array);
const bucketScratch = new Scratch<Int32Array>(Int32Array);
/** Loops write their sums here, because V8 boxes the running numbers of one that returns them. */
const sums = new Float64Array(3);

/** The weighted deviation and quantiles of these rows, unless none has a weight. */
export function weightedSpread(
  values: Float64Array,
  weights: Float64Array,
  rows: Uint32Array,
  fractions: readonly number[],
): { stddev: number; quantiles: number[] } | undefined {
  const sample = sampleOf(values, weights, rows);
  const [first] = sample.values;
  if (first === undefined) return undefined;
  // From distances to one of the values, so that equal values have no deviation at all.
  addUp(sample, first);
  const total = sums[0]!;
  addUp(sample, first + sums[1]! / total);
  const stddev = Math.sqrt(sums[2]! / total);

  const max = fractions.includes(1)
    ? sample.values.reduce((a, b) => Math.max(a, b))
    : NaN;
  const targets = fractions.map((share) => share * total * (1 - TOLERANCE));
  const quantiles = select(sample, targets).map((value, i) =>
    fractions[i] === 1 ? max : value,
  );
  return { stddev, quantiles };
}

function sampleOf(
  values: Float64Array,
  weights: Float64Array,
  rows: Uint32Array,
): Sample {
  const kept = {
    values: valueScratch.take(rows.length),
    weights: weightScratch.take(rows.length),
  };
  return firstOf(kept, copyWeighted({ values, weights }, rows, kept));
}

const firstOf = ({ values, weights }: Sample, count: number): Sample => ({
  values: values.subarray(0, count),
  weights: weights.subarray(0, count),
});

function copyWeighted(
  { values, weights }: Sample,
  rows: Uint32Array,
  { values: keptValues, weights: keptWeights }: Sample,
): number {
  let count = 0;
  for (let i = 0; i < rows.length; i++) {
    const value = values[rows[i]!]!;
    const weight = weights[rows[i]!]!;
    keptValues[count] = value;
    keptWeights[count] = weight;
    count += Number(value === value) & Number(weight > 0);
  }
  return count;
}

/** The weights, the weighted distances from `origin`, and their weighted squares. */
function addUp({ values, weights }: Sample, origin: number): void {
  let total = 0;
  let distances = 0;
  let squares = 0;
  for (let i = 0; i < values.length; i++) {
    const distance = values[i]! - origin;
    const term = weights[i]! * distance;
    total += weights[i]!;
    distances += term;
    squares += term * distance;
  }
  sums[0] = total;
  sums[1] = distances;
  sums[2] = squares;
}

/** For each target, the least value at which the running weight reaches it. Overwrites the sample. */
function select(sample: Sample, targets: number[]): number[] {
  const { length } = sample.values;
  const fewer = (length > FEW && narrow(sample, targets)) || {
    sample,
    targets,
  };
  const next = fewer.sample.values.length < length * 0.9 ? select : bySorting;
  return next(fewer.sample, fewer.targets);
}

function bySorting({ values, weights }: Sample, targets: number[]): number[] {
  // Ties are merged first, since a sample that narrowing cannot thin is mostly ties.
  const byValue = new Map<number, number>();
  values.forEach((value, i) =>
    byValue.set(value, (byValue.get(value) ?? 0) + weights[i]!),
  );
  const sorted = Float64Array.from(byValue.keys()).sort();
  const inOrder = sorted.map((value) => byValue.get(value)!);
  return targets.map((target) => sorted[placeReaching(inOrder, target)]!);
}

/** Keeps only the buckets that hold a target. They span the bulk of the values, since rates often have far outliers. */
function narrow(
  sample: Sample,
  targets: number[],
): { sample: Sample; targets: number[] } | undefined {
  const { values } = sample;
  const probes = new Float64Array(PROBES)
    .map((_, i) => values[Math.floor((i * values.length) / PROBES)]!)
    .sort();
  const low = probes[OUTLIERS]!;
  const scale = (BUCKETS - 3) / (probes.at(-1 - OUTLIERS)! - low);
  if (!(scale > 0 && scale < Infinity)) return undefined;

  const buckets = bucketScratch.take(values.length);
  const byBucket = new Float64Array(BUCKETS);
  weighBuckets(sample, low, scale, buckets, byBucket);
  const places = targets.map((target) => placeReaching(byBucket, target));
  const isKept = new Uint8Array(BUCKETS);
  for (const place of places) isKept[place] = 1;
  let dropped = 0;
  const droppedBy = byBucket.map(
    (weight, bucket) => (dropped += isKept[bucket] ? 0 : weight),
  );
  return {
    sample: firstOf(sample, keep(sample, buckets, isKept)),
    targets: targets.map((target, i) => target - droppedBy[places[i]!]!),
  };
}

function weighBuckets(
  { values, weights }: Sample,
  low: number,
  scale: number,
  buckets: Int32Array,
  byBucket: Float64Array,
): void {
  for (let i = 0; i < values.length; i++) {
    const place = (values[i]! - low) * scale + 1;
    const bucket =
      place >= BUCKETS - 1 ? BUCKETS - 1 : place > 0 ? place | 0 : 0;
    buckets[i] = bucket;
    byBucket[bucket]! += weights[i]!;
  }
}

function keep(
  { values, weights }: Sample,
  buckets: Int32Array,
  isKept: Uint8Array,
): number {
  let count = 0;
  for (let i = 0; i < values.length; i++) {
    if (isKept[buckets[i]!] === 0) continue;
    values[count] = values[i]!;
    weights[count++] = weights[i]!;
  }
  return count;
}

/** The first place with any weight at which the running weight reaches the target, or else the last. */
function placeReaching(weights: Float64Array, target: number): number {
  let place = 0;
  for (let i = 0, running = 0; i < weights.length; i++) {
    if (weights[i] === 0) continue;
    place = i;
    if ((running += weights[i]!) >= target) break;
  }
  return place;
}
