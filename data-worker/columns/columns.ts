import {
  type ColumnName,
  columnKey,
  isStored,
  storedIn,
  type StoredName,
} from '../../addon/model/column-name';
import type { ResolvedField } from '../../addon/model/fields';
import type { Value } from '../../addon/model/types';
import { Cache } from '../cache';
import type { Need } from '../need';
import type { FeatureTable } from '../rows/table';
import { type Column, numberColumn, valueAt } from './column';
import { Deriver } from './derive';
import { type FieldValues, readField } from './field-values';
import { type ColumnRequest, type ColumnSource, inTurns } from './source';

const CACHED_COLUMNS = 8;
/** An update mostly reads a new KPI, its weights, and perhaps a new column to filter by. */
const SPARE_COLUMNS = 3;

/** A table's columns: the stored ones from the first source that provides each, and those derived from them. Nothing past here knows which is which. */
export class Columns {
  private readonly cache = new Cache(CACHED_COLUMNS);
  private readonly deriver: Deriver;
  // Fresh memory costs more to touch than a column costs to read, so that of evicted columns is used again.
  private evicted: Float64Array[] = [];
  private spare: Float64Array[] = [];

  constructor(
    private readonly table: FeatureTable,
    private readonly sources: readonly ColumnSource[],
  ) {
    this.deriver = new Deriver(table.length, {
      read: (name, target) => this.read(name, target),
      held: (name) => this.cache.peek<Column>(columnKey(name)),
    });
  }

  /** Resolves once what is requested can be read, which it can until the need ends. */
  async load(
    { columns, rows }: ColumnRequest<ColumnName>,
    need: Need,
  ): Promise<void> {
    const stored = storedIn(columns);
    await Promise.all(
      this.sources.flatMap((source) => {
        const own = stored.filter((name) => this.sourceOf(name) === source);
        return own.length > 0
          ? source.load(this.table, { columns: own, rows }, need)
          : [];
      }),
    );
  }

  /** Loads the columns of any number of items, some at a time, and calls `visit` while each item's can be read. */
  loadInTurn<Item extends { columns: ColumnName[] }>(
    items: readonly Item[],
    rows: ArrayLike<number> | undefined,
    need: Need,
    visit: (item: Item) => void,
  ): Promise<void> {
    const columnsOf = (some: readonly Item[]): ColumnName[] =>
      some.flatMap((one) => one.columns);
    const stored = storedIn(columnsOf(items));
    const used = [...new Set(stored.map((name) => this.sourceOf(name)))];
    // Neighbours may share their columns, as periods that overlap do, so this errs toward small turns.
    const width = Math.max(1, storedIn(items.at(-1)?.columns ?? []).length);
    const atOnce = (): number =>
      Math.min(
        ...used.map((one) => one.columnsAtOnce?.(this.table, rows) ?? Infinity),
      ) / width;
    return inTurns(items, atOnce, need, async (some, turn) => {
      await this.load({ columns: columnsOf(some), rows }, turn);
      for (const item of some) visit(item);
    });
  }

  /** The column is valid until the next `recycle`. */
  get(name: ColumnName): Column {
    return this.cache.get<Column>(columnKey(name), (evicted) => {
      if (evicted && this.evicted.length < SPARE_COLUMNS)
        this.evicted.push(evicted.values);
      return this.read(name, this.spare.pop());
    });
  }

  getField(field: ResolvedField): FieldValues {
    return readField(field, (name) => this.get(name));
  }

  /** Bypasses the cache, for a field that is read once. Its values last until `use` returns. */
  withField<Result>(
    field: ResolvedField,
    use: (values: FieldValues) => Result,
  ): Result {
    return this.deriver.borrowing((take) =>
      use(readField(field, (name) => this.read(name, take()))),
    );
  }

  /** Call this between updates, when nothing holds a column. */
  recycle(): void {
    this.spare = [...this.spare, ...this.evicted].slice(-SPARE_COLUMNS);
    this.evicted = [];
  }

  /** Bypasses the cache, for a column that the caller then owns. It may be written to `target`. */
  read(name: ColumnName, target?: Float64Array): Column {
    return isStored(name)
      ? this.sourceOf(name).read(this.table, name, target)
      : { values: this.deriver.derive(name, target) };
  }

  /** The values of a few rows, which may be all that was loaded. */
  valuesAt(name: ColumnName, rows: ArrayLike<number>): (Value | null)[] {
    if (isStored(name)) {
      const source = this.sourceOf(name);
      const column = source.valueAt ? undefined : this.get(name);
      return Array.from(rows, (row) =>
        column ? valueAt(column, row) : source.valueAt!(this.table, name, row),
      );
    }
    const values = new Deriver(rows.length, {
      read: (input) => numberColumn(this.valuesAt(input, rows)),
    }).derive(name);
    return Array.from(values, (_, i) => valueAt({ values }, i));
  }

  /** Every stored property that each of these features has, with its cube as an array. */
  async records(
    rows: Uint32Array,
    need: Need,
  ): Promise<Record<string, unknown>[]> {
    const bySource = await Promise.all(
      this.sources.map(async (one) => one.records(this.table, rows, need)),
    );
    bySource.reverse();
    return Array.from(rows, (_, i) => {
      const merged = new Map(
        bySource.flatMap((records) => Object.entries(records[i]!)),
      );
      return Object.fromEntries(
        [...merged].filter(([, value]) => value !== undefined),
      );
    });
  }

  /** Whether a column's values came with the tiles, and so are known only for the loaded features. */
  isInTiles(name: StoredName): boolean {
    return this.sourceOf(name).isInTiles;
  }

  private sourceOf(name: StoredName): ColumnSource {
    return this.sources.find((source) => source.provides(name))!;
  }
}
