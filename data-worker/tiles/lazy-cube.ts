import { Cube } from './cube';
import {
  listIn,
  type PackedOutcome,
  readPacked,
  readPlainValue,
} from './packed-text';
import { PlainLists } from './plain-list';

/** Finding one value in the text costs about as much as decoding this many in a row. */
const VALUES_PER_SEARCH = 6;
/** About half a millisecond's work. */
const VALUES_PER_STEP = 20_000;

/** The rows that are still text. */
interface Backlog {
  lists: PlainLists;
  starts: Uint32Array;
  /** 0 for a row that is decoded. */
  ends: Uint32Array;
  /** All before this row are decoded. */
  next: number;
  columnsFound: Set<number>;
}

/**
 * A tile's cube, which answers before it is decoded. A first answer needs a
 * column or two, so it takes them from the text and the rest can wait.
 */
export class LazyCube {
  private readonly cube: Cube;
  private backlog?: Backlog;

  constructor(
    tileBytes: Uint8Array,
    length: number,
    readonly width: number,
  ) {
    this.cube = new Cube(length, width);
    this.backlog = {
      lists: new PlainLists(tileBytes),
      starts: new Uint32Array(length),
      ends: new Uint32Array(length),
      next: 0,
      columnsFound: new Set(),
    };
  }

  /** As `readPacked`. Decoding is put off only for a list that is known to be sound. */
  add(text: Uint8Array, fragment: number, isPadded: boolean): PackedOutcome {
    const { lists, starts, ends } = this.backlog!;
    if (text.buffer === lists.bytes.buffer) {
      const [from, to] = listIn(text);
      const offset = text.byteOffset - lists.bytes.byteOffset;
      if (from < to && lists.count(offset + from, offset + to) === this.width) {
        starts[fragment] = offset + from;
        ends[fragment] = offset + to;
        return 'read';
      }
    }
    return readPacked(text, this.cube, fragment, isPadded);
  }

  /** Decodes a few more rows. False if none were left. */
  decodeSome(): boolean {
    const { backlog, cube } = this;
    if (!backlog) return false;
    const rows = Math.ceil(VALUES_PER_STEP / this.width);
    const end = Math.min(cube.length, backlog.next + rows);
    while (backlog.next < end) this.decode(backlog.next++);
    if (end === cube.length) {
      if (cube.cells.byteLength > backlog.lists.bytes.length * 2) cube.shrink();
      this.backlog = undefined;
    }
    return true;
  }

  get(fragment: number, column: number): number {
    this.decode(fragment);
    return this.cube.get(fragment, column);
  }

  row(fragment: number): (number | null)[] {
    this.decode(fragment);
    return this.cube.row(fragment);
  }

  /** Writes one column's values for `fragments` into `target`. */
  gather(column: number, fragments: Uint32Array, target: Float64Array): void {
    this.decodeColumn(column);
    this.cube.gather(column, fragments, target);
  }

  decodeColumn(column: number): void {
    const { backlog, width } = this;
    if (!backlog || column >= width || backlog.columnsFound.has(column)) return;
    if (backlog.columnsFound.size * VALUES_PER_SEARCH < width)
      this.search(backlog, column);
    // Searching has by now cost as much as decoding everything would have.
    else while (this.decodeSome());
  }

  private search(
    { lists, starts, ends, next, columnsFound }: Backlog,
    column: number,
  ): void {
    const { cube, width } = this;
    for (let fragment = next; fragment < cube.length; fragment++) {
      const end = ends[fragment]!;
      if (end === 0) continue;
      const start = lists.find(starts[fragment]!, end, width, column);
      cube.set(fragment, column, readPlainValue(lists.bytes, start, end));
    }
    columnsFound.add(column);
  }

  private decode(fragment: number): void {
    const { backlog } = this;
    if (!backlog?.ends[fragment]) return;
    const { lists, starts, ends } = backlog;
    readPacked(
      lists.bytes.subarray(starts[fragment], ends[fragment]),
      this.cube,
      fragment,
    );
    ends[fragment] = 0;
  }
}
