import { tidy } from '../header';
import { ReadError, quote, quoteAll, Tally, Notes } from '../messages';
import { NumberReader, type NumberOptions } from '../numbers/reader';
import { annotated } from '../numbers/spellings';
import { isBlank, placeOf, type Table } from '../table';
import { cleanKey } from './keys';

const KEYS_REMEMBERED = 50_000;

/** How a table's rows were matched to the shapes. */
export class Matches {
  rows = 0;
  readonly rowsWithoutShape = new Tally();
  readonly linesWithoutKey = new Tally();
  readonly shapesWithoutRow = new Tally();
  /** Keys that found no shape. */
  readonly strayKeys = new Set<string>();
  /** With `listsUnmatched`, every row that found none. */
  readonly listed?: { key: string; line: number }[];
  private readonly totals = { all: 0, lost: 0 };
  private readonly numbers: NumberReader;
  /** The line of a header that names other columns than the first. */
  private otherHeader?: number;

  /** `weighed` is the column whose total shows how much the unmatched rows matter. */
  constructor(
    private readonly table: Table,
    private readonly keyColumns: readonly number[],
    private readonly weighed: number | undefined,
    options: NumberOptions & { listsUnmatched?: boolean },
  ) {
    if (options.listsUnmatched) this.listed = [];
    this.numbers = new NumberReader(table, options, new Notes());
  }

  get unit(): string {
    return this.table.unit;
  }

  get unmatched(): number {
    return this.rowsWithoutShape.count + this.linesWithoutKey.count;
  }

  get lostShare(): string | undefined {
    const { totals, weighed } = this;
    if (totals.lost === 0) return undefined;
    const percent = (100 * totals.lost) / totals.all;
    const share = percent < 0.1 ? 'under 0.1' : Number(percent.toFixed(1));
    const what =
      weighed === undefined
        ? 'all rows'
        : `the total of ${quote(this.table.columns[weighed]!)}`;
    const isHalf = weighed !== undefined && Math.abs(percent - 50) < 1;
    const hint = isHalf ? ', so those rows may be totals of the others' : '';
    return `What is left out is ${share}% of ${what}${hint}`;
  }

  add(cells: readonly string[], line: number, isMatched: boolean): void {
    this.rows++;
    const weight = this.weightOf(cells, line);
    this.totals.all += weight;
    if (isMatched) return this.checkHeader(line);
    if (this.rows > this.unmatched + 1 && this.isOtherHeader(cells))
      this.otherHeader ??= line;
    this.totals.lost += weight;
    const parts = this.keyColumns.map((i) => cells[i] ?? '');
    this.listed?.push({ key: parts.join('+'), line });
    if (parts.every((part) => !cleanKey(part))) {
      this.linesWithoutKey.add(String(line));
      return;
    }
    this.rowsWithoutShape.add(parts.join('+'));
    if (this.strayKeys.size < KEYS_REMEMBERED)
      this.strayKeys.add(parts.join(''));
  }

  /** Throws unless a row has matched. */
  checkAny(shapeKeys: readonly string[], advice: string): void {
    const { path } = this.table;
    if (this.rows === 0)
      throw new ReadError('no-rows', `${path} has a header but no rows.`);
    if (this.rows > this.unmatched) return;
    throw new ReadError(
      'no-match',
      `No row of ${path} matches a shape. Its keys are like ${String(this.rowsWithoutShape)}, and the shapes' like ${quoteAll(shapeKeys, 5)}. ${advice}`,
    );
  }

  private isOtherHeader(cells: readonly string[]): boolean {
    const { columns, header } = this.table;
    const isSame = (i: number): boolean =>
      tidy(cells[i] ?? '').toLowerCase() === columns[i]!.toLowerCase();
    return (
      header?.length === 1 &&
      this.keyColumns.length > 0 &&
      this.keyColumns.every((i) => columns[i] && isSame(i)) &&
      !isBlank(cells.slice(1)) &&
      ![...columns.keys()].every(isSame)
    );
  }

  private checkHeader(line: number): void {
    if (this.otherHeader === undefined) return;
    throw new ReadError(
      'second-table',
      `${placeOf(this.table, this.otherHeader)} is the header of a second table, with other columns, and ${this.unit} ${line} would be read under the first one's. Save each table in a file or a sheet of its own.`,
    );
  }

  private weightOf(cells: readonly string[], line: number): number {
    if (this.weighed === undefined) return 1;
    const cell = cells[this.weighed] ?? '';
    const value =
      this.numbers.read(cell, line) ??
      this.numbers.read(annotated(cell.trim())?.number ?? '', line);
    return Math.abs(value || 0);
  }
}
