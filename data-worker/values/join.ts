import type { TableColumn } from '../../addon/model/table-protocol';
import type { Value } from '../../addon/model/types';

export const UNMATCHED = -1;

/** The features whose values are in one block of a table. */
export interface Part {
  block: number;
  /** Each one's row among the features, and its place in the block. */
  rows: Uint32Array;
  offsets: Uint32Array;
}

/** Where a table, cut into blocks of `blockRows`, holds each feature's values. */
export class Join {
  readonly parts: Part[];
  readonly matched: number;

  /** `places` has each feature's row in the table, or `UNMATCHED`. */
  constructor(
    readonly places: Int32Array,
    private readonly blockRows = 2 ** 31 - 1,
  ) {
    const everyRow = new Uint32Array(places.length);
    for (let row = 0; row < places.length; row++) everyRow[row] = row;
    this.parts = this.partsOf(everyRow);
    this.matched = this.parts.reduce((sum, { rows }) => sum + rows.length, 0);
  }

  partsOf(rows: ArrayLike<number>): Part[] {
    const { places, blockRows } = this;
    const counts: number[] = [];
    for (let i = 0; i < rows.length; i++) {
      const block = Math.floor(places[rows[i]!]! / blockRows);
      if (block >= 0) counts[block] = (counts[block] ?? 0) + 1;
    }
    const parts = counts.map((count, block) => ({
      block,
      rows: new Uint32Array(count),
      offsets: new Uint32Array(count),
    }));
    for (let i = rows.length - 1; i >= 0; i--) {
      const place = places[rows[i]!]!;
      if (place === UNMATCHED) continue;
      const part = parts[Math.floor(place / blockRows)]!;
      const at = --counts[part.block]!;
      part.rows[at] = rows[i]!;
      part.offsets[at] = place % blockRows;
    }
    return parts.filter(Boolean);
  }

  valueAt(
    row: number,
    chunkOf: (block: number) => TableColumn,
  ): Value | undefined {
    const { blockRows } = this;
    const place = this.places[row]!;
    if (place === UNMATCHED) return undefined;
    const value = chunkOf(Math.floor(place / blockRows))[place % blockRows];
    return Number.isNaN(value) ? undefined : value;
  }

  /** A column in the order of the features. Numbers may be written to `target`. */
  gather(
    chunkOf: (block: number) => TableColumn,
    target?: Float64Array,
  ): TableColumn {
    const { parts, places } = this;
    const chunks = parts.map(({ block }) => chunkOf(block));
    if (chunks.some(Array.isArray))
      return Array.from(places, (_, row) => this.valueAt(row, chunkOf));

    const values = target ?? new Float64Array(places.length);
    if (this.matched < places.length) values.fill(NaN);
    parts.forEach((part, i) => copy(chunks[i] as Float64Array, part, values));
    return values;
  }
}

function copy(
  chunk: Float64Array,
  { rows, offsets }: Part,
  target: Float64Array,
): void {
  for (let i = 0; i < rows.length; i++) target[rows[i]!] = chunk[offsets[i]!]!;
}
