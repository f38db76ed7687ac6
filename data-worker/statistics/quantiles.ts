import { quickselect } from 'simple-statistics';

const BUCKETS = 2048;

interface Extent {
  min: number;
  max: number;
}

/** Interpolated quantiles (R type 7), without a sort. Overwrites `values`, which must not be empty. */
export function quantiles(
  values: Float64Array,
  fractions: readonly number[],
  extent: Extent,
): number[] {
  const last = values.length - 1;
  const ranks = [
    ...new Set(
      fractions.flatMap((fraction) => [
        Math.floor(last * fraction),
        Math.ceil(last * fraction),
      ]),
    ),
  ].sort((a, b) => a - b);
  const { candidates, places } = narrow(values, ranks, extent);
  place(candidates, places, 0, candidates.length - 1);

  const valueOf = (rank: number): number =>
    candidates[places[ranks.indexOf(rank)]!]!;
  return fractions.map((fraction) => {
    const rank = last * fraction;
    const below = valueOf(Math.floor(rank));
    return below + (valueOf(Math.ceil(rank)) - below) * (rank % 1);
  });
}

/** The value at `rank` in ascending order. Reorders `values`. */
export function valueAtRank(values: Float64Array, rank: number): number {
  place(values, [rank], 0, values.length - 1);
  return values[rank]!;
}

/**
 * Keeps only the values in the same stretch of the extent as a wanted rank, and
 * gives those ranks among them. Counting has no branch to mispredict, as selecting has.
 */
function narrow(
  values: Float64Array,
  ranks: number[],
  { min, max }: Extent,
): { candidates: Float64Array; places: number[] } {
  const scale = (BUCKETS - 1) / (max - min);
  if (values.length < BUCKETS || !(scale > 0 && scale < Infinity))
    return { candidates: values, places: ranks };

  const counts = new Uint32Array(BUCKETS);
  for (let i = 0; i < values.length; i++)
    counts[((values[i]! - min) * scale) | 0]!++;

  const isKept = new Uint8Array(BUCKETS);
  const places: number[] = [];
  for (
    let bucket = 0, seen = 0, dropped = 0;
    places.length < ranks.length;
    bucket++
  ) {
    seen += counts[bucket]!;
    while (places.length < ranks.length && ranks[places.length]! < seen) {
      isKept[bucket] = 1;
      places.push(ranks[places.length]! - dropped);
    }
    if (!isKept[bucket]) dropped += counts[bucket]!;
  }

  let kept = 0;
  for (let i = 0; i < values.length; i++) {
    const value = values[i]!;
    if (isKept[((value - min) * scale) | 0] === 1) values[kept++] = value;
  }
  return { candidates: values.subarray(0, kept), places };
}

/** Puts the right value at each rank. Every one placed halves the work for the others. */
function place(
  values: Float64Array,
  ranks: number[],
  left: number,
  right: number,
): void {
  if (ranks.length === 0) return;
  const middle = ranks.length >> 1;
  const rank = ranks[middle]!;
  if (left < right)
    quickselect(values as unknown as number[], rank, left, right);
  place(values, ranks.slice(0, middle), left, rank - 1);
  place(values, ranks.slice(middle + 1), rank + 1, right);
}
