import type { Region } from './region';

/** A cell that is neither is outside. */
export const INSIDE = 1;
export const ON_EDGE = 2;

const SIZE = 128;
/** In cells. An edge that only grazes a cell marks it too. */
const SLACK = 1e-6;

/** A grid over a region with many edges. It settles most shapes by their boxes, and leaves the others a few edges to test. */
export class RegionGrid {
  private readonly cells = new Uint8Array(SIZE * SIZE);
  /** For each row of cells, the region with only the edges that reach that row. */
  private readonly bands: Region[];
  private readonly scaleX: number;
  private readonly scaleY: number;

  constructor(private readonly region: Region) {
    const { edges, left, top, right, bottom } = region;
    this.scaleX = SIZE / (right - left || 1);
    this.scaleY = SIZE / (bottom - top || 1);
    const byRow = Array.from({ length: SIZE }, (): number[] => []);
    const crossings = Array.from({ length: SIZE }, (): number[] => []);
    for (let at = 0; at < edges.length; at += 4) {
      const [x0, y0, x1, y1] = edges.subarray(at, at + 4) as unknown as [
        number,
        number,
        number,
        number,
      ];
      const [u0, u1] = [(x0 - left) * this.scaleX, (x1 - left) * this.scaleX];
      const [v0, v1] = [(y0 - top) * this.scaleY, (y1 - top) * this.scaleY];
      const [low, high] = [Math.min(v0, v1), Math.max(v0, v1)];
      const uAt = (v: number): number =>
        u0 + ((Math.min(high, Math.max(low, v)) - v0) / (v1 - v0)) * (u1 - u0);
      for (let row = cellAt(low - SLACK); row <= cellAt(high + SLACK); row++) {
        byRow[row]!.push(x0, y0, x1, y1);
        const ends =
          low === high ? [u0, u1] : [uAt(row - SLACK), uAt(row + 1 + SLACK)];
        const [first, last] = [
          cellAt(Math.min(...ends) - SLACK),
          cellAt(Math.max(...ends) + SLACK),
        ];
        this.cells.fill(ON_EDGE, row * SIZE + first, row * SIZE + last + 1);
        if (v0 > row + 0.5 !== v1 > row + 0.5)
          crossings[row]!.push(uAt(row + 0.5));
      }
    }
    crossings.forEach((us, row) => this.fillInside(row, us));
    this.bands = byRow.map((own) => ({
      ...region,
      edges: new Float64Array(own),
    }));
  }

  /** Where a box that overlaps the region's own lies. */
  locate(x0: number, y0: number, x1: number, y1: number): number {
    const { cells } = this;
    const { left, top, right, bottom } = this.region;
    const first = cellAt((x0 - left) * this.scaleX);
    const last = cellAt((x1 - left) * this.scaleX);
    const lastRow = this.rowAt(y1);
    let row = this.rowAt(y0);
    const found = cells[row * SIZE + first]!;
    for (; row <= lastRow; row++)
      for (let column = first; column <= last; column++)
        if (cells[row * SIZE + column] !== found) return ON_EDGE;
    const isWithin = x0 >= left && x1 <= right && y0 >= top && y1 <= bottom;
    return found === INSIDE && !isWithin ? ON_EDGE : found;
  }

  /** The region, with at least those of its edges that reach this height. */
  bandAt(y: number): Region {
    return this.bands[this.rowAt(y)]!;
  }

  /** Whether `test` holds for any band between two heights. */
  someBand(y0: number, y1: number, test: (band: Region) => boolean): boolean {
    const last = this.rowAt(Math.max(y0, y1));
    for (let row = this.rowAt(Math.min(y0, y1)); row <= last; row++)
      if (test(this.bands[row]!)) return true;
    return false;
  }

  private rowAt(y: number): number {
    return cellAt((y - this.region.top) * this.scaleY);
  }

  /** By the even-odd rule, from where the edges cross the middle of a row. */
  private fillInside(row: number, crossings: number[]): void {
    crossings.sort((a, b) => a - b);
    for (let column = 0, passed = 0; column < SIZE; column++) {
      while (crossings[passed]! < column + 0.5) passed++;
      if (passed % 2 === 1) this.cells[row * SIZE + column] ||= INSIDE;
    }
  }
}

const cellAt = (place: number): number =>
  place >= SIZE ? SIZE - 1 : place > 0 ? place | 0 : 0;
