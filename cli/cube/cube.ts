import { LIMITS } from '../limits';
import { counted, InputError, quote, type Notes } from '../messages';
import type { DateOrder } from '../../addon/data-view/shared/dates';
import { tidy } from '../read/header';
import type { NumberReader } from '../read/numbers';
import { placeOf, type Table } from '../read/table';
import type { Layout } from '../tile-set';
import type { TableLayout } from './layout';
import { orderMembers } from './members';

/** A table's numbers, as the writer of either layout takes them. */
export interface Cube {
  dict: Record<string, string[]>;
  /**
   * For each cell of the dictionary, its value for each shape, with `NaN` for
   * missing. A cell that the table never mentions has none.
   */
  columns: (Float64Array | undefined)[];
  /** 1 for each shape that has a row in the table. */
  hasRow: Uint8Array;
}

/** The rows, one a shape, that share a member of each row level. */
interface Slice {
  members: string[];
  /** One value for each shape, for each measure in turn. */
  values: Float64Array;
  /** The number of each shape's row in the file; 0 if it has none. */
  lines: Uint32Array;
}

/** Sorts a table's numbers by shape and coordinates. It grows with the members, not with the rows. */
export class CubeBuilder {
  private readonly levels = new Map<string, Set<string>>();
  private readonly slices = new Map<string, Slice>();

  constructor(
    private readonly table: Table,
    private readonly tableLayout: TableLayout,
    private readonly shapeCount: number,
    private readonly layout: Layout,
  ) {
    const { rowLevels, headerLevels, measures } = tableLayout;
    for (const { name } of rowLevels) this.levels.set(name, new Set());
    headerLevels.forEach((name, i) => {
      const members = measures.map(({ members }) => members[i]!);
      this.levels.set(name, new Set(members));
    });
    this.checkSize();
  }

  add(
    shape: number,
    cells: string[],
    line: number,
    numbers: NumberReader,
  ): void {
    const { measures } = this.tableLayout;
    const slice = this.sliceOf(cells, line);
    const earlier = slice.lines[shape];
    let at = shape;
    for (const { column } of measures) {
      // Adding 0 turns -0 into 0, so that the layouts agree on it.
      const value = numbers.require(cells, column, line) + 0;
      if (earlier && !Object.is(value, slice.values[at])) {
        const { path, unit, columns } = this.table;
        throw new InputError(
          `${path}, ${unit}s ${earlier} and ${line} have the same key and levels, but differ under ${quote(columns[column]!)}. Remove one, or add the column that tells them apart to --levels.`,
        );
      }
      slice.values[at] = value;
      at += this.shapeCount;
    }
    slice.lines[shape] = earlier || line;
  }

  finish(dateOrder: DateOrder | undefined, notes: Notes): Cube {
    const dict = Object.fromEntries(
      [...this.levels].map(([name, members]) => [
        name,
        orderMembers(name, [...members], dateOrder, notes),
      ]),
    );
    const offsetOf = offsetsIn(dict);
    const { rowLevels, headerLevels, measures } = this.tableLayout;
    const rowNames = rowLevels.map(({ name }) => name);
    const across = measures.map(({ members }) =>
      offsetOf(headerLevels, members),
    );

    const { shapeCount } = this;
    const columns = new Array<Float64Array | undefined>(this.kpiCount).fill(
      undefined,
    );
    const hasRow = new Uint8Array(shapeCount);
    for (const { members, values, lines } of this.slices.values()) {
      const start = offsetOf(rowNames, members);
      across.forEach((offset, m) => {
        const column = values.subarray(m * shapeCount, (m + 1) * shapeCount);
        for (let shape = 0; shape < shapeCount; shape++) {
          if (lines[shape]) hasRow[shape] = 1;
          else column[shape] = NaN;
        }
        columns[start + offset] = column;
      });
    }
    return { dict, columns, hasRow };
  }

  private get kpiCount(): number {
    return [...this.levels.values()].reduce(
      (count, { size }) => count * Math.max(size, 1),
      1,
    );
  }

  private sliceOf(cells: string[], line: number): Slice {
    const { rowLevels, measures } = this.tableLayout;
    const spelt = rowLevels.map(({ column }) => cells[column] ?? '');
    const known = this.slices.get(spelt.join('\0'));
    if (known) return known;

    const members = spelt.map(tidy);
    const key = members.join('\0');
    if (this.slices.has(key)) return this.slices.get(key)!;
    rowLevels.forEach(({ name }, i) => {
      if (!members[i]) {
        throw new InputError(
          `${placeOf(this.table, line)} has nothing under the level ${quote(name)}. Fill it in, or remove the row.`,
        );
      }
      this.levels.get(name)!.add(members[i]);
    });
    this.checkSize();
    const slice = {
      members,
      values: new Float64Array(this.shapeCount * measures.length),
      lines: new Uint32Array(this.shapeCount),
    };
    this.slices.set(key, slice);
    return slice;
  }

  private checkSize(): void {
    const { kpiCount, shapeCount } = this;
    const cells = kpiCount * shapeCount;
    const mostCells = LIMITS.cells[this.layout];
    const excess =
      kpiCount > LIMITS.kpis
        ? `${counted(LIMITS.kpis, 'KPI')} a feature`
        : cells > mostCells &&
          `${counted(mostCells, 'cell')} (${counted(shapeCount, 'feature')} × ${counted(kpiCount, 'KPI')})`;
    if (!excess) return;
    const [name, { size }] = [...this.levels].sort(
      ([, a], [, b]) => b.size - a.size,
    )[0]!;
    const otherLayout =
      kpiCount <= LIMITS.kpis && cells <= LIMITS.cells.columns
        ? ` With --layout columns, the limit is ${counted(LIMITS.cells.columns, 'cell')}.`
        : '';
    throw new InputError(
      `The level ${quote(name)} has ${counted(size, 'member')} or more, which takes the cube past the limit of ${excess}. Make that level coarser, or leave it out.${otherLayout}`,
    );
  }
}

/**
 * Gives the offset of some levels' members among the cells. It follows the
 * dictionary's own key order, in which JavaScript puts names like `2020` first.
 */
function offsetsIn(
  dict: Cube['dict'],
): (levels: readonly string[], members: readonly string[]) => number {
  const offsets = new Map<string, Map<string, number>>();
  let stride = 1;
  for (const [name, members] of Object.entries(dict).reverse()) {
    offsets.set(name, new Map(members.map((m, i) => [m, i * stride])));
    stride *= members.length;
  }
  return (levels, members) =>
    levels.reduce(
      (sum, name, i) => sum + offsets.get(name)!.get(members[i]!)!,
      0,
    );
}
