import {
  type ColumnName,
  columnKey,
} from '../../addon/data-view/shared/column-name';
import type { Value } from '../../addon/data-view/shared/types';
import { Cache } from '../cache';
import type { Need } from '../need';
import type { FeatureTable } from '../table/table';
import { type Column, valueAt } from './column';
import { type ColumnRequest, type ColumnSource, loadInTurn } from './source';

const CACHED_COLUMNS = 8;
/** An update mostly reads a new KPI, and perhaps a new column to filter by. */
const SPARE_COLUMNS = 2;

/** A table's columns, each from the first source that provides it. Nothing past here knows which that was. */
export class Columns {
  private readonly cache = new Cache(CACHED_COLUMNS);
  // Fresh memory costs more to touch than a column costs to read, so that of evicted columns is used again.
  private evicted: Float64Array[] = [];
  private spare: Float64Array[] = [];

  constructor(
    private readonly table: FeatureTable,
    private readonly sources: readonly ColumnSource[],
  ) {}

  /** Resolves once what is requested can be read, which it can until the need ends. */
  async load({ columns, rows }: ColumnRequest, need: Need): Promise<void> {
    await Promise.all(
      this.sources.flatMap((source) => {
        const own = columns.filter((name) => this.sourceOf(name) === source);
        return own.length > 0
          ? source.load(this.table, { columns: own, rows }, need)
          : [];
      }),
    );
  }

  /** Loads any number of columns, some at a time, and calls `visit` while each can be read. */
  loadInTurn(
    request: ColumnRequest,
    need: Need,
    visit: (name: ColumnName) => void,
  ): Promise<void> {
    const used = [...new Set(request.columns.map((one) => this.sourceOf(one)))];
    const source: Parameters<typeof loadInTurn>[0] = {
      load: (_, some, turn) => this.load(some, turn),
      columnsAtOnce: (table, rows) =>
        Math.min(
          ...used.map((one) => one.columnsAtOnce?.(table, rows) ?? Infinity),
        ),
    };
    return loadInTurn(source, this.table, request, need, visit);
  }

  /** The column is valid until the next `recycle`. */
  get(name: ColumnName): Column {
    return this.cache.get<Column>(columnKey(name), (evicted) => {
      if (evicted && this.evicted.length < SPARE_COLUMNS)
        this.evicted.push(evicted.values);
      return this.read(name, this.spare.pop());
    });
  }

  /** Call this between updates, when nothing holds a column. */
  recycle(): void {
    this.spare = [...this.spare, ...this.evicted].slice(-SPARE_COLUMNS);
    this.evicted = [];
  }

  /** Bypasses the cache, for a column that is read once. It may be written to `target`. */
  read(name: ColumnName, target?: Float64Array): Column {
    return this.sourceOf(name).read(this.table, name, target);
  }

  valueAt(name: ColumnName, row: number): Value | null {
    const source = this.sourceOf(name);
    return source.valueAt
      ? source.valueAt(this.table, name, row)
      : valueAt(this.get(name), row);
  }

  /** Every property that each of these features has, with its cube as an array. */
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

  private sourceOf(name: ColumnName): ColumnSource {
    return this.sources.find((source) => source.provides(name))!;
  }
}
