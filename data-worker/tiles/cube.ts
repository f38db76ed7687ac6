// A cell is a decimal in 32 bits: the digits above, and below them three bits
// that say where the point goes. Dividing the two gives exactly the number that
// parsing the text would, in half the memory of a double.
export enum Cell {
  MaxDigits = 0xfffffff,
  MaxDecimals = 6,
  /** In the low bits: the rest is an index into `wide`. */
  Wide = 7,
  /** The first entry of `wide` is `NaN`. */
  Missing = Wide,
}

const DIVISORS = new Float64Array([1, 10, 100, 1e3, 1e4, 1e5, 1e6]);

/** The packed KPIs of one tile, one column after another. */
export class Cube {
  cells: Int32Array | Int16Array;
  /** Numbers that do not fit a cell. */
  private readonly wide: number[] = [NaN];

  constructor(
    readonly length: number,
    readonly width: number,
  ) {
    this.cells = new Int32Array(length * width);
  }

  /** Fills a fragment's row, with missing values past the end of `values`. */
  setRow(fragment: number, values: readonly number[]): void {
    for (let column = 0; column < this.width; column++)
      this.set(fragment, column, values[column] ?? NaN);
  }

  set(fragment: number, column: number, value: number): void {
    this.cells[column * this.length + fragment] = this.toCell(value);
  }

  /** Halves the memory of a cube of short values, whose text is smaller than its cells. */
  shrink(): void {
    const { cells } = this;
    for (let i = 0; i < cells.length; i++)
      if (cells[i]! > 0x7fff || cells[i]! < -0x8000) return;
    this.cells = new Int16Array(cells);
  }

  get(fragment: number, column: number): number {
    return column < this.width
      ? this.toNumber(this.cells[column * this.length + fragment]!)
      : NaN;
  }

  row(fragment: number): (number | null)[] {
    return Array.from({ length: this.width }, (_, column) => {
      const value = this.get(fragment, column);
      return Number.isNaN(value) ? null : value;
    });
  }

  /** Writes one column's values for `fragments` into `target`. */
  gather(column: number, fragments: Uint32Array, target: Float64Array): void {
    if (column >= this.width) return void target.fill(NaN);
    const { cells, wide } = this;
    const start = column * this.length;
    // This is `toNumber`, spelt out: V8 boxes each number that passes through its two branches.
    for (let i = 0; i < fragments.length; i++) {
      const cell = cells[start + fragments[i]!]!;
      const point = cell & 7;
      if (point === Cell.Wide) target[i] = wide[cell >> 3]!;
      else target[i] = (cell >> 3) / DIVISORS[point]!;
    }
  }

  private toNumber(cell: number): number {
    const point = cell & 7;
    return point === Cell.Wide
      ? this.wide[cell >> 3]!
      : (cell >> 3) / DIVISORS[point]!;
  }

  private toCell(value: number): number {
    if (Number.isNaN(value)) return Cell.Missing;
    for (let point = 0; point <= Cell.MaxDecimals; point += 3) {
      const digits = Math.round(value * DIVISORS[point]!);
      if (Math.abs(digits) > Cell.MaxDigits || Object.is(value, -0)) break;
      if (digits / DIVISORS[point]! === value) return (digits << 3) | point;
    }
    return ((this.wide.push(value) - 1) << 3) | Cell.Wide;
  }
}
