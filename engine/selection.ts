import {
  type Catalog,
  type ColumnName,
  resolveField,
} from '../addon/data-view/fields';
import { unknownName } from '../addon/data-view/messages';
import type { Settings } from '../addon/data-view/protocol';
import type {
  Aggregates,
  Field,
  ValuesOptions,
} from '../addon/data-view/types';
import { Cache } from './cache';
import { aggregate } from './statistics/aggregates';
import { applyTest, rowsOf, type Test } from './table/conditions';
import type { Table } from './table/table';

const CACHED_FILTERS = 6;
const CACHED_RESULTS = 48;

/** A table and the part of it that is in view, with what has been worked out about them. */
export class Frame {
  readonly masks = new Cache(CACHED_FILTERS);
  readonly rowLists = new Cache(CACHED_FILTERS);
  readonly results = new Cache(CACHED_RESULTS);

  constructor(
    readonly table: Table,
    readonly inView: Uint8Array,
    readonly catalog: Catalog & { lacksPacked: boolean },
  ) {}
}

interface ResolvedTest extends Test {
  column: ColumnName;
  /** The filter's key; `undefined` for `filterNulls`. */
  key?: string;
}

const IS_PRESENT: Test = { op: 'not-in', value: [] };

/** A frame under one KPI and one set of filters: what every query and style reads. */
export class Selection {
  readonly table: Table;
  readonly kpi: ColumnName | null = null;
  private readonly tests: ResolvedTest[];

  constructor(
    private readonly frame: Frame,
    { kpi, filters, filterNulls }: Settings,
  ) {
    this.table = frame.table;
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

  /** The columns that decide how a feature is drawn. */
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
          aggregate(this.table.column(kpi), rows),
        );
  }

  resolve(field: Field): ColumnName {
    const { catalog } = this.frame;
    const column = resolveField(field, catalog, this.kpi);
    if (typeof column === 'number' && catalog.lacksPacked)
      throw unknownName(
        'packed property',
        catalog.dataProperty,
        catalog.properties,
      );
    return column;
  }

  /** 1 for each loaded feature that passes the filters. */
  passing(ignoreFilter?: string): Uint8Array {
    return this.frame.masks.get(this.describeTests(ignoreFilter), () => {
      const mask = new Uint8Array(this.table.length).fill(1);
      for (const test of this.testsWithout(ignoreFilter))
        applyTest(this.table.column(test.column), test, mask);
      return mask;
    });
  }

  /** The features that a query sees. Not to be kept, since later lists reuse the memory. */
  rows({ ignoreFilter, isSource = false }: ValuesOptions = {}): Uint32Array {
    return this.frame.rowLists.get<Uint32Array>(
      `${isSource} ${this.describeTests(ignoreFilter)}`,
      (spent) =>
        rowsOf(
          this.passing(ignoreFilter),
          isSource ? undefined : this.frame.inView,
          spent && new Uint32Array(spent.buffer),
        ),
    );
  }

  /** Answers a question once for as long as it, and the filters that it sees, stay the same. */
  remember<Result>(
    question: unknown[],
    { ignoreFilter }: ValuesOptions,
    answer: (rows: Uint32Array) => Result,
  ): Result {
    return this.frame.results.get(
      JSON.stringify(question) + this.describeTests(ignoreFilter),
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
