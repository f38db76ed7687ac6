import type { Catalog } from '../../addon/model/catalog';
import { type ColumnName, storedIn } from '../../addon/model/column-name';
import { type ResolvedField, resolveField } from '../../addon/model/fields';
import { unknownName } from '../../addon/model/messages';
import type { Settings } from '../../addon/model/protocol';
import type { Aggregates, Coordinates, Field } from '../../addon/model/types';
import type { Columns } from '../columns/columns';
import { summaryPlan, toSummary } from '../group/summary';
import type { FeatureRows } from '../rows/feature-rows';
import type { RowSet } from '../rows/row-set';
import type { JoinedTables } from '../values/joined-tables';
import type { LayerFilter } from '../visibility/layer-filter';
import type { Scope } from './scope';
import { type RowTest, Subset } from './subset';

/** A binding's loaded features, wherever the camera is. */
export interface Loaded {
  features: FeatureRows;
  columns: Columns;
  tables: JoinedTables;
  layerFilter?: LayerFilter;
  catalog: Catalog & { lacksPacked: boolean };
}

/** The settings that decide which rows count, and what the names of fields mean. */
export type Choices = Pick<
  Settings,
  'kpi' | 'filters' | 'filterNulls' | 'measures' | 'measureLevel'
>;

/** A scope's rows under one KPI and one set of filters: what every query and style reads. Load `columnsRead` before reading it. */
export class Selection {
  readonly rowSet: RowSet;
  readonly columns: Columns;
  readonly catalog: Catalog;
  readonly kpi: ResolvedField | null = null;
  readonly tests: RowTest[];
  private ownSubset?: Subset;

  constructor(
    readonly loaded: Loaded,
    readonly scope: Scope,
    private readonly choices: Choices,
  ) {
    const { kpi, filters, filterNulls, measures, measureLevel } = choices;
    this.rowSet = scope.rowSet;
    this.columns = scope.columns;
    this.catalog = { ...loaded.catalog, measures, measureLevel };
    this.kpi = kpi && this.resolve(kpi);
    this.tests = Object.values(filters)
      .flat()
      .map((condition) => {
        if (condition.op === 'intersects') return { area: condition.value };
        const { op, value } = condition;
        return { column: this.resolve(condition).column, op, value };
      });
    if (filterNulls && this.kpi)
      this.tests.push({ column: this.kpi.column, op: 'not-in', value: [] });
  }

  /** The rows that pass the filters. */
  get subset(): Subset {
    return (this.ownSubset ??= Subset.of(this.scope, this.tests));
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

  /** Whether `filterNulls` has dropped every row that the filters left. */
  get hasOnlyNulls(): boolean {
    return (
      this.choices.filterNulls &&
      this.subset.rows().length === 0 &&
      this.withMissing().subset.rows().length > 0
    );
  }

  /** The same filters on other rows. */
  on(scope: Scope): Selection {
    return new Selection(this.loaded, scope, this.choices);
  }

  /** What the selection would be with the KPI at other members, which the filters may follow. */
  movedTo(members: Coordinates): Selection {
    const { kpi } = this;
    if (!kpi?.coordinates) return this;
    const filter = { ...kpi.coordinates, ...members };
    return this.with({ kpi: { ...kpi.field, filter } });
  }

  /** As if one filter were not there. */
  without(key: string | undefined): Selection {
    if (key === undefined) return this;
    return this.with({ filters: { ...this.choices.filters, [key]: [] } });
  }

  /** With the rows that are left out only for having no KPI. */
  withMissing(): Selection {
    return this.with({ filterNulls: false });
  }

  summaryOf(field: ResolvedField): Aggregates {
    return toSummary(this.subset.group(summaryPlan(field)));
  }

  resolve(field: Field): ResolvedField {
    const { catalog } = this;
    const resolved = resolveField(field, catalog, this.kpi);
    if (
      this.loaded.catalog.lacksPacked &&
      storedIn([resolved.column]).some(({ kind }) => kind === 'cell')
    )
      throw unknownName(
        'packed property',
        catalog.dataProperty,
        catalog.properties,
      );
    return resolved;
  }

  private with(changes: Partial<Choices>): Selection {
    const { loaded, scope, choices } = this;
    return new Selection(loaded, scope, { ...choices, ...changes });
  }
}
