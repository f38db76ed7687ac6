import { quickselect } from 'simple-statistics';

/** Interpolated quantiles (R type 7), without a full sort. Reorders `values`, which must not be empty. */
export function quantiles(
  values: Float64Array,
  fractions: readonly number[],
): number[] {
  const last = values.length - 1;
  const ranks = fractions.flatMap((fraction) => [
    Math.floor(last * fraction),
    Math.ceil(last * fraction),
  ]);
  place(
    values,
    [...new Set(ranks)].sort((a, b) => a - b),
    0,
    last,
  );

  return fractions.map((fraction) => {
    const rank = last * fraction;
    const below = values[Math.floor(rank)]!;
    return below + (values[Math.ceil(rank)]! - below) * (rank % 1);
  });
}

/** The value at `rank` in ascending order. Reorders `values`. */
export function valueAtRank(values: Float64Array, rank: number): number {
  place(values, [rank], 0, values.length - 1);
  return values[rank]!;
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
