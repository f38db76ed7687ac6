import type { Value } from '../../addon/model/types';

/** Numbers as indexes into a list of the distinct ones. */
export function byDistinctValue(numbers: Float64Array): {
  values: Float64Array;
  labels: Value[];
} {
  const codes = new Map<number, number>();
  const values = numbers.map((number) => {
    if (Number.isNaN(number)) return NaN;
    if (!codes.has(number)) codes.set(number, codes.size);
    return codes.get(number)!;
  });
  return { values, labels: [...codes.keys()] };
}
