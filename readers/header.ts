import { ReadError, quote, quoteAll } from './messages';

/** The table that is sought is not here. Another sheet of the file may hold it. */
export class NoTable extends ReadError {
  constructor(message: string, code = 'no-table') {
    super(code, message);
  }
}

export class MissingColumn extends NoTable {
  constructor(
    path: string,
    readonly lacking: readonly string[],
    readonly columns: readonly string[],
  ) {
    super(
      `${path} has no column ${quote(lacking[0]!)}. Its columns are ${quoteAll(columns)}.`,
      'no-column',
    );
  }
}

/** Normalises padding, no-break spaces and accents, so that texts that look the same are equal. */
export const tidy = (text: string): string =>
  text
    .replace(/[\0\u00a0\u200b\ufeff]/g, ' ')
    .trim()
    .normalize();

const folded = (name: string): string =>
  tidy(name).replace(/\s+/g, ' ').toLowerCase();

/** Whether a name gives a column's place, as `#3` does. */
export const isPlace = (name: string): boolean => /^#[1-9]\d*$/.test(name);

/**
 * The positions of the columns so named; case is ignored unless two columns
 * differ only in case.
 */
export function findColumns(
  columns: readonly string[],
  name: string,
): number[] {
  const where = (same: (text: string) => string): number[] => {
    const sought = same(name);
    return columns.flatMap((column, i) => (same(column) === sought ? [i] : []));
  };
  const exact = where(tidy);
  const named = exact.length > 0 ? exact : where(folded);
  const place = isPlace(name) ? Number(name.slice(1)) : Infinity;
  return named.length === 0 && place <= columns.length ? [place - 1] : named;
}

/** What a flag can call each column: its header or, where that is empty or repeated, its place. */
export function namesOf(columns: readonly string[]): string[] {
  const counts = new Map<string, number>();
  for (const name of columns) counts.set(name, (counts.get(name) ?? 0) + 1);
  return columns.map((name, i) =>
    name && counts.get(name) === 1 ? name.replace(/\s+/g, ' ') : `#${i + 1}`,
  );
}

/** What a column is called in the result. One that was asked for by its place takes its header, as `Rate` or `Rate #4`. */
export function titleOf(columns: readonly string[], name: string): string {
  if (!isPlace(name) || columns.includes(name)) return name;
  const header = columns[Number(name.slice(1)) - 1] ?? '';
  const isRepeated = columns.indexOf(header) !== columns.lastIndexOf(header);
  return header && !isRepeated ? header : `${header} ${name}`.trim();
}

export const hasColumn = (
  { columns }: { columns: readonly string[] },
  name: string,
): boolean => findColumns(columns, name).length > 0;

/** The columns of a key such as `STATE+COUNTY`, unless one column has that very name. */
export const keyParts = (
  table: { columns: readonly string[] },
  key: string,
): string[] => (hasColumn(table, key) ? [key] : key.split('+'));
