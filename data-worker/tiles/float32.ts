import type { Value } from '../../addon/model/types';
import type { Tile } from './tile';

/** A 32-bit float tells all decimals of this many digits apart, and needs at most `MOST_DIGITS`. */
const SURE_DIGITS = 6;
const MOST_DIGITS = 9;
/** No double that someone wrote is a 32-bit float with as many digits as this. */
const TELLTALE_DIGITS = 11;
const POWERS_OF_TEN = Array.from({ length: 23 }, (_, exponent) =>
  Number(`1e${exponent}`),
);

/** One of a tile's values as its maker wrote it: a 32-bit float such as 0.699999988 is 0.7. */
export function writtenValue(
  { values, isFloat32 }: Tile,
  index: number,
): Value | undefined {
  const value = values[index];
  if (typeof value !== 'number') return value;
  const isFloat =
    isFloat32 === 'unknown' ? looksLikeFloat32(value) : isFloat32[index];
  return isFloat ? shortestDecimal(value) : value;
}

function looksLikeFloat32(value: number): boolean {
  return (
    Math.fround(value) === value &&
    !Number.isSafeInteger(value) &&
    Number(value.toPrecision(TELLTALE_DIGITS - 1)) !== value
  );
}

/** The decimal with the fewest digits that rounds to this 32-bit float. */
export function shortestDecimal(float: number): number {
  if (Number.isSafeInteger(float) || !Number.isFinite(float)) return float;
  const magnitude = Math.floor(Math.log10(Math.abs(float)));
  // The smallest floats hold fewer digits than the others.
  for (
    let digits = magnitude < -37 ? 1 : SURE_DIGITS;
    digits <= MOST_DIGITS;
    digits++
  ) {
    const scale = POWERS_OF_TEN[digits - 1 - magnitude];
    const decimal = scale
      ? Math.round(float * scale) / scale
      : Number(float.toPrecision(digits));
    if (Math.fround(decimal) === float) return decimal;
  }
  return float;
}
