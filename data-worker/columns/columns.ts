import {
  type ColumnName,
  isStored,
  storedIn,
  type StoredName,
} from '../../addon/model/column-name';
import type { FieldColumns } from '../../addon/model/fields';
import type { Value } from '../../addon/model/types';
import { Memo } from '../memo';
import type { Need } from '../need';
import type { RowSet } from '../rows/row-set';
import { type Column, numberColumn, valueAt } from './column';
import { Deriver } from './derive';
import { type FieldValues, readField } from './field-values';
import { type ColumnRequest, type ColumnSource, inTurns } from './source';

const CACHED_COLUMNS = 8;
/** An update mostly reads a new KPI, its weights, and perhaps a new column to filter by. */
const SPARE_COLUMNS = 3;

/** A row set's columns: the stored ones from the first source that provides each, and those derived from them. Nothing past here knows which is which. */
export class Columns<Rows extends RowSet = RowSet> {
  private readonly kept = new Memo<Column>(CACHED_COLUMNS, ({ values }) => {
    if (this.evicted.length < SPARE_COLUMNS) this.evicted.push(values);
  });
  private readonly deriver: Deriver;
  // Fresh memory costs more to touch than a column costs to read, so that of evicted columns is used again.
  private evicted: Float64Array[] = [];
  private spare: Float64Array[] = [];

  constructor(
    readonly rowSet: Rows,
    private readonly sources: readonly ColumnSource<Rows>[],
  ) {
    this.deriver = new Deriver(rowSet.length, {
      read: (name, target) => this.read(name, target),
      held: (name) => this.kept.peek(this.readToKeep, name),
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
          ? source.load(this.rowSet, { columns: own, rows }, need)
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
        ...used.map(
          (one) => one.columnsAtOnce?.(this.rowSet, rows) ?? Infinity,
        ),
      ) / width;
    return inTurns(items, atOnce, need, async (some, turn) => {
      await this.load({ columns: columnsOf(some), rows }, turn);
      for (const item of some) visit(item);
    });
  }

  /** The column is valid until the next `recycle`. */
  get(name: ColumnName): Column {
    return this.kept.get(this.readToKeep, name);
  }

  getField(field: FieldColumns): FieldValues {
    return readField(field, (name) => this.get(name));
  }

  /** Bypasses the memo, for a field that is read once. Its values last until `use` returns. */
  withField<Result>(
    field: FieldColumns,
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

  /** Bypasses the memo, for a column that the caller then owns. It may be written to `target`. */
  read(name: ColumnName, target?: Float64Array): Column {
    return isStored(name)
      ? this.sourceOf(name).read(this.rowSet, name, target)
      : { values: this.deriver.derive(name, target) };
  }

  /** The values of a few rows, which may be all that was loaded. */
  valuesAt(name: ColumnName, rows: ArrayLike<number>): (Value | null)[] {
    if (isStored(name)) {
      const source = this.sourceOf(name);
      const column = source.valueAt ? undefined : this.get(name);
      return Array.from(rows, (row) =>
        column ? valueAt(column, row) : source.valueAt!(this.rowSet, name, row),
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
      this.sources.map(async (one) => one.records(this.rowSet, rows, need)),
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

  private readonly readToKeep = (name: ColumnName): Column =>
    this.read(name, this.spare.pop());

  private sourceOf(name: StoredName): ColumnSource<Rows> {
    return this.sources.find((source) => source.provides(name))!;
  }
}
