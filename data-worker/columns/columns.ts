import {
  type ColumnName,
  columnKey,
} from '../../addon/data-view/shared/column-name';
import type { Value } from '../../addon/data-view/shared/types';
import { Cache } from '../cache';
import type { FeatureTable } from '../table/table';
import { type Column, valueAt } from './column';
import type { ColumnRequest, ColumnSource } from './source';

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

  /** Resolves once what is requested can be read. */
  async load(
    { columns, rows }: ColumnRequest,
    signal: AbortSignal,
  ): Promise<void> {
    await Promise.all(
      this.sources.flatMap((source) => {
        const own =
          columns === 'all'
            ? columns
            : columns.filter((name) => this.sourceOf(name) === source);
        return own.length > 0
          ? source.load(this.table, { columns: own, rows }, signal)
          : [];
      }),
    );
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

  /** Every property that a feature has, with its cube as an array. */
  record(row: number): Record<string, unknown> {
    return this.sources.reduceRight(
      (record, source) => ({ ...record, ...source.record(this.table, row) }),
      {},
    );
  }

  private sourceOf(name: ColumnName): ColumnSource {
    return this.sources.find((source) => source.provides(name))!;
  }
}
