import type { ColumnName } from '../addon/data-view/shared/column-name';
import { type Catalog, resolveField } from '../addon/data-view/shared/fields';
import { unknownName } from '../addon/data-view/shared/messages';
import type { Settings } from '../addon/data-view/shared/protocol';
import type {
  Aggregates,
  Field,
  ValuesOptions,
} from '../addon/data-view/shared/types';
import type { Columns } from './columns/columns';
import { aggregate } from './statistics/aggregates';
import { applyTest, rowsOf, type Test } from './columns/conditions';
import type { FeatureTable } from './table/table';
import type { VisibleRows } from './visible-rows';

interface ResolvedTest extends Test {
  column: ColumnName;
  /** The filter's key; `undefined` for `filterNulls`. */
  key?: string;
}

const IS_PRESENT: Test = { op: 'not-in', value: [] };

/** The visible rows under one KPI and one set of filters: what every query and style reads. Load `columnsRead` before reading it. */
export class Selection {
  readonly table: FeatureTable;
  readonly columns: Columns;
  readonly kpi: ColumnName | null = null;
  private readonly tests: ResolvedTest[];

  constructor(
    private readonly visible: VisibleRows,
    { kpi, filters, filterNulls }: Settings,
  ) {
    this.table = visible.table;
    this.columns = visible.columns;
    this.kpi = kpi && this.resolve(kpi);
    this.tests = Object.entries(filters).flatMap(([key, conditions]) =>
      conditions.map(({ op, value, ...field }) => ({
        key,
        column: this.resolve(field),
        op,
        value,
      })),
    );
    if (filterNulls && this.kpi !== null)
      this.tests.push({ column: this.kpi, ...IS_PRESENT });
  }

  get catalog(): Catalog {
    return this.visible.catalog;
  }

  /** Differs whenever a feature's values may. */
  get dataRevision(): number {
    return this.visible.dataRevision;
  }

  /** Differs whenever any result may. */
  get key(): string {
    const keys = this.tests.map(({ key }) => key);
    return (
      JSON.stringify([this.visible.key, this.kpi, keys]) + this.describeTests()
    );
  }

  /** The columns of the KPI and the filters, which decide how a feature is drawn. */
  get columnsRead(): ColumnName[] {
    return [
      ...(this.kpi === null ? [] : [this.kpi]),
      ...this.tests.map((test) => test.column),
    ];
  }

  get isFiltered(): boolean {
    return this.tests.length > 0;
  }

  get summary(): Aggregates | null {
    const { kpi } = this;
    return kpi === null
      ? null
      : this.remember(['summary', kpi], {}, (rows) =>
          aggregate(this.columns.get(kpi), rows),
        );
  }

  resolve(field: Field): ColumnName {
    const { catalog } = this.visible;
    const column = resolveField(field, catalog, this.kpi);
    if (column.kind === 'cell' && catalog.lacksPacked)
      throw unknownName(
        'packed property',
        catalog.dataProperty,
        catalog.properties,
      );
    return column;
  }

  /** 1 for each loaded feature that passes the filters. */
  passing(ignoreFilter?: string): Uint8Array {
    return this.visible.masks.get(this.describeTests(ignoreFilter), () => {
      const mask = new Uint8Array(this.table.length).fill(1);
      for (const test of this.testsWithout(ignoreFilter))
        applyTest(this.columns.get(test.column), test, mask);
      return mask;
    });
  }

  /** The features that a query sees. Not to be kept, since later lists reuse the memory. */
  rows({ ignoreFilter, isSource = false }: ValuesOptions = {}): Uint32Array {
    return this.visible.rowLists.get<Uint32Array>(
      `${isSource} ${this.describeTests(ignoreFilter)}`,
      (evicted) =>
        rowsOf(
          this.passing(ignoreFilter),
          isSource ? undefined : this.visible.mask,
          evicted && new Uint32Array(evicted.buffer),
        ),
    );
  }

  /** Computes a result once, and reuses it while `query` and the filters that it sees stay the same. */
  remember<Result>(
    query: unknown[],
    { ignoreFilter }: ValuesOptions,
    answer: (rows: Uint32Array) => Result,
  ): Result {
    return this.visible.results.get(
      JSON.stringify(query) + this.describeTests(ignoreFilter),
      () => answer(this.rows({ ignoreFilter })),
    );
  }

  describeTests(ignoreFilter?: string): string {
    // JSON would spell both infinities `null`.
    return JSON.stringify(
      this.testsWithout(ignoreFilter).map(({ column, op, value }) => [
        column,
        op,
        [value].flat().map((item) => `${typeof item}${item}`),
      ]),
    );
  }

  private testsWithout(key: string | undefined): ResolvedTest[] {
    return key === undefined
      ? this.tests
      : this.tests.filter((test) => test.key !== key);
  }
}
