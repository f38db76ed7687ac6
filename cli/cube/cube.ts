import { LIMITS } from '../limits';
import { counted, InputError, quote, type Notes } from '../messages';
import type { DateOrder } from '../../addon/data-view/shared/dates';
import { tidy } from '../read/header';
import type { NumberReader } from '../read/numbers';
import { placeOf, type Table } from '../read/table';
import type { Layout } from './layout';
import { orderMembers } from './members';

export interface PackedCube {
  dict: Record<string, string[]>;
  /** Each shape's comma-separated values, if it has a row. */
  data: (Buffer | undefined)[];
}

/** The rows, one a shape, that share a member of each row level. */
interface Slice {
  members: string[];
  /** One value for each measure, for each shape in turn. */
  values: Float64Array;
  /** The number of each shape's row in the file; 0 if it has none. */
  lines: Uint32Array;
}

/** A table's numbers by shape and coordinates. It grows with the members, not with the rows. */
export class Cube {
  private readonly levels = new Map<string, Set<string>>();
  private readonly slices = new Map<string, Slice>();

  constructor(
    private readonly table: Table,
    private readonly layout: Layout,
    private readonly shapeCount: number,
  ) {
    for (const { name } of layout.rowLevels) this.levels.set(name, new Set());
    layout.headerLevels.forEach((name, i) => {
      const members = layout.measures.map(({ members }) => members[i]!);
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
    const { measures } = this.layout;
    const slice = this.sliceOf(cells, line);
    const earlier = slice.lines[shape];
    let at = shape * measures.length;
    for (const { column } of measures) {
      const value = numbers.require(cells, column, line);
      if (earlier && !Object.is(value + 0, slice.values[at]! + 0)) {
        const { path, unit, columns } = this.table;
        throw new InputError(
          `${path}, ${unit}s ${earlier} and ${line} have the same key and levels, but differ under ${quote(columns[column]!)}. Remove one, or add the column that tells them apart to --levels.`,
        );
      }
      slice.values[at++] = value;
    }
    slice.lines[shape] = earlier || line;
  }

  pack(dateOrder: DateOrder | undefined, notes: Notes): PackedCube {
    const dict = Object.fromEntries(
      [...this.levels].map(([name, members]) => [
        name,
        orderMembers(name, [...members], dateOrder, notes),
      ]),
    );
    const offsetOf = offsetsIn(dict);
    const { rowLevels, headerLevels, measures } = this.layout;
    const rowNames = rowLevels.map(({ name }) => name);
    const across = measures.map(({ members }) =>
      offsetOf(headerLevels, members),
    );
    const slices = [...this.slices.values()];
    const starts = slices.map(({ members }) => offsetOf(rowNames, members));

    const texts = new Array<string>(this.kpiCount);
    const data = Array.from({ length: this.shapeCount }, (_, shape) => {
      if (!slices.some(({ lines }) => lines[shape])) return undefined;
      texts.fill('');
      slices.forEach(({ values, lines }, s) => {
        if (!lines[shape]) return;
        for (let m = 0; m < across.length; m++) {
          const value = values[shape * across.length + m]!;
          if (!Number.isNaN(value)) texts[starts[s]! + across[m]!] = `${value}`;
        }
      });
      return Buffer.from(texts.join(), 'latin1');
    });
    return { dict, data };
  }

  private get kpiCount(): number {
    return [...this.levels.values()].reduce(
      (count, { size }) => count * Math.max(size, 1),
      1,
    );
  }

  private sliceOf(cells: string[], line: number): Slice {
    const { rowLevels, measures } = this.layout;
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
    const excess =
      kpiCount > LIMITS.kpis
        ? `${counted(LIMITS.kpis, 'KPI')} a feature`
        : kpiCount * shapeCount > LIMITS.cells &&
          `${counted(LIMITS.cells, 'cell')} (${counted(shapeCount, 'feature')} × ${counted(kpiCount, 'KPI')})`;
    if (!excess) return;
    const [name, { size }] = [...this.levels].sort(
      ([, a], [, b]) => b.size - a.size,
    )[0]!;
    throw new InputError(
      `The level ${quote(name)} has ${counted(size, 'member')} or more, which takes the cube past the limit of ${excess}. Make that level coarser, or leave it out.`,
    );
  }
}

/**
 * Gives the offset of some levels' members in a packed string. It follows the
 * dictionary's own key order, in which JavaScript puts names like `2020` first.
 */
function offsetsIn(
  dict: PackedCube['dict'],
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
