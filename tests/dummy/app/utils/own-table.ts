import type { RowsTable } from 'ember-vector-data-view/core';
import { findKey, type Geography, type Place } from './find-places';
import { readCsv, readNumber, type Row } from './read-csv';

/** A person's table, ready to join. */
export interface OwnTable {
  geography: Geography;
  table: RowsTable;
  /** How it was read, in a sentence or two. */
  summary: string;
}

const DATE = /^(1[89]|20)\d\d($|[-/ Q])/;
const YEAR_LAST = /^(\d\d?)([/.])(\d\d?)\2(\d{4})$/;
const DATE_NAME = /year|date|period/i;
const MISSING = /^(|na?|nan|n\/a|null|-|\.+|\*+|\([a-z]\))$/i;
/** The Census Bureau writes a missing value as -666666666 or the like. */
const SENTINEL = /^-(\d)\1{6,}$/;

/** Reads a CSV file, finds the column that names counties or states, and takes its columns of numbers. */
export async function readOwnTable(
  file: Blob,
  places: Record<Geography, Place[]>,
): Promise<OwnTable> {
  const { rows: all, delimiter } = await readCsv(file);
  const { geography, key, fipsOf } = findKey(all, places);
  const rows = all.filter((row) => fipsOf(row));
  const others = Object.keys(all[0]!).filter((name) => name && name !== key);
  const dateNotes = others.flatMap((name) => putYearsFirst(rows, name));

  const isUnique = (level?: string): boolean =>
    new Set(rows.map((row) => `${fipsOf(row)} ${row[level!]}`)).size ===
    rows.length;
  const dates = others.filter((name) =>
    rows.every((row) => DATE.test(row[name]!)),
  );
  const level = isUnique() ? undefined : dates.find(isUnique);
  if (!isUnique(level))
    throw new Error(
      `By “${key}”, a place has several rows, and no column of years or dates tells them apart. Keep one row for each place and date, write dates as 2020 or 2020-12-31, and give counties by their five-digit FIPS code.`,
    );

  const toNumber = (cell = ''): number | null =>
    MISSING.test(cell) || SENTINEL.test(cell)
      ? null
      : readNumber(cell, delimiter);
  const values = others.filter((name) => {
    const numbers = rows.map((row) => toNumber(row[name]));
    return (
      name !== level &&
      !(dates.includes(name) && DATE_NAME.test(name)) &&
      !numbers.some(Number.isNaN) &&
      numbers.some((one) => one !== null)
    );
  });
  if (values.length === 0)
    throw new Error(
      'No column holds only numbers. Remove any units or notes from the cells.',
    );

  const left = others.filter(
    (name) => name !== level && !values.includes(name),
  );
  const unmatched = all.filter((row) => !fipsOf(row)).map((row) => row[key]!);
  const sentinels = values.flatMap((name) =>
    rows.map((row) => row[name]!).filter((cell) => SENTINEL.test(cell)),
  );
  return {
    geography,
    table: {
      id: key,
      levels: level ? [level] : [],
      values,
      rows: rows.map((row) => ({
        ...row,
        ...Object.fromEntries(
          values.map((name) => [name, toNumber(row[name])]),
        ),
        [key]: fipsOf(row),
      })),
    },
    summary: [
      `${rows.length.toLocaleString()} of ${all.length.toLocaleString()} rows match ${geography} by “${key}”.`,
      ...listed('Not found', unmatched),
      ...listed('Left out, as not plainly numbers', left),
      ...listed('Read as missing', sentinels),
      ...dateNotes,
    ].join(' '),
  };
}

/** Rewrites a column of dates such as 12/31/2020. Returns a note if their order had to be assumed. */
function putYearsFirst(rows: Row[], name: string): string[] {
  if (!rows.every((row) => YEAR_LAST.test(row[name]!))) return [];
  const dates = rows.map((row) => YEAR_LAST.exec(row[name]!)!);
  const hasDaysAt = (part: number): boolean =>
    dates.some((date) => Number(date[part]) > 12);
  if (hasDaysAt(1) && hasDaysAt(3)) return [];
  const isKnown = hasDaysAt(1) || hasDaysAt(3);
  const isDayFirst = isKnown ? hasDaysAt(1) : dates[0]![2] === '.';
  dates.forEach(([, first, , second, year], i) => {
    const parts = isDayFirst ? [second, first] : [first, second];
    rows[i]![name] = [
      year,
      ...parts.map((part) => part!.padStart(2, '0')),
    ].join('-');
  });
  return isKnown
    ? []
    : [
        `The dates in “${name}” are read ${isDayFirst ? 'day' : 'month'} first.`,
      ];
}

/** A sentence that names the first few, or none. */
function listed(lead: string, items: string[]): string[] {
  const names = [...new Set(items)].filter(Boolean);
  if (names.length === 0) return [];
  const rest = names.length > 3 ? ` and ${names.length - 3} more` : '';
  const quoted = names.slice(0, 3).map((name) => `“${name}”`);
  return [`${lead}: ${quoted.join(', ')}${rest}.`];
}
