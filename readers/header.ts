import { ReadError, quote, quoteAll } from './messages';

/** A line of a file that may be its header. */
export interface Candidate {
  columns: string[];
  line: number;
}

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

/**
 * The positions of the columns so named; case is ignored unless two columns
 * differ only in case.
 */
export function findColumns(
  columns: readonly string[],
  name: string,
): number[] {
  const where = (same: (text: string) => string): number[] =>
    columns.flatMap((column, i) => (same(column) === same(name) ? [i] : []));
  const exact = where(tidy);
  return exact.length > 0 ? exact : where(folded);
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

const lackingIn = (candidate: Candidate, wanted: readonly string[]): string[] =>
  wanted
    .flatMap((name) => keyParts(candidate, name))
    .filter((name) => !hasColumn(candidate, name));

const filled = ({ columns }: Candidate): number =>
  columns.filter(Boolean).length;

/** The first line that is about as full as the fullest, which a title is not. */
function likeliest<Line extends Candidate>(
  path: string,
  candidates: Line[],
): Line {
  const most = candidates.reduce((n, line) => Math.max(n, filled(line)), 2);
  const [header] = candidates
    .filter((line) => filled(line) > most / 2)
    .sort((a, b) => a.line - b.line || filled(b) - filled(a));
  if (!header)
    throw new NoTable(`${path} has no header with two columns or more.`);
  return header;
}

/** The first line that has the `wanted` columns. With none wanted, the likeliest. */
export function pickHeader<Line extends Candidate>(
  path: string,
  candidates: Iterable<Line>,
  wanted: readonly string[],
): Line {
  if (wanted.length === 0) return likeliest(path, [...candidates]);
  let closest: { line?: Line; lacking: readonly string[] } = {
    lacking: lackingIn({ columns: [], line: 0 }, wanted),
  };
  for (const line of candidates) {
    const lacking = lackingIn(line, wanted);
    if (lacking.length === 0 && line.columns.length > 1) return line;
    const gain = closest.lacking.length - lacking.length;
    const isWider = !closest.line || filled(line) > filled(closest.line);
    if (gain > 0 || (gain === 0 && isWider)) closest = { line, lacking };
  }
  const { line, lacking } = closest;
  if (line && lacking.length === 0) return line;
  throw new MissingColumn(path, lacking, line?.columns ?? []);
}
