import { flag, quote, quoteAll, type Notes } from '../messages';

export const TRAILING_MINUS = ['bound', 'negative'] as const;
export type TrailingMinus = (typeof TRAILING_MINUS)[number];

interface ColumnSigns {
  /** The least value that has no sign before it. */
  least: number;
  mostTrailing: number;
  hasNegative: boolean;
  /** Texts such as `-999`. */
  sentinels: Set<string>;
}

/** The Census Bureau's `-666666666` is never a real value, while `-999` may be. */
const SURE_SENTINEL = /^-(\d)\1{6,}(\.0+)?$/;
const SENTINEL = /^-9{2,}(\.[09]+)?$/;

export const isSentinel = (text: string): boolean =>
  SENTINEL.test(text) || SURE_SENTINEL.test(text);

/**
 * Watches a table's minus signs, for the two kinds that may not mean a negative
 * number: one after the digits, and one in a stand-in for no value.
 */
export class Signs {
  private readonly columns: ColumnSigns[] = [];
  private trailing?: { text: string; place: string };
  private hasUpperBound = false;
  private meaning: TrailingMinus;

  constructor(private readonly given: TrailingMinus | undefined) {
    this.meaning = given ?? 'bound';
  }

  see(column: number, value: number, text: string): void {
    const signs = this.of(column);
    if (value >= 0) {
      if (value < signs.least) signs.least = value;
    } else if (value <= -99 && isSentinel(text)) {
      signs.sentinels.add(text);
    } else if (value < 0) signs.hasNegative = true;
  }

  seeBound(text: string): void {
    this.hasUpperBound ||= text.endsWith('+');
  }

  /** The value of digits with a minus after them. */
  withTrailing(
    column: number,
    size: number,
    text: string,
    place: string,
  ): number {
    const signs = this.of(column);
    signs.least = Math.min(signs.least, size);
    signs.mostTrailing = Math.max(signs.mostTrailing, size);
    this.trailing ??= { text, place };
    return this.meaning === 'negative' ? -size : size;
  }

  /** If this returns true, a trailing minus has proved to be negative, and the cells must be read again. */
  revise(): boolean {
    if (this.given || this.meaning === 'negative') return false;
    // No value lies under a lower bound, and a table has one way to write a negative.
    const isNegative =
      this.columns.some(({ least, mostTrailing }) => mostTrailing > least) &&
      !this.columns.some(({ hasNegative }) => hasNegative) &&
      !this.hasUpperBound;
    if (isNegative) this.meaning = 'negative';
    return isNegative;
  }

  report(notes: Notes): void {
    if (this.trailing && !this.given) {
      const example = `${quote(this.trailing.text)} (${this.trailing.place})`;
      notes.add(
        'trailing-minus',
        this.meaning === 'bound'
          ? `A minus after a number, as in ${example}, was taken for a lower bound, and the bound itself is stored. If it marks a negative number, give --trailing-minus negative.`
          : `A minus after a number, as in ${example}, was taken to make it negative. If it marks a lower bound, give --trailing-minus bound.`,
      );
    }
    const suspects = new Set(
      this.columns.flatMap(({ sentinels, hasNegative }) =>
        [...sentinels].filter(
          (text) => !hasNegative || SURE_SENTINEL.test(text),
        ),
      ),
    );
    if (suspects.size === 0) return;
    notes.add(
      'sentinels',
      `Values of ${quoteAll([...suspects])} were stored as numbers. If they stand for no value, give ${flag('missing', [...suspects])} to leave them out.`,
    );
  }

  private of(column: number): ColumnSigns {
    return (this.columns[column] ??= {
      least: Infinity,
      mostTrailing: -Infinity,
      hasNegative: false,
      sentinels: new Set(),
    });
  }
}
