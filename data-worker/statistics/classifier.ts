const MAX_CELLS = 1024;
/** With fewer values than this to a cell, filling the table would cost more than it saves. */
const VALUES_PER_CELL = 32;

/** Finds a value's class among breaks. A table of even cells leaves all but a few values with nothing to search. */
export class Classifier {
  /** The outer breaks. */
  readonly first: number = NaN;
  readonly last: number = NaN;
  /** The upper end of each class. The last has none. */
  private readonly ends: Float64Array;
  private readonly firstClasses: Uint16Array;
  // A field that starts as a number stays unboxed.
  private readonly origin: number = NaN;
  private readonly scale: number = NaN;
  private readonly lastCell: number = 0;

  constructor(breaks: readonly number[], expectedValues: number) {
    const cells = Math.min(
      MAX_CELLS,
      Math.ceil(expectedValues / VALUES_PER_CELL),
    );
    this.first = breaks[0] ?? NaN;
    this.last = breaks.at(-1) ?? NaN;
    this.lastCell = cells;
    this.firstClasses = new Uint16Array(cells + 1);
    const inner = breaks.slice(1, -1);
    const finite = breaks.filter(Number.isFinite);
    const scale = cells / (finite.at(-1)! - finite[0]!);
    this.ends = new Float64Array([...inner, NaN]);
    this.origin = finite[0] ?? 0;
    this.scale = scale > 0 && scale < Infinity ? scale : 0;

    // A value is past every break that lies in an earlier cell.
    let passed = 0;
    for (let cell = 0; cell <= cells; cell++) {
      while (passed < inner.length && this.cellOf(inner[passed]!) < cell)
        passed++;
      this.firstClasses[cell] = passed;
    }
  }

  /** For a value that is present. Values beyond either end take the end class. */
  classOf(value: number): number {
    const { ends } = this;
    let found = this.firstClasses[this.cellOf(value)]!;
    while (value >= ends[found]!) found++;
    return found;
  }

  private cellOf(value: number): number {
    const cell = (value - this.origin) * this.scale;
    const { lastCell } = this;
    return cell >= lastCell ? lastCell : cell > 0 ? cell | 0 : 0;
  }
}
