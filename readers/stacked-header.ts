import { isMissingMark } from './numbers/spellings';
import { isBlank } from './table';

/** A line of a file that may be part of its header. */
export interface Line {
  columns: string[];
  line: number;
  /** Its last line, where a cell runs over several. */
  end?: number;
}

const MOST_ROWS = 5;

const YEAR_OR_DAY = /^((1[89]|20)\d\d|\d\d?\.\d\d?\.(\d\d){1,2})$/;

const isAmount = (cell: string): boolean =>
  /^[-+(]?[.,]?\d[\d.,' ]*(e[+-]?\d+)?%?\)?( [a-z]{1,3})?$/.test(cell) &&
  !YEAR_OR_DAY.test(cell);

const isData = ({ columns }: Line): boolean => columns.some(isAmount);

/** At most one empty row lies between them. */
const touches = (upper: Line, lower: Line): boolean =>
  (upper.end ?? upper.line) + 2 >= lower.line;

/** A title fills only its first cell, and a remark starts like `Updated:`. */
const isHeading = (row: Line): boolean =>
  !isBlank(row.columns.slice(1)) &&
  !row.columns[0]!.endsWith(':') &&
  !isData(row);

/** The names that several rows give together. A heading spans the empty cells to its right, as a merged one does. */
export function combine(rows: readonly Line[]): string[] {
  if (rows.length === 1) return rows[0]!.columns;
  const width = Math.max(...rows.map(({ columns }) => columns.length));
  let left: string[] = [];
  return Array.from({ length: width }, (_, column) => {
    const cells = rows.map(({ columns }) => columns[column] ?? '');
    // Under a new heading, nothing is carried over from the last.
    const first = cells.findIndex(Boolean);
    const isSpanned = (row: number): boolean =>
      left.slice(row + 1).some((below) => below && below !== left[row]);
    left = cells.map((cell, row) =>
      row < first && isSpanned(row) ? left[row]! : cell,
    );
    return [...new Set(left)].join(' ').replace(/\s+/g, ' ').trim();
  });
}

/** How many of these columns have no name of their own. */
function unnamed(rows: readonly Line[], among: readonly number[]): number {
  const names = combine(rows);
  const counts = new Map<string | undefined, number>();
  for (const name of names) counts.set(name, (counts.get(name) ?? 0) + 1);
  return among.filter((i) => !names[i] || counts.get(names[i])! > 1).length;
}

const placesOf = (row: Line, test: (cell: string) => boolean): number[] =>
  row.columns.flatMap((cell, i) => (test(cell) ? [i] : []));

function headingsAbove<Row extends Line>(rows: Row[], at: number): Row[] {
  let top = at;
  while (
    top > Math.max(0, at - MOST_ROWS) &&
    touches(rows[top - 1]!, rows[top]!) &&
    isHeading(rows[top - 1]!)
  )
    top--;
  return rows.slice(top, at);
}

/** The rows between a header and the first numbers, if they finish its names. */
function headingsBelow<Row extends Line>(rows: Row[], at: number): Row[] {
  const next = rows.slice(at + 1, at + 1 + MOST_ROWS);
  const data = next.find(isData);
  if (!data) return [];
  const [header, numbers] = [rows[at]!, placesOf(data, isAmount)];
  const between = next.slice(0, next.indexOf(data));
  const end = between.findIndex(
    ({ columns }) => !numbers.some((i) => !isMissingMark(columns[i] ?? '')),
  );
  const below = end < 0 ? between : between.slice(0, end);
  const isCorner = [header, ...below].every(({ columns }) => !columns[0]);
  const helps =
    unnamed([header, ...below], numbers) < unnamed([header], numbers);
  return isCorner || helps ? below : [];
}

/** Eurostat names the key's columns in a row of their own, under the periods. */
export function withEurostatHeaders<Row extends Line>(rows: Row[]): Row[] {
  return rows.flatMap((row, i) => {
    const next = rows[i + 1];
    if (row.columns[0] !== 'TIME' || !next?.columns[0]?.startsWith('GEO (')) {
      return [row];
    }
    const columns = row.columns.map((name, j) => next.columns[j] || name);
    return [{ ...next, columns }, row];
  });
}

/** The rows of the header, given the first row that is about as full as any. */
export function stackAround<Row extends Line>(rows: Row[], full: Row): Row[] {
  const at = rows.indexOf(full);
  const above = headingsAbove(rows, at);
  // An empty corner leaves a header less full than the rows under it.
  const numbers = placesOf(full, isAmount).filter((i) => i > 0);
  if (numbers.length > 0 && above.length > 0 && unnamed(above, numbers) === 0)
    return above;
  const lower = [full, ...(isData(full) ? [] : headingsBelow(rows, at))];
  const body = rows[at + lower.length];
  const used = body ? placesOf(body, Boolean) : [];
  // The shortest of those that name the most columns.
  return above
    .map((_, i) => [...above.slice(-1 - i), ...lower])
    .reduce(
      (best, taller) =>
        unnamed(taller, used) < unnamed(best, used) ? taller : best,
      lower,
    );
}
