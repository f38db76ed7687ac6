import { isCode, twinSpellings } from '../../model/codes';
import { MISSING_MARKER } from '../../model/missing-markers';
import type { TableColumn } from '../../model/table-protocol';
import { toNumber } from '../../model/values';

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

/** As in `pack`, a column of text that is all numbers is one of numbers, unless it shows itself to hold codes. */
export function asNumbersIfAll(column: TableColumn): TableColumn {
  if (!Array.isArray(column)) return column;
  const numbers = new Float64Array(column.length);
  for (let row = 0; row < column.length; row++) {
    const cell = column[row];
    const number = readNumber(cell);
    if (number === undefined || (typeof cell === 'string' && isCode(cell)))
      return column;
    numbers[row] = number;
  }
  return numbers.every(Number.isNaN) || twinSpellings(column, numbers)
    ? column
    : numbers;
}
