import { LIMITS } from '../limits';
import { counted, ReadError, quote, type Notes } from '../messages';
import type { ValueReader } from '../numbers/values';
import { tidy, titleOf } from '../header';
import { periodsBetween, type DateSpelling, type Period } from '../periods';
import type { Setting } from '../reshape/where';
import { placeOf, type Table } from '../table';
import { combine, resultOf, type Aggregate } from './aggregates';
import { Conflict } from './conflict';
import { VALUES_LEVEL, type TableLayout } from './layout';
import { orderMembers, spellMembers } from './members';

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
  /** Display names by level and member, where the table has them. */
  labels?: TableLayout['labels'];
}

/** The rows that share a member of each row level. */
interface Slice {
  members: string[];
  /** One value for each shape, for each measure in turn. */
  values: Float64Array;
  /** The number of each shape's first row in the file; 0 if it has none. */
  lines: Uint32Array;
  /** With `--aggregate`, how many numbers went into each value. */
  terms?: Uint32Array;
  /** With `--count`, how many rows each shape has. */
  rows?: Float64Array;
}

export interface CubeOptions {
  /** Absent where no tiles are written. The limit is then that of the packed layout. */
  layout?: keyof typeof LIMITS.cells;
  aggregate?: Aggregate;
  bucket?: readonly Setting<Period>[];
  dates?: DateSpelling;
}

/** Sorts a table's numbers by shape and coordinates. It grows with the members, not with the rows. */
export class CubeBuilder {
  private readonly levels = new Map<string, Set<string>>();
  private readonly slices = new Map<string, Slice>();
  /** Rows that repeat an earlier one, and the first such pair. */
  private repeats?: { count: number; lines: [number, number] };

  constructor(
    private readonly table: Table,
    private readonly tableLayout: TableLayout,
    private readonly shapeCount: number,
    private readonly options: CubeOptions,
  ) {
    const { rowLevels, headerLevels, measures, count } = tableLayout;
    for (const { name } of rowLevels) this.levels.set(name, new Set());
    headerLevels.forEach((name, i) => {
      const members = measures.map(({ members }) => members[i]!);
      this.levels.set(name, new Set(members));
    });
    if (count) this.levels.get(VALUES_LEVEL)!.add(count);
    this.checkSize();
  }

  add(shape: number, cells: string[], line: number, reader: ValueReader): void {
    const { aggregate } = this.options;
    const { values, lines, terms, rows } = this.sliceOf(cells, line);
    const earlier = lines[shape];
    let at = shape;
    for (const { column } of this.tableLayout.measures) {
      // Adding 0 turns -0 into 0, so that the layouts agree on it.
      const value = reader.read(cells, column, line) + 0;
      if (terms && !Number.isNaN(value)) terms[at]!++;
      if (!earlier) values[at] = value;
      else if (aggregate) values[at] = combine(aggregate, values[at]!, value);
      else if (!Object.is(value, values[at])) {
        throw new Conflict([earlier, line], shape, column);
      }
      at += this.shapeCount;
    }
    if (rows) rows[shape]!++;
    if (!earlier) lines[shape] = line;
    else (this.repeats ??= { count: 0, lines: [earlier, line] }).count++;
  }

