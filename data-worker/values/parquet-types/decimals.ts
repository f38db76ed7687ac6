/** A decimal's digits as Parquet stores them: an integer, or its bytes with the greatest first. */
export type Unscaled = number | bigint | Uint8Array;

function integerOf(bytes: Uint8Array): number | bigint {
  // Most fit a number, which is far faster.
  let small = bytes[0]! > 127 ? -1 : 0;
  for (const byte of bytes) small = small * 256 + byte;
  if (Math.abs(small) < 2 ** 52) return small;
  let integer = 0n;
  for (const byte of bytes) integer = (integer << 8n) | BigInt(byte);
  return BigInt.asIntN(8 * bytes.length, integer);
}

/** The nearest number. A whole one that no number holds, such as a long key, stays a `bigint`. */
export function decimalOf(unscaled: Unscaled, scale: number): number | bigint {
  const digits = typeof unscaled === 'object' ? integerOf(unscaled) : unscaled;
  const small = Number(digits);
  // One division of exact numbers rounds rightly.
  if (Number.isSafeInteger(small) && scale <= 15) return small / 10 ** scale;
  const nearest = Number(`${digits}e${-scale}`);
  if (Math.abs(nearest) <= Number.MAX_SAFE_INTEGER) return nearest;
  const unit = 10n ** BigInt(scale);
  return BigInt(digits) % unit === 0n ? BigInt(digits) / unit : nearest;
}
