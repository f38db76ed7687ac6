import { MISSING_MARKER } from '../../addon/model/missing-markers';
import { flag, ReadError, quote, type Notes } from '../messages';
import { TYPED_NUMBER } from '../records';
import { placeOf, type Table } from '../table';
import { Scales } from './scales';
import { Signs, type TrailingMinus } from './signs';
import {
  marksFitting,
  TWO_WAYS,
  undress,
  valueOf,
  type DecimalMark,
} from './spellings';

export interface NumberOptions {
  decimal?: DecimalMark;
  /** More spellings of a missing value. */
  missing?: readonly string[];
  /** Marks that stand for zero. */
  zero?: readonly string[];
  /** Kept columns that stay text, though they look like numbers. */
  text?: readonly string[];
  trailingMinus?: TrailingMinus;
}

const PLAIN = /^-?\d{1,15}(\.\d+)?$/;
const DASH = /^[-–—]$/;
const PERCENT_NOTE = 'Percentages keep their figure: 12% is stored as 12.';

/** Many statistics offices write a dash for exactly zero. */
export const zeroAdvice = (dash: string): string =>
  `If ${quote(dash)} stands for zero, give ${flag('zero', [dash])}.`;

/**
 * Reads one table's numbers, however they are spelt. `1,234` and `5-` are read
 * in the likelier way until `revise()` has checked the rest of the table.
 */
export class NumberReader {
  readonly signs: Signs;
  /** The first dash that was taken for a missing value. */
  dash?: string;
  private readonly scales = new Scales();
  private mark: DecimalMark;
  private readonly evidence = new Set<DecimalMark>();
  private doubt?: { text: string; line: number };

  constructor(
    private readonly table: Table,
    private readonly options: NumberOptions,
    private readonly notes: Notes,
  ) {
    const both = options.zero?.find((mark) => options.missing?.includes(mark));
    if (both !== undefined) {
      throw new ReadError(
        'bad-option',
        `${quote(both)} cannot be both zero and missing. Leave it out of --zero or --missing.`,
      );
    }
    this.mark = options.decimal ?? (table.delimiter === ';' ? ',' : '.');
    this.signs = new Signs(options.trailingMinus);
  }

  /** A cell's number, `NaN` if it is missing, or `undefined` if it is other text. */
  read(cell: string, line: number, column = 0): number | undefined {
    const text = cell.trim();
    if (this.options.missing?.includes(text)) return NaN;
    if (this.options.zero?.includes(text)) return 0;
    let value = this.readPlain(cell, text);
    if (value !== undefined) this.signs.see(column, value, text);
    else if (MISSING_MARKER.test(text)) {
      if (DASH.test(text)) this.dash ??= text;
      return NaN;
    } else value = this.readSpelt(text, line, column);
    if (value) this.scales.see(column, text, line);
    return value;
  }

  /** Settles what was in doubt. If this returns true, the cells must be read again. */
  revise(): boolean {
    const hasChanged = [this.reviseMark(), this.signs.revise()].includes(true);
    if (hasChanged) return true;
    this.signs.report(this.notes);
    this.scales.report(this.table, this.notes);
    return false;
  }

  private readPlain(cell: string, text: string): number | undefined {
    const isPlain = PLAIN.test(text);
    if (isPlain && !text.includes('.')) return Number(text);
    if (this.table.delimiter === undefined && TYPED_NUMBER.test(cell)) {
      if (cell.endsWith('%')) this.notes.add('percent', PERCENT_NOTE);
      return parseFloat(cell);
    }
    const isSettled = isPlain && this.evidence.has('.') && !TWO_WAYS.test(text);
    return isSettled ? Number(text) : undefined;
  }

  private reviseMark(): boolean {
    const { doubt, table } = this;
    if (!doubt || this.options.decimal) return false;
    const { delimiter = ',' } = table;
    const [shown, ...others] = this.evidence;
    const hasComma = doubt.text.includes(',');
    const isCustomary = delimiter === ',' || (delimiter !== ';' && !hasComma);
    if (others.length > 0 || (!shown && !isCustomary)) {
      throw new ReadError(
        'ambiguous-decimal',
        `${placeOf(table, doubt.line)}: ${quote(doubt.text)} is ambiguous, since its mark may be for decimals or for thousands. Give --decimal point or --decimal comma.`,
      );
    }
    if (!shown && hasComma) {
      this.notes.add(
        'assumed-decimal',
        `The comma in ${quote(doubt.text)} (${placeOf(table, doubt.line)}) was taken to mark thousands. If it marks decimals, give --decimal comma.`,
      );
    }
    const before = this.mark;
    this.mark = shown ?? before;
    return this.mark !== before;
  }

  private readSpelt(
    text: string,
    line: number,
    column: number,
  ): number | undefined {
    const { sign, digits } = undress(text);
    if (!/^[.,]?\d/.test(digits)) return undefined;
    let mark = this.mark;
    if (TWO_WAYS.test(digits)) {
      this.doubt ??= { text, line };
    } else {
      const fitting = marksFitting(digits);
      if (fitting.length === 0) return undefined;
      if (fitting.length === 1) {
        mark = fitting[0]!;
        this.evidence.add(mark);
      }
    }
    const size = valueOf(digits, mark);
    if (!Number.isFinite(size)) return undefined;
    if (text.includes('%')) this.notes.add('percent', PERCENT_NOTE);
    if (/^\d{16,}$/.test(digits) && !Number.isSafeInteger(size)) {
      this.notes.add(
        'rounded',
        'Whole numbers above 2^53 were rounded to the nearest that JavaScript can hold.',
      );
    }
    if (sign === 'trailing') {
      const place = placeOf(this.table, line);
      return this.signs.withTrailing(column, size, text, place);
    }
    this.signs.see(column, sign * size, text);
    return sign * size;
  }
}