  finish(notes: Notes): Cube {
    const { dates, bucket = [] } = this.options;
    // A period with no event is still a period.
    for (const { column, value } of bucket) {
      const members = this.levels.get(titleOf(this.table.columns, column))!;
      for (const name of periodsBetween([...members], value)) members.add(name);
    }
    this.checkSize();
    const dict = Object.fromEntries(
      [...this.levels].map(([name, members]) => [
        name,
        orderMembers(name, [...members], dates, notes),
      ]),
    );
    const offsetOf = offsetsIn(dict);
    const { rowLevels, headerLevels, measures, count, labels } =
      this.tableLayout;
    const rowNames = rowLevels.map(({ name }) => name);
    const across = measures.map(({ members }) =>
      offsetOf(headerLevels, members),
    );
    const countOffset = count ? offsetOf(headerLevels, [count]) : -1;

    const { shapeCount } = this;
    const columns: Cube['columns'] = Array.from({ length: this.kpiCount });
    const hasRow = new Uint8Array(shapeCount);
    if (count) {
      // Where there is no row, the count is 0 and not missing.
      const zeros = new Float64Array(shapeCount);
      for (
        let at = countOffset;
        at < columns.length;
        at += measures.length + 1
      ) {
        columns[at] = zeros;
      }
      hasRow.fill(1);
    }
    for (const slice of this.slices.values()) {
      const start = offsetOf(rowNames, slice.members);
      across.forEach((offset, m) => {
        columns[start + offset] = this.columnOf(slice, m, hasRow);
      });
      if (slice.rows) columns[start + countOffset] = slice.rows;
    }
    this.noteRepeats(notes);
    return { dict: spellMembers(dict, dates, notes), columns, hasRow, labels };
  }

  private columnOf(
    { values, lines, terms }: Slice,
    measure: number,
    hasRow: Uint8Array,
  ): Float64Array {
    const { aggregate } = this.options;
    const start = measure * this.shapeCount;
    const column = values.subarray(start, start + this.shapeCount);
    for (let shape = 0; shape < column.length; shape++) {
      if (lines[shape]) hasRow[shape] = 1;
      else column[shape] = NaN;
      if (aggregate && terms) {
        column[shape] = resultOf(
          aggregate,
          column[shape]!,
          terms[start + shape]!,
        );
      }
    }
    return column;
  }

  private noteRepeats(notes: Notes): void {
    const { repeats, table } = this;
    if (!repeats || this.options.aggregate) return;
    if (this.tableLayout.measures.length === 0) return;
    notes.add(
      'repeated-rows',
      `${counted(repeats.count, table.unit)} of ${table.path} repeated an earlier one's key, levels and values (as ${table.unit} ${repeats.lines[1]} repeats ${table.unit} ${repeats.lines[0]}), so those values were taken once. If each is an event, give --aggregate sum${this.tableLayout.count ? '' : ', or --count NAME'}.`,
    );
  }

  private get kpiCount(): number {
    return [...this.levels.values()].reduce(
      (count, { size }) => count * Math.max(size, 1),
      1,
    );
  }

  private sliceOf(cells: string[], line: number): Slice {
    const { rowLevels, measures, count } = this.tableLayout;
    const spelt = rowLevels.map(({ column }) => cells[column] ?? '');
    const known = this.slices.get(spelt.join('\0'));
    if (known) return known;

    const members = spelt.map(tidy);
    const key = members.join('\0');
    if (this.slices.has(key)) return this.slices.get(key)!;
    rowLevels.forEach(({ name }, i) => {
      if (!members[i]) {
        throw new ReadError(
          'no-member',
          `${placeOf(this.table, line)} has nothing under the level ${quote(name)}. Fill it in, or remove the row.`,
        );
      }
      this.levels.get(name)!.add(members[i]);
    });
    this.checkSize();
    const size = this.shapeCount * measures.length;
    const slice = {
      members,
      values: new Float64Array(size),
      lines: new Uint32Array(this.shapeCount),
      terms: this.options.aggregate && new Uint32Array(size),
      rows: count ? new Float64Array(this.shapeCount) : undefined,
    };
    this.slices.set(key, slice);
    return slice;
  }

  private checkSize(): void {
    const { kpiCount, shapeCount } = this;
    const cells = kpiCount * shapeCount;
    const mostCells = LIMITS.cells[this.options.layout ?? 'packed'];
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
      this.options.layout &&
      kpiCount <= LIMITS.kpis &&
      cells <= LIMITS.cells.columns
        ? ` With --layout columns, the limit is ${counted(LIMITS.cells.columns, 'cell')}.`
        : '';
    throw new ReadError(
      'too-large',
      `The level ${quote(name)} has ${counted(size, 'member')} or more, which takes the cube past the limit of ${excess}. Make that level coarser, as --bucket does for dates, or leave it out.${otherLayout}`,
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
