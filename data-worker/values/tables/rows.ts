import type { StoredName } from '../../../addon/model/column-name';
import { coordinatesAt } from '../../../addon/model/dictionary';
import { MISSING_MARKER } from '../../../addon/model/missing-markers';
import { show } from '../../../addon/model/messages';
import {
  LoadError,
  type RowsMessage,
  type TableColumn,
} from '../../../addon/model/table-protocol';
import type {
  Diagnostic,
  Dictionary,
  FeatureId,
} from '../../../addon/model/types';
import { toNumber } from '../../../addon/model/values';
import { checkTableCells } from '../../limits';
import { type Join, UNMATCHED } from '../join';
import { Keys } from '../keys';
import type { ValueTable } from '../value-table';

type Cube = NonNullable<RowsMessage['cube']>;

/** An app's own rows, which are all in memory as one block. Throws if two of them disagree. */
export class RowsTable implements ValueTable {
  readonly id: string;
  readonly dict: Dictionary | null;
  readonly properties: string[];
  readonly chunkBytes = 0;
  readonly diagnostics: Diagnostic[];
  private readonly index: Keys;
  private readonly plain = new Map<string, TableColumn>();
  /** Only the cells that some row names. */
  private readonly cells = new Map<number, Float64Array>();
  private missing?: Float64Array;

  constructor({ id, keys, keyOfRow, properties, cube }: RowsMessage) {
    this.id = id;
    this.dict = cube?.dict ?? null;
    this.properties = [...properties.keys()];
    const index = (this.index = new Keys(keys.length));
    const places = keys.map((key) => index.add(key));
    const placesOf = (rows: Uint32Array): Int32Array =>
      new Int32Array(rows).map((key) => places[key]!);
    const placeOfRow = placesOf(keyOfRow);
    for (const [name, column] of properties)
      this.plain.set(name, index.collapse(name, column, placeOfRow));
    if (cube) this.fill(cube, placesOf(cube.keyOfRow));
    this.diagnostics = [...properties].flatMap(([name, column]) =>
      name === id ? [] : textAmongNumbers(name, column),
    );
  }

  get keys(): FeatureId[] {
    return this.index.ids;
  }

  allKeys(): Promise<FeatureId[]> {
    return Promise.resolve(this.keys);
  }

  join(ids: readonly (FeatureId | null)[]): Join {
    return this.index.join(ids);
  }

  load(): Promise<void> {
    return Promise.resolve();
  }

  chunk(name: StoredName): TableColumn {
    if (name.kind === 'property') return this.plain.get(name.name)!;
    return this.cells.get(name.index) ?? (this.missing ??= this.emptyColumn());
  }

  private emptyColumn(): Float64Array {
    return new Float64Array(this.keys.length).fill(NaN);
  }

  private fill(cube: Cube, placeOfRow: Int32Array): void {
    const { cellOfRow, values } = cube;
    const firstCells = new Set(cellOfRow);
    checkTableCells(firstCells.size * values.length * this.keys.length);
    // A slice is the rows that share a member of each level. It notes each key's first row, plus one.
    const slices = new Map(
      [...firstCells].map((first) => {
        const columns = values.map(() => this.emptyColumn());
        columns.forEach((column, i) => this.cells.set(first + i, column));
        return [first, { columns, rows: new Uint32Array(this.keys.length) }];
      }),
    );

    for (let row = 0; row < cellOfRow.length; row++) {
      const place = placeOfRow[row]!;
      if (place === UNMATCHED) continue;
      const { columns, rows } = slices.get(cellOfRow[row]!)!;
      const earlier = rows[place]! - 1;
      if (earlier >= 0) this.checkAlike(cube, earlier, row, place);
      else rows[place] = row + 1;
      for (let i = 0; i < values.length; i++)
        columns[i]![place] = values[i]![row]!;
    }
  }

  private checkAlike(
    { dict, cellOfRow, values }: Cube,
    earlier: number,
    row: number,
    place: number,
  ): void {
    const at = values.findIndex(
      (column) => !Object.is(column[earlier]! + 0, column[row]! + 0),
    );
    if (at < 0) return;
    const [a, b] = [earlier, row].map((one) => values[at]![one]!);
    throw new LoadError(
      `The table's rows ${earlier} and ${row} have the key ${show(this.keys[place])}, but differ at ${show(coordinatesAt(dict, cellOfRow[row]! + at))}: ${a} and ${b}. Remove one, or add the column that tells them apart to levels.`,
    );
  }
}

/** A CSV parser that guesses types leaves "2,322" as text among numbers, where it would be missing in silence. */
function textAmongNumbers(name: string, column: TableColumn): Diagnostic[] {
  if (!Array.isArray(column)) return [];
  const odd = column.filter(
    (cell) =>
      typeof cell === 'string' &&
      Number.isNaN(toNumber(cell)) &&
      !MISSING_MARKER.test(cell.trim()),
  );
  if (odd.length === 0 || !column.some((cell) => typeof cell === 'number'))
    return [];
  const message = `The table's column ${show(name)} has numbers, and in ${odd.length} rows text such as ${show(odd[0])}, which counts as missing. Make them all numbers, or all text.`;
  return [{ code: 'not-numeric', message }];
}
