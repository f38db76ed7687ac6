import type { FeatureId, Value } from './types';

const DECIMAL = /^\s*[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?\s*$/i;

/** A value as a finite number, or `NaN` if it is none. */
export function toNumber(value: unknown): number {
  const number =
    typeof value === 'string' && DECIMAL.test(value) ? Number(value) : value;
  return Number.isFinite(number) ? (number as number) : NaN;
}

/** A table's cell as a tile would hold it: a date or an object is text, and a missing value `undefined`. */
export function toPlainValue(cell: unknown): Value | undefined {
  switch (typeof cell) {
    case 'number':
      return Number.isFinite(cell) ? cell : undefined;
    case 'string':
    case 'boolean':
      return cell;
    case 'bigint':
      return Number.isSafeInteger(Number(cell)) ? Number(cell) : String(cell);
    case 'object':
      if (cell === null) return undefined;
      return cell instanceof Date
        ? dateText(cell)
        : JSON.stringify(cell, (_, item: unknown) =>
            typeof item === 'bigint' ? toPlainValue(item) : item,
          );
    default:
      return undefined;
  }
}

/** A date at midnight, in UTC or on this machine, is written as that day. */
function dateText(date: Date): string | undefined {
  if (Number.isNaN(date.getTime())) return undefined;
  const local = new Date(date.getTime() - date.getTimezoneOffset() * 60_000);
  const day = [date, local]
    .map((one) => one.toISOString().split('T00:00:00.000Z'))
    .find((parts) => parts.length > 1);
  return day?.[0] ?? date.toISOString();
}

/** One spelling for ids that join: `7` and `"7"` do, and `"007"` stays apart. */
export function toKey(id: Value): FeatureId {
  if (typeof id !== 'string') return Number(id);
  const number = Number(id);
  return Number.isFinite(number) && String(number) === id ? number : id;
}
