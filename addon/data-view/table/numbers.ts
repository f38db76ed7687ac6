import { MISSING_MARKER } from '../shared/missing-markers';
import { toNumber } from '../shared/values';

/** A table's value as a number, `NaN` if it is missing, or `undefined` if it is something else. */
export function readNumber(value: unknown): number | undefined {
  if (typeof value === 'number') return toNumber(value);
  if (typeof value === 'bigint') return Number(value);
  if (value === null || value === undefined) return NaN;
  if (typeof value !== 'string') return undefined;
  const number = toNumber(value);
  return !Number.isNaN(number) || MISSING_MARKER.test(value.trim())
    ? number
    : undefined;
}
