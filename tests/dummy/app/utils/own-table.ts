import type { RowsTable } from 'ember-vector-data-view/core';
import { STATE_NAMES } from 'dummy/datasets/state-names';

export type Geography = 'counties' | 'states';

/** A place as the map's own data has it. */
export interface Place {
  fips: string;
  name: string;
}

/** A person's table, ready to join. */
export interface OwnTable {
  geography: Geography;
  table: RowsTable;
  /** How it was read, in a sentence or two. */
  summary: string;
}

type Row = Record<string, string>;

const MAX_BYTES = 50_000_000;
const DATE = /^(1[89]|20)\d\d($|[-/ Q])/;
const DATE_NAME = /year|date|period/i;
const MISSING = /^(|na|nan|n\/a|null|-|\.+)$/i;

/** Reads a CSV file, finds the column that names counties or states, and takes its columns of numbers. */
export async function readOwnTable(
  file: Blob,
  places: Record<Geography, Place[]>,
): Promise<OwnTable> {
  if (file.size > MAX_BYTES)
    throw new Error(
      'This page takes files of up to 50 MB. Use pack for a larger one.',
    );
  const text = decode(new Uint8Array(await file.arrayBuffer()));
  const [header = ''] = text.split('\n', 1);
  const delimiter = [',', ';', '\t'].reduce((a, b) =>
    header.split(b).length > header.split(a).length ? b : a,
  );
  const { parse } = await import('csv-parse/browser/esm/sync');
  const all = parse<Row>(text, {
    delimiter,
    columns: true,
    trim: true,
    skip_records_with_empty_values: true,
    skip_empty_lines: true,
  });
  const columns = Object.keys(all[0] ?? {});

  const { geography, key, fipsOf } = findKey(all, columns, places);
  const rows = all.filter((row) => fipsOf(row));
  const others = columns.filter((name) => name !== key);
  const isUnique = (level?: string): boolean =>
    new Set(rows.map((row) => `${fipsOf(row)} ${row[level!]}`)).size ===
    rows.length;
  const dates = others.filter((name) =>
    rows.every((row) => DATE.test(row[name]!)),
  );
  const level = isUnique() ? undefined : dates.find(isUnique);
  if (!isUnique(level))
    throw new Error(
      `By “${key}”, a place has several rows, and no column of years or dates tells them apart. Keep one row for each place and date, and give counties by their five-digit FIPS code.`,
    );

  const toNumber = (cell = ''): number | null =>
    MISSING.test(cell) ? null : readNumber(cell, delimiter);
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
    summary:
      `${rows.length.toLocaleString()} of ${all.length.toLocaleString()} rows match ${geography} by “${key}”.` +
      (left.length > 0
        ? ` Left out, as not plainly numbers: ${left.join(', ')}.`
        : ''),
  };
}

/** `NaN` where a mark before three digits could group thousands or start decimals. */
function readNumber(cell: string, delimiter: string): number {
  if (delimiter === ',')
    return Number(
      /^-?\d{1,3}(,\d{3})+(\.\d+)?$/.test(cell)
        ? cell.replaceAll(',', '')
        : cell,
    );
  const doubtful =
    delimiter === ';' ? /^-?[1-9]\d{0,2}\.\d{3}$/ : /^-?[1-9]\d{0,2},\d{3}$/;
  return doubtful.test(cell) ? NaN : Number(cell.replace(',', '.'));
}

function decode(bytes: Uint8Array): string {
  try {
    return new TextDecoder(bytes[0] === 0xff ? 'utf-16le' : 'utf-8', {
      fatal: true,
    }).decode(bytes);
  } catch {
    return new TextDecoder('windows-1252').decode(bytes);
  }
}

/** The column and the geography that match in the most rows. Of equals, names win over numbers. */
function findKey(
  rows: Row[],
  columns: string[],
  places: Record<Geography, Place[]>,
) {
  const candidates = (['counties', 'states'] as const).flatMap((geography) => {
    const known = new Map(
      places[geography].flatMap((place) =>
        spellingsOf(place, geography).map((one) => [one, place.fips]),
      ),
    );
    return columns.map((key) => {
      const fipsOf = (row: Row): string | undefined =>
        known.get(row[key]!.toLowerCase());
      return { geography, key, fipsOf, matches: rows.filter(fipsOf).length };
    });
  });
  const score = ({
    geography,
    key,
    matches,
  }: (typeof candidates)[number]): number =>
    // A table of counties often names their states too, which match in a few more rows.
    matches * (geography === 'counties' ? 1.2 : 1) +
    (/\D/.test(rows[0]![key]!) ? 0.5 : 0);
  const [best] = candidates.sort((a, b) => score(b) - score(a));
  if (best && best.matches * 2 > rows.length) return best;
  throw new Error(
    'No column names US counties or states. Give counties by FIPS code, and states by name, postal code or FIPS code.',
  );
}

/** A spreadsheet drops a code's leading zero. */
function spellingsOf({ fips, name }: Place, geography: Geography): string[] {
  const postal = Object.entries(STATE_NAMES).flatMap(([code, state]) =>
    state === name ? code : [],
  );
  const names = geography === 'states' ? [name, ...postal] : [];
  return [fips, String(Number(fips)), ...names].map((one) => one.toLowerCase());
}
