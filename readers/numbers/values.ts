import { flag, ReadError, quote, quoteAll, type Notes } from '../messages';
import { placeOf, type Table } from '../table';
import { UNCALCULATED, uncalculated } from '../uncalculated';
import { NumberReader, zeroAdvice, type NumberOptions } from './reader';
import { annotated, isMissingMark } from './spellings';

/** With more kinds of unknown text than this, a column holds words and not marks. */
const MOST_UNKNOWN = 12;
const SHOWN = 8;

/** How often each of the first few texts was seen. */
class Counts {
  private readonly counts = new Map<string, number>();

  add(text: string): void {
    const count = this.counts.get(text) ?? 0;
    if (count > 0 || this.counts.size <= SHOWN)
      this.counts.set(text, count + 1);
  }

  /** Notes them after `lead`, if there are any. */
  report(code: string, lead: string, notes: Notes, advice = ''): void {
    const all = [...this.counts].map(([text, count], i) =>
      i < SHOWN ? `${quote(text)} (${count.toLocaleString('en-US')})` : '…',
    );
    if (all.length > 0) notes.add(code, `${lead}: ${all.join(', ')}.${advice}`);
  }
}

const noRemarks = (): Record<'marks' | 'bounds' | 'footnotes', Counts> => ({
  marks: new Counts(),
  bounds: new Counts(),
  footnotes: new Counts(),
});

/** Reads the columns that must hold numbers, with the marks that statistics offices put among them. */
export class ValueReader {
  private readonly numbers: NumberReader;
  private remarks = noRemarks();
  private readonly unknown = new Map<
    string,
    { line: number; column: number }
  >();

  constructor(
    private readonly table: Table,
    private readonly options: NumberOptions,
    private readonly notes: Notes,
  ) {
    this.numbers = new NumberReader(table, options, notes);
  }

  /** A cell's number, or `NaN`. Text that is neither is refused by `revise()`, along with the others. */
  read(cells: readonly string[], column: number, line: number): number {
    const cell = cells[column] ?? '';
    const value = this.numbers.read(cell, line, column);
    if (value !== undefined && !Number.isNaN(value)) return value;
    const text = cell.trim();
    if (!text || this.options.missing?.includes(text)) return NaN;
    if (isMissingMark(text)) {
      this.remarks.marks.add(text);
      return NaN;
    }
    return (
      this.readAnnotated(text, column, line) ?? this.defer(text, column, line)
    );
  }

  /** Forgets what was counted, before another pass. */
  restart(): void {
    this.remarks = noRemarks();
    this.unknown.clear();
  }

  /** Ends a pass over the table. If this returns true, the cells must be read again. */
  revise(): boolean {
    if (this.unknown.size > 0) throw this.refusal();
    const { marks, bounds, footnotes } = this.remarks;
    this.restart();
    if (this.numbers.revise()) return true;
    marks.report(
      'missing-marks',
      'These marks count as missing values',
      this.notes,
      this.numbers.dash && ` ${zeroAdvice(this.numbers.dash)}`,
    );
    bounds.report(
      'bounds',
      'For these bounds, the bound itself is stored',
      this.notes,
    );
    footnotes.report(
      'footnotes',
      'These flags after numbers were dropped, and the numbers kept',
      this.notes,
    );
    return false;
  }

  private readAnnotated(
    text: string,
    column: number,
    line: number,
  ): number | undefined {
    const { number, footnote } = annotated(text) ?? {};
    const value = number ? this.numbers.read(number, line, column) : undefined;
    if (value === undefined) return undefined;
    if (footnote) this.remarks.footnotes.add(footnote);
    else {
      this.remarks.bounds.add(text);
      this.numbers.signs.seeBound(text);
    }
    return value;
  }

  private defer(text: string, column: number, line: number): number {
    if (text === UNCALCULATED) throw uncalculated(placeOf(this.table, line));
    if (text.includes('\0')) {
      throw new ReadError(
        'damaged',
        `${placeOf(this.table, line)} holds a NUL byte under ${quote(this.table.columns[column]!)}, so the file is damaged. Export it again.`,
      );
    }
    if (!this.unknown.has(text)) this.unknown.set(text, { line, column });
    if (this.unknown.size > MOST_UNKNOWN) throw this.refusal();
    return NaN;
  }

  private refusal(): ReadError {
    const texts = [...this.unknown.keys()];
    const [first, ...others] = texts;
    const { line, column } = this.unknown.get(first!)!;
    const areMarks =
      texts.length <= MOST_UNKNOWN &&
      texts.every((text) => /^\P{Cc}{1,60}$/u.test(text));
    const also =
      others.length > 0
        ? `, nor ${others.length > 1 ? 'are' : 'is'} ${quoteAll(others, MOST_UNKNOWN - 1)}`
        : '';
    const mend = areMarks
      ? `Correct the table, or give ${flag('missing', texts)} to count such cells as missing.`
      : 'Correct the table, or carry a column of text with --keep.';
    return new ReadError(
      'not-a-number',
      `${placeOf(this.table, line)}: ${quote(first!)} under ${quote(this.table.columns[column]!)} is not a number${also}. ${mend}`,
    );
  }
}
