import { timeText, UTC } from '../addon/model/time-zones';
import { toPlainValue } from '../addon/model/values';
import type { Table } from './table';

export type Row = Record<string, unknown>;

/** Text that a typed file's number is spelt as. */
export const TYPED_NUMBER = /^-?\d+\.\d+(e[+-]\d+)?%?$/;

export const withoutZeroMilliseconds = (time: string): string =>
  time.replace('.000', '');

/**
 * A typed value as a cell. Text that looks like a decimal gets a space before
 * it, since its point may mark thousands while a number's never does.
 */
export function cellOf(value: unknown): string {
  if (typeof value === 'string') {
    return TYPED_NUMBER.test(value) ? ` ${value}` : value;
  }
  if (value instanceof Date && !Number.isNaN(value.getTime())) {
    return withoutZeroMilliseconds(timeText(value.getTime(), UTC));
  }
  return String(toPlainValue(value) ?? '');
}

export const valueIn = (row: Row, name: string): unknown =>
  Object.hasOwn(row, name) ? row[name] : undefined;

/** Objects as a table, with a column for every key that any of them has. */
export function tableOf(
  path: string,
  unit: Table['unit'],
  rows: readonly Row[],
): Table {
  const names = new Set<string>();
  for (const row of rows) for (const name of Object.keys(row)) names.add(name);
  const columns = [...names];
  return {
    path,
    columns,
    unit,
    scan(visit) {
      for (const [index, row] of rows.entries()) {
        visit(
          columns.map((name) => cellOf(valueIn(row, name))),
          index + 1,
        );
      }
      return Promise.resolve();
    },
  };
}
