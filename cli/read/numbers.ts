import { MISSING_MARKER } from '../../addon/data-view/shared/missing-markers';
import { InputError, quote, type Notes } from '../messages';
import { placeOf, type Table } from './table';

export type DecimalMark = '.' | ',';

export interface NumberOptions {
  decimal?: DecimalMark;
  /** More spellings of a missing value. */
  missing?: readonly string[];
}

const PLAIN = /^-?\d{1,15}(\.\d+)?$/;
/** An ambiguous number such as `1,234`, whose mark may separate thousands or decimals. */
const TWO_WAYS = /^-?[1-9]\d{0,2}[.,]\d{3}$/;
const SPELLINGS = [
  ['.', /^(\d*|[1-9]\d{0,2}([, '’]\d{2,3})*[, '’]\d{3})(\.\d*)?(e[+-]?\d+)?$/i],
  [',', /^(\d*|[1-9]\d{0,2}([. '’]\d{3})+)(,\d*)?(e[+-]?\d+)?$/i],
] as const;

function valueOf(digits: string, mark: DecimalMark): number {
  const grouping = mark === '.' ? /[, '’]/g : /[. '’]/g;
  return Number(digits.replace(grouping, '').replace(',', '.'));
}

/** Takes off what is written around the digits: sign, brackets, currency, percent. */
function undress(text: string): { sign: number; digits: string } {
  const bare = text
    .replace(/[！-～]/g, (fullWidth) => fullWidth.normalize('NFKC'))
    .replace(/\s/g, ' ')
    .replace(/[−–]/g, '-')
    .replace(/^'| ?%(?=\)?$)| ?(\p{Sc}|\b(USD|EUR|GBP|CHF)\b) ?/gu, '');
  const negative = /^(?:- ?(.+)|\((.+)\)|(.+)-)$/.exec(bare);
  return negative
    ? { sign: -1, digits: negative[1] ?? negative[2] ?? negative[3]! }
    : { sign: 1, digits: bare.replace(/^\+/, '') };
}

/**
 * Reads one table's numbers, however they are spelt. `1,234` is read by the
 * likelier decimal mark until `revise()` has checked the rest of the table.
 */
export class NumberReader {
  private mark: DecimalMark;
  private readonly evidence = new Set<DecimalMark>();
  private doubt?: { text: string; line: number };

  constructor(
    private readonly table: Table,
    private readonly options: NumberOptions,
    private readonly notes: Notes,
  ) {
    this.mark = options.decimal ?? (table.delimiter === ';' ? ',' : '.');
  }

  /** A cell's number, `NaN` if it is missing, or `undefined` if it is other text. */
  read(cell: string, line: number): number | undefined {
    const text = cell.trim();
    if (this.options.missing?.includes(text)) return NaN;
    if (PLAIN.test(text)) {
      if (!text.includes('.')) return Number(text);
      if (this.evidence.has('.') && !TWO_WAYS.test(text)) return Number(text);
    }
    return MISSING_MARKER.test(text) ? NaN : this.readSpelt(text, line);
  }

  /** Like `read`, for a column that must hold numbers. */
  require(cells: readonly string[], column: number, line: number): number {
    const cell = cells[column] ?? '';
    const value = this.read(cell, line);
    if (value !== undefined) return value;
    throw new InputError(
      `${placeOf(this.table, line)}: ${quote(cell)} under ${quote(this.table.columns[column]!)} is not a number. Correct it, or give --missing ${quote(cell.trim())} if it stands for no value.`,
    );
  }

  /** Settles the decimal mark. If this returns true it has changed, and the cells must be read again. */
  revise(): boolean {
    const { doubt, table } = this;
    if (!doubt || this.options.decimal) return false;
    const [shown, ...others] = this.evidence;
    const hasComma = doubt.text.includes(',');
    const isCustomary =
      table.delimiter === ',' || (table.delimiter !== ';' && !hasComma);
    if (others.length > 0 || (!shown && !isCustomary)) {
      throw new InputError(
        `${placeOf(table, doubt.line)}: ${quote(doubt.text)} is ambiguous, since its mark may be for decimals or for thousands. Give --decimal point or --decimal comma.`,
      );
    }
    if (!shown && hasComma) {
      this.notes.add(
        `The comma in ${quote(doubt.text)} (${placeOf(table, doubt.line)}) was taken to mark thousands. If it marks decimals, give --decimal comma.`,
      );
    }
    const before = this.mark;
    this.mark = shown ?? before;
    return this.mark !== before;
  }

  private readSpelt(text: string, line: number): number | undefined {
    const { sign, digits } = undress(text);
    if (!/^[.,]?\d/.test(digits)) return undefined;
    let mark = this.mark;
    if (TWO_WAYS.test(digits)) {
      this.doubt ??= { text, line };
    } else {
      const fitting = SPELLINGS.filter(([, form]) => form.test(digits));
      if (fitting.length === 0) return undefined;
      if (fitting.length === 1) {
        mark = fitting[0]![0];
        this.evidence.add(mark);
      }
    }
    const value = sign * valueOf(digits, mark);
    if (text.includes('%')) {
      this.notes.add('Percentages keep their figure: 12% is stored as 12.');
    }
    if (/^\d{16,}$/.test(digits) && !Number.isSafeInteger(value)) {
      this.notes.add(
        'Whole numbers above 2^53 were rounded to the nearest that JavaScript can hold.',
      );
    }
    return Number.isFinite(value) ? value : undefined;
  }
}
