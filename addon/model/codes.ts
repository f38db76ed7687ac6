// When a column of text that looks like numbers must stay text.

/**
 * As a number, such text would lose a leading zero or its last digits, or turn
 * from the gate `12E3` into 12000. A program writes an exponent with its sign.
 */
export const isCode = (text: string): boolean =>
  /^\s*(0\d|\d{16,}\s*$|[\d.]+e\d+\s*$)/i.test(text);

/** A number has only one such spelling. */
const SHORTEST = /^-?(0|[1-9]\d*)(\.\d*[1-9])?$/;

/** Two texts that would become one number, as the diagnoses `204.1` and `204.10` would. */
export function twinSpellings(
  cells: readonly unknown[],
  numbers: ArrayLike<number | undefined>,
): [string, string] | undefined {
  const others = new Map<number, string>();
  // Rounding leaves `-0.0` beside `0.0`.
  const spelling = (text: string, number: number): string =>
    number === 0 ? text.trim().replace(/^-/, '') : text.trim();
  for (const isNoting of [true, false]) {
    for (let row = 0; row < cells.length; row++) {
      const cell = cells[row];
      const number = numbers[row] ?? NaN;
      if (typeof cell !== 'string' || Number.isNaN(number)) continue;
      if (isNoting) {
        if (!SHORTEST.test(cell)) others.set(number, spelling(cell, number));
        continue;
      }
      const twin = others.get(number);
      if (twin && twin !== spelling(cell, number)) return [cell.trim(), twin];
    }
    if (others.size === 0) break;
  }
  return undefined;
}
