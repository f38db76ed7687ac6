import { Notes } from '../messages';
import { isTimeLevel } from '../../addon/model/time-level';
import { NumberReader } from '../numbers/reader';
import { annotated, isMissingMark } from '../numbers/spellings';
import { datePart, dayOf, periodName, PERIODS } from '../periods';
import type { Table } from '../table';
import { distinct, namedColumns } from '../join/sample';

/** The flags that say what to take from a table, each as it is typed. */
export interface Values {
  levels: string[];
  values: string[];
  columns?: string;
  bucket?: string;
  count?: string;
  aggregate?: string;
}

/** Headers that hold a level, the more specific first. */
const WIDE_HEADERS = [
  String.raw`^(?<year>(?:19|20)\d\d)$`,
  String.raw`^(?<date>\d{4}-\d\d-\d\d)$`,
  String.raw`^(?<date>\d+[/.-]\d+[/.-]\d+)$`,
  String.raw`^(?<period>\d{4}[ -]?[QHMWS-]\d\d?)$`,
  String.raw`^(?<kpi>\D+?)[_ ]?(?<year>\d{4})$`,
];
const CODE_NAME =
  /(^|[\W_]|geo|object)id$|^fid$|code|fips|fp$|name|^zip|^(lat|lon|lng|long|latitude|longitude)$/i;
const CELLS_TRIED = 1000;
const MOST_LISTED = 12;
const MOST_MEMBERS = 400;

const isDate = (cell: string): boolean =>
  (['dmy', 'mdy'] as const).some(
    (order) => !Number.isNaN(dayOf(datePart(cell), order)),
  );

function isNumeric(
  table: Table,
  rows: readonly string[][],
  column: number,
): boolean {
  const reader = new NumberReader(table, {}, new Notes());
  const cells = rows
    .map((row) => row[column]!)
    .filter((cell) => !isMissingMark(cell))
    .slice(0, CELLS_TRIED);
  const numbers = cells.filter(
    (cell) =>
      !/^0\d/.test(cell) &&
      reader.read(annotated(cell)?.number ?? cell, 0) !== undefined,
  );
  // The Census Bureau has columns of remarks, which hold only bounds.
  const hasExact = numbers.some((cell) => !/^[<>]|[+-]$/.test(cell));
  return hasExact && numbers.length > 0.9 * cells.length;
}

function widePattern(names: readonly string[]): string | undefined {
  return WIDE_HEADERS.find((source) => {
    const form = new RegExp(source);
    const periods = names
      .map((name) => form.exec(name)?.at(-1))
      .filter(Boolean);
    const arePeriods =
      !source.includes('kpi') ||
      periods.every((year) => /^(19|20)/.test(year!));
    return (
      arePeriods &&
      new Set(periods).size > 1 &&
      periods.length > names.length / 2
    );
  });
}

/** One pattern for many columns, if their names start alike and no other column's does. */
function prefixPattern(
  names: readonly string[],
  others: readonly string[],
): string | undefined {
  const prefix = /^[A-Za-z\d]+_/.exec(names[0] ?? '')?.[0];
  if (!prefix || names.length <= MOST_LISTED) return undefined;
  const starts = (name: string): boolean => name.startsWith(prefix);
  return names.every(starts) && !others.some(starts)
    ? `^(?<kpi>${prefix}.+)$`
    : undefined;
}

/** Adds columns, the most telling first, until no two rows have the same key and levels. */
function levelsOf(
  rows: readonly string[][],
  key: readonly number[],
  candidates: number[],
): number[] {
  const levels: number[] = [];
  let apart = distinct(rows, key);
  while (apart < rows.length) {
    const [best] = candidates
      .map((column) => ({
        column,
        apart: distinct(rows, [...key, ...levels, column]),
      }))
      .sort((a, b) => b.apart - a.apart);
    if (!best || best.apart === apart) break;
    levels.push(best.column);
    apart = best.apart;
  }
  return levels.sort((a, b) => a - b);
}

/** The finest period that gives a level of modest size. */
function periodFor(rows: readonly string[][], column: number): string {
  const days = [...new Set(rows.map((cells) => datePart(cells[column]!)))].map(
    (text) => dayOf(text, 'mdy') || dayOf(text, 'dmy') || 0,
  );
  const fits = PERIODS.filter(
    (period) =>
      new Set(days.map((day) => periodName(day, period))).size <= MOST_MEMBERS,
  );
  return fits.at(-1) ?? 'year';
}

/** Tells the values from the levels, in the `rows` that have a shape. `taken` columns are neither. */
export function valuesOf(
  table: Table,
  allRows: readonly string[][],
  key: readonly number[],
  taken: readonly number[],
): Values {
  // A few rows that stand twice are a slip, and no sign of events.
  const unique = [
    ...new Map(allRows.map((cells) => [cells.join('\0'), cells])).values(),
  ];
  const rows = unique.length > (2 / 3) * allRows.length ? unique : allRows;
  const nameOf = (i: number): string => table.columns[i]!;
  const free = namedColumns(table).filter(
    (i) => !key.includes(i) && !taken.includes(i),
  );
  const numeric = free.filter(
    (i) =>
      !CODE_NAME.test(nameOf(i)) &&
      !isTimeLevel(nameOf(i), []) &&
      isNumeric(table, rows, i),
  );
  const isFilled = (i: number): boolean => rows.every((cells) => cells[i]);
  const isEmpty = (i: number): boolean =>
    rows.every((cells) => isMissingMark(cells[i]!));
  const others = free.filter((i) => !numeric.includes(i) && !isEmpty(i));
  const names = numeric.map(nameOf);
  const columns =
    widePattern(free.filter((i) => !others.includes(i)).map(nameOf)) ??
    prefixPattern(names, others.map(nameOf));
  const taking = columns ? { columns, values: [] } : { values: names };
  if (key.length === 0) return { ...taking, levels: [] };

  const candidates = others.filter(
    (i) =>
      isFilled(i) &&
      distinct(rows, [i]) <= Math.max(MOST_MEMBERS, rows.length / 2),
  );
  const levels = levelsOf(rows, key, candidates);
  const dates = others.find(
    (i) => isFilled(i) && rows.slice(0, 50).every((cells) => isDate(cells[i]!)),
  );
  const hasTimes =
    dates !== undefined &&
    rows.some((cells) => datePart(cells[dates]!) !== cells[dates]);
  // A table of totals fills a good part of its cube, and events do not.
  const cube = [key, ...levels.map((i) => [i])].reduce(
    (size, each) => size * distinct(rows, each),
    1,
  );
  const areTotals =
    distinct(rows, [...key, ...levels]) === rows.length &&
    cube <= (hasTimes ? 1.5 : 100) * rows.length;
  if (areTotals) return { ...taking, levels: levels.map(nameOf) };

  return {
    ...taking,
    levels:
      dates === undefined
        ? others
            .filter((i) => isFilled(i) && isTimeLevel(nameOf(i), []))
            .map(nameOf)
        : [],
    bucket:
      dates === undefined
        ? undefined
        : `${nameOf(dates)}=${periodFor(rows, dates)}`,
    aggregate: names.length > 0 ? 'sum' : undefined,
    count: columns ? undefined : names.includes('rows') ? 'row_count' : 'rows',
  };
}
