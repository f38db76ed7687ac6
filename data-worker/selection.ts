import type { Catalog } from '../addon/model/catalog';
import {
  type ColumnName,
  columnKey,
  storedIn,
} from '../addon/model/column-name';
import { type ResolvedField, resolveField } from '../addon/model/fields';
import { unknownName } from '../addon/model/messages';
import type { Settings } from '../addon/model/protocol';
import type {
  Aggregates,
  Area,
  Coordinates,
  Field,
  ValuesOptions,
} from '../addon/model/types';
import type { Columns } from './columns/columns';
import { applyTest, rowsOf, type Test } from './columns/conditions';
import { fieldKey } from './columns/field-values';
import { aggregate } from './statistics/aggregates';
import type { FeatureTable } from './rows/table';
import { applyArea, areaKey } from './visibility/areas';
import type { VisibleRows } from './visible-rows';

type ResolvedTest = {
  /** The filter's key; `undefined` for `filterNulls`. */
  key?: string;
  /** Equal for equal tests. */
  text: string;
} & ({ area: Area } | { column: ColumnName; test: Test });

const IS_PRESENT: Test = { op: 'not-in', value: [] };

/** The visible rows under one KPI and one set of filters: what every query and style reads. Load `columnsRead` before reading it. */
export class Selection {
  readonly table: FeatureTable;
  readonly columns: Columns;
  readonly catalog: Catalog;
  readonly kpi: ResolvedField | null = null;
  private readonly tests: ResolvedTest[];

  constructor(
    readonly visible: VisibleRows,
    private readonly settings: Settings,
  ) {
    const { kpi, filters, filterNulls, measures, measureLevel } = settings;
    this.table = visible.table;
    this.columns = visible.columns;
    this.catalog = { ...visible.catalog, measures, measureLevel };
    this.kpi = kpi && this.resolve(kpi);
    this.tests = Object.entries(filters).flatMap(([key, conditions]) =>
      conditions.map((condition) =>
        condition.op === 'intersects'
          ? { key, area: condition.value, text: areaKey(condition.value) }
          : { key, ...testOf(this.resolve(condition), condition) },
      ),
    );
    if (filterNulls && this.kpi) this.tests.push(testOf(this.kpi, IS_PRESENT));
  }

  /** Differs whenever any result may. */
  get key(): string {
    const { visible, kpi, tests, settings } = this;
    return (
      JSON.stringify([
        visible.key,
        kpi?.field,
        settings.measures,
        tests.map(({ key }) => key),
      ]) + this.describeTests()
    );
  }

  /** The columns that the filters read. */
  get columnsRead(): ColumnName[] {
    return this.tests.flatMap((test) => ('column' in test ? test.column : []));
  }

  get isFiltered(): boolean {
    return this.tests.length > 0;
  }

  get hasArea(): boolean {
    return this.tests.some((test) => 'area' in test);
  }

  /** The same filters on other rows. */
  on(visible: VisibleRows): Selection {
    return new Selection(visible, this.settings);
  }

  /** What the selection would be with the KPI at other members, which the filters may follow. */
  movedTo(members: Coordinates): Selection {
    const { kpi, visible, settings } = this;
    if (!kpi?.coordinates) return this;
    const filter = { ...kpi.coordinates, ...members };
    return new Selection(visible, {
      ...settings,
      kpi: { ...kpi.field, filter },
    });
  }

  /** As if one filter were not there. */
  without(key: string | undefined): Selection {
    const { visible, settings } = this;
    if (key === undefined) return this;
    return new Selection(visible, {
      ...settings,
      filters: { ...settings.filters, [key]: [] },
    });
  }

  summaryOf(field: ResolvedField): Aggregates {
    return this.remember(['summary', fieldKey(field)], (rows) =>
      aggregate(this.columns.getField(field), rows),
    );
  }

  resolve(field: Field): ResolvedField {
    const { catalog } = this;
    const resolved = resolveField(field, catalog, this.kpi);
    if (
      this.visible.catalog.lacksPacked &&
      storedIn([resolved.column]).some(({ kind }) => kind === 'cell')
    )
      throw unknownName(
        'packed property',
        catalog.dataProperty,
        catalog.properties,
      );
    return resolved;
  }

  /** 1 for each loaded feature that passes the filters. */
  passing(): Uint8Array {
    return this.visible.masks.get(this.describeTests(), () => {
      const mask = new Uint8Array(this.table.length).fill(1);
      for (const one of this.tests)
        if ('area' in one) applyArea(this.table, one.area, mask);
        else applyTest(this.columns.get(one.column), one.test, mask);
      return mask;
    });
  }

  /** The features that a query sees. Not to be kept, since later lists reuse the memory. */
  rows({ isSource = false }: ValuesOptions = {}): Uint32Array {
    return this.visible.rowLists.get<Uint32Array>(
      `${isSource} ${this.describeTests()}`,
      (evicted) =>
        rowsOf(
          this.passing(),
          isSource ? undefined : this.visible.mask,
          evicted && new Uint32Array(evicted.buffer),
        ),
    );
  }

  /** Computes a result once, and reuses it while `query`, the rows and the filters stay the same. */
  remember<Result>(
    query: unknown[],
    answer: (rows: Uint32Array) => Result,
  ): Result {
    return this.memo(query, () => answer(this.rows()));
  }

  /** The same, for what is made before any column is read. */
  memo<Result>(query: unknown[], make: () => Result): Result {
    return this.visible.results.get(
      JSON.stringify(query) + this.describeTests(),
      make,
    );
  }

  describeTests(): string {
    return this.tests.map(({ text }) => text).join();
  }
}

function testOf({ column }: ResolvedField, { op, value }: Test): ResolvedTest {
  // JSON would spell both infinities `null`.
  const values = [value].flat().map((item) => `${typeof item}${item}`);
  return {
    column,
    test: { op, value },
    text: JSON.stringify([columnKey(column), op, values]),
  };
}
