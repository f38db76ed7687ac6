import { distinct } from '../join/sample';
import { LIMITS } from '../limits';
import { datePart } from '../periods';
import { isWhole, type Column } from './columns';

type Rows = readonly string[][];

export const MOST_MEMBERS = 400;
/** Totals fill their cube, or come near it: it has at most this many cells a row. */
const DENSE = 1.5;
const SPARSE = 100;
/** With this share of the rows told apart, the rest are slips and no sign of events. */
const NEARLY_ALL = 0.75;

const hasClock = ({ kind, members }: Column): boolean =>
  kind === 'times' && members.some((member) => datePart(member) !== member);

const sizeOf = (levels: readonly Column[]): number =>
  levels.reduce((size, { members }) => size * members.length, 1);

/** Tells the rows of each key apart by their other columns. */
class Sorter {
  readonly levels: Column[] = [];
  readonly keys: number;
  apart: number;

  constructor(
    private readonly rows: Rows,
    private readonly key: readonly number[],
  ) {
    this.apart = this.keys = distinct(rows, key);
  }

  /** Adds the most telling of these, and so on while one helps. */
  take(candidates: readonly Column[], most = Infinity): void {
    const { rows, key, levels } = this;
    for (; most > 0 && this.apart < rows.length; most--) {
      const taken = [...key, ...levels.map(({ index }) => index)];
      const [best] = candidates
        .map((column) => ({
          column,
          apart: distinct(rows, [...taken, column.index]),
        }))
        .sort(
          (a, b) =>
            b.apart - a.apart ||
            a.column.members.length - b.column.members.length,
        );
      if (!best || best.apart === this.apart) return;
      levels.push(best.column);
      this.apart = best.apart;
    }
  }

  /** How many cells the cube has for each row, with these further levels. */
  spread(...more: Column[]): number {
    return (this.keys * sizeOf([...this.levels, ...more])) / this.rows.length;
  }
}

/** The columns that tell the rows of a key apart, or `undefined` if the rows are events. */
export function levelsOf(
  rows: Rows,
  key: readonly number[],
  columns: readonly Column[],
): Column[] | undefined {
  const sorter = new Sorter(rows, key);
  const isSerial = ({ header, members }: Column): boolean =>
    /id$|n[or]\.?$|number$/i.test(header) && members.length === rows.length;
  const usable = columns.filter(
    (column) =>
      column.isFilled &&
      !isSerial(column) &&
      !/^(lat|lon|lng|long|latitude|longitude)$/i.test(column.header) &&
      /times|words|codes/.test(column.kind) &&
      (column.kind === 'times' ||
        column.members.length <= Math.max(MOST_MEMBERS, rows.length / 2)),
  );
  sorter.take(
    usable.filter(({ kind }) => kind === 'times'),
    1,
  );
  sorter.take(usable);
  // Ages and other numbered members look like amounts, and a total's member may be blank.
  const amounts = columns.filter(({ kind }) => kind === 'amounts');
  sorter.take(
    columns.filter(
      (column) =>
        (column.kind === 'amounts'
          ? amounts.length > 1 && isWhole(column)
          : !column.isFilled) && sorter.spread(column) <= DENSE,
    ),
  );

  const { levels, apart } = sorter;
  const spread = sorter.spread();
  const areFew = levels.filter(({ kind }) => kind !== 'times').length < 2;
  const areTotals = levels.some(hasClock)
    ? apart === rows.length && spread <= DENSE
    : apart === rows.length
      ? spread <= SPARSE || (areFew && sizeOf(levels) <= LIMITS.kpis)
      : apart >= NEARLY_ALL * rows.length && spread <= DENSE;
  return areTotals ? levels.sort((a, b) => a.index - b.index) : undefined;
}

const areYears = ({ members }: Column): boolean =>
  members.every((member) => /^\d{4}(\.0)?$/.test(member));

/** Such as `7`, `July` or `Q3`. */
const lackYears = ({ members }: Column): boolean =>
  members.every((member) => /^\p{L}*\d{0,2}$/u.test(member));

/** A column of time that tells no rows apart, and still says what they are of. */
export function lackingTime(
  levels: readonly Column[],
  spare: readonly Column[],
): Column[] {
  const dated = levels.filter(({ kind }) => kind === 'times');
  const isLacking = (column: Column): boolean =>
    dated.length === 0
      ? // Other periods may follow the sample.
        column.members.length === 1
      : (dated.every(areYears) && lackYears(column)) ||
        (dated.every(lackYears) && areYears(column));
  return spare
    .filter((column) => column.isFilled && isLacking(column))
    .slice(0, 1);
}
