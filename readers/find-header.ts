import { hasColumn, isPlace, keyParts, MissingColumn, NoTable } from './header';
import { ReadError } from './messages';
import { combine, stackAround, type Line } from './stacked-header';
import { isBlank, type HeaderSearch } from './table';

/** A line under one of the delimiters that a file may have. */
export interface Candidate extends Line {
  delimiter?: string;
  isSplit?: boolean;
}

/** A header's names and rows. The table's own rows are the others from `line` on. */
export type Header<Row extends Candidate> = Row & { rows: number[] };

function headerOf<Row extends Candidate>(stack: readonly Row[]): Header<Row> {
  const rows = stack.map(({ line }) => line);
  return { ...stack.at(-1)!, columns: combine(stack), rows };
}

const filled = ({ columns }: Candidate): number =>
  columns.filter(Boolean).length;

const isAlike = (a: Candidate, b: Candidate): boolean =>
  a.delimiter === b.delimiter && a.isSplit === b.isSplit;

/** The lines that are read as this one is, but for those that are empty or lie within a cell. */
function rowsLike<Row extends Candidate>(lines: Row[], model: Row): Row[] {
  let end = 0;
  return lines.filter((row) => {
    const isWithin =
      row.line <= end ||
      (row.line < model.line && (row.end ?? 0) >= model.line);
    if (
      row !== model &&
      (isWithin || !isAlike(row, model) || isBlank(row.columns))
    )
      return false;
    end = row.end ?? row.line;
    return true;
  });
}

/** A line of text that is narrower than the next two is a title with a comma in it. One wide row is a slip. */
function isTitle(row: Candidate, lines: readonly Candidate[]): boolean {
  if (!row.delimiter) return false;
  const next = lines
    .filter(
      ({ line, delimiter, columns }) =>
        line > (row.end ?? row.line) &&
        delimiter === row.delimiter &&
        !isBlank(columns),
    )
    .slice(0, 2);
  const [first, second] = next.map(({ columns }) => columns);
  const { length } = row.columns;
  return !isBlank(first?.slice(length) ?? []) && second?.length !== length;
}

/** The first line that is about as full as the fullest, which a title is not. */
function firstFull<Row extends Candidate>(lines: Row[]): Row | undefined {
  const rows = lines.filter((row) => !isTitle(row, lines));
  const most = rows.reduce((n, row) => Math.max(n, filled(row)), 2);
  return rows
    .filter((row) => filled(row) > most / 2)
    .sort((a, b) => a.line - b.line || filled(b) - filled(a))[0];
}

function likeliest<Row extends Candidate>(
  lines: Row[],
): Header<Row> | undefined {
  const full = firstFull(lines);
  return full && headerOf(stackAround(rowsLike(lines, full), full));
}

function given<Row extends Candidate>(
  path: string,
  lines: Row[],
  rows: readonly number[],
): Header<Row> | undefined {
  if (rows.length === 0) {
    const full = firstFull(lines);
    return full && { ...full, columns: full.columns.map(() => ''), rows: [] };
  }
  const named = lines.filter(({ line }) => rows.includes(line));
  const [fullest] = named.toSorted((a, b) => filled(b) - filled(a));
  return headerOf(
    rows.map((line) => {
      const row = named.find(
        (each) => each.line === line && isAlike(each, fullest!),
      );
      if (row && filled(row) > 0) return row;
      throw new NoTable(
        `${path} has nothing in row ${line}, or that row is too far down to be a header. Give --header the numbers of the header's rows, counted from 1.`,
      );
    }),
  );
}

const lackingIn = (row: Candidate, wanted: readonly string[]): string[] =>
  wanted
    .flatMap((name) => keyParts(row, name))
    .filter((name) => !hasColumn(row, name));

/** Throws unless these columns include the wanted ones. */
export function checkColumns(
  path: string,
  columns: readonly string[],
  wanted: readonly string[],
): void {
  const lacking = lackingIn({ columns: [...columns], line: 0 }, wanted);
  if (lacking.length > 0) throw new MissingColumn(path, lacking, columns);
}

/** For a format that names its own columns. */
export function refuseHeader(path: string, { header }: HeaderSearch): void {
  if (!header) return;
  throw new ReadError(
    'bad-option',
    `${path} names its own columns. Leave out --header.`,
  );
}

/** The line that lacks the fewest of the wanted columns, and of those the widest. */
function closest<Row extends Candidate>(
  rows: Header<Row>[],
  wanted: readonly string[],
): Header<Row> | undefined {
  const ranked = rows.map((row) => ({
    row,
    lacks: lackingIn(row, wanted).length,
  }));
  const whole = ranked.find(
    ({ row, lacks }) => lacks === 0 && row.columns.length > 1,
  );
  return (
    whole ??
    ranked.sort((a, b) => a.lacks - b.lacks || filled(b.row) - filled(a.row))[0]
  )?.row;
}

function search<Row extends Candidate>(
  candidates: Iterable<Row>,
  { wanted, columns: pattern }: HeaderSearch,
): Header<Row> | undefined {
  const fits = (row: Candidate): boolean =>
    row.columns.length > 1 &&
    lackingIn(row, wanted).length === 0 &&
    (!pattern || row.columns.some((name) => pattern.test(name)));
  // Any line has a third column, so only a name can pick one out.
  const hasName = !wanted.flatMap((name) => name.split('+')).every(isPlace);
  const lines = [];
  for (const row of candidates) {
    if (hasName && fits(row)) return headerOf([row]);
    lines.push(row);
  }
  const likely = likeliest(lines);
  if (!hasName && !pattern) return likely;
  const headers = lines.map((row) => headerOf([row]));
  if (likely) headers.unshift(likely);
  return headers.find(fits) ?? closest(headers, wanted);
}

/** The rows that are given, or else the first line that has the wanted columns, or else the likeliest rows. */
export function findHeader<Row extends Candidate>(
  path: string,
  candidates: Iterable<Row>,
  sought: HeaderSearch,
): Header<Row> {
  const header = sought.header
    ? given(path, [...candidates], sought.header)
    : search(candidates, sought);
  checkColumns(path, header?.columns ?? [], sought.wanted);
  if (header) return header;
  throw new NoTable(`${path} has no header with two columns or more.`);
}

/** Whether a line holds one of the table's own rows. */
export const isUnder = (header: Header<Candidate>, line: number): boolean =>
  line >= header.line + Math.min(1, header.rows.length);
