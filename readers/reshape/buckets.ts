import { UTC } from '../../addon/model/time-zones';
import { ReadError, quote, type Notes } from '../messages';
import type { TableOptions } from '../options';
import { findColumns, tidy } from '../header';
import {
  datePart,
  dayOf,
  epochTime,
  fitsPeriod,
  looksSerial,
  periodOf,
  type DateSpelling,
  type Period,
} from '../periods';
import { columnIndex, placeOf, scanUntil, type Table } from '../table';
import { clockReader, isUtcTime, zoneGiven } from './time-zone';
import type { Setting } from './where';

type CellReader = (cell: string, line: number) => string;

const DATES_REMEMBERED = 100_000;

/** Reads down a column until a date shows whether the day or the month comes first. */
async function orderOf(
  table: Table,
  column: number,
): Promise<DateSpelling | undefined> {
  let order: DateSpelling | undefined;
  await scanUntil(
    table,
    (cells) => {
      const text = datePart(tidy(cells[column] ?? ''));
      if (/^\d\d?\. ?\d\d?\./.test(text)) order = 'dmy';
      else if (/^\d\d?[/-]\d\d?[/-]\d+$/.test(text)) {
        const fitting = (['dmy', 'mdy'] as const).filter(
          (each) => !Number.isNaN(dayOf(text, each)),
        );
        if (fitting.length === 1) order = fitting[0];
      } else if (/^\d{4}/.test(text)) return true;
      return order !== undefined;
    },
    [column],
  );
  return order;
}

/** Gives the period of each date in a column. */
function periodReader(
  table: Table,
  column: number,
  period: Period,
  spelling: DateSpelling | undefined,
): CellReader {
  const known = new Map<string, string>();
  const read = (text: string, line: number): string => {
    const fault = (what: string): ReadError =>
      new ReadError(
        'bad-date',
        `${placeOf(table, line)}: ${quote(text)} under ${quote(table.columns[column]!)} ${what}.`,
      );
    // `Jan 20` may be a month or a day, and only `ymd` reads it as a month.
    const isPartial = /^(\p{L}+\W+\d\d|\d\d\W+\p{L}+)$/u.test(text);
    const spellings = spelling
      ? [spelling]
      : (['dmy', isPartial ? 'ymd' : 'mdy'] as const);
    const names = spellings.flatMap(
      (each) => periodOf(text, each, period) ?? [],
    );
    if (new Set(names).size > 1) {
      throw fault('is ambiguous. Give --dates dmy, mdy or ymd');
    }
    if (names[0] && fitsPeriod(text, period)) return names[0];
    if (names[0])
      throw fault(
        `does not say which ${period} it is in. Give --bucket a longer period`,
      );
    throw fault(
      looksSerial(text)
        ? "looks like a spreadsheet's count of days. Give --dates serial"
        : 'is not a date. Correct it, or remove the row',
    );
  };
  return (cell, line) => {
    const date = datePart(cell);
    let name = known.get(date);
    if (name === undefined) {
      const text = tidy(date);
      name = text && read(text, line);
      if (known.size < DATES_REMEMBERED) known.set(date, name);
    }
    return name;
  };
}

/** Says so if days are counted in UTC only because nothing names another zone. */
function notingUtc(table: Table, column: number, notes: Notes): CellReader {
  const own = table.zones?.[column];
  // A column keeps to one way of writing its times, so the first one tells.
  let isSettled = own === null || (own !== undefined && own !== UTC);
  return (cell) => {
    if (isSettled || (!cell.includes(':') && !epochTime(cell))) return cell;
    isSettled = true;
    if (isUtcTime(cell.trim())) {
      notes.add(
        'time-zone',
        `The times under ${quote(table.columns[column]!)} are in UTC, and so are the days that they were counted in. For local days, give --time-zone and a name such as Europe/Berlin.`,
      );
    }
    return cell;
  };
}

/** Moves instants to `--time-zone`, and replaces the dates in the columns of `--bucket` with their periods. */
export async function bucketed(
  table: Table,
  settings: readonly Setting<Period>[],
  options: TableOptions,
  notes: Notes,
): Promise<Table> {
  const { dates, levels = [], keep = [] } = options;
  const zone = zoneGiven(options);
  const readers = new Map<number, CellReader>();
  for (const { column: name, value: period } of settings) {
    const column = columnIndex(table, name);
    const spelling = dates ?? (await orderOf(table, column));
    const toLocal = zone
      ? clockReader(table, column, zone, spelling, true)
      : notingUtc(table, column, notes);
    const toPeriod = periodReader(table, column, period, spelling);
    readers.set(column, (cell, line) => toPeriod(toLocal(cell, line), line));
  }
  if (zone) {
    for (const name of [...levels, ...keep]) {
      const [column] = findColumns(table.columns, name);
      if (column === undefined || readers.has(column)) continue;
      readers.set(column, clockReader(table, column, zone, dates, false));
    }
  }
  let result = table;
  for (const [column, read] of readers) {
    const inner = result;
    result = {
      ...table,
      scan: (visit, needed) =>
        inner.scan((cells, line) => {
          const cell = cells[column];
          visit(cell ? cells.with(column, read(cell, line)) : cells, line);
        }, needed),
    };
  }
  return result;
}
