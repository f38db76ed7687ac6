import { checkMeasureNames } from '../../addon/model/measures';
import type {
  NullProperties,
  SourceSchema,
  UpdateRequest,
  ViewportPolygon,
} from '../../addon/model/protocol';
import type { Diagnostic } from '../../addon/model/types';
import { Columns } from '../columns/columns';
import { packedText } from '../columns/sources/packed-text';
import { tileProperties } from '../columns/sources/tile-properties';
import { Memo } from '../memo';
import { diagnose } from '../rows/diagnose';
import { FeatureRows } from '../rows/feature-rows';
import { Scope } from '../selection/scope';
import { type Choices, type Loaded, Selection } from '../selection/selection';
import type { TileStore } from '../tiles/tile-store';
import type { JoinedTables } from '../values/joined-tables';
import type { OwnFilter } from '../visibility/compile-filter';
import { LayerFilter } from '../visibility/layer-filter';
import { rowsInView } from '../visibility/rows-in-view';

/** Tiles → features → rows in view → selection. Each stage is redone only when its own inputs change. */
export class Stages {
  nulls: NullProperties = {};
  private readonly features = new Memo(1);
  private readonly columns = new Memo(1);
  private readonly layerFilter = new Memo(1);
  private readonly scope = new Memo(1);
  private readonly selection = new Memo(1);

  constructor(private readonly store: TileStore) {}

  select(
    { tiles, viewport, layer, settings }: UpdateRequest,
    tables: JoinedTables,
  ): { selection: Selection; diagnostics: Diagnostic[] } {
    const { store, nulls } = this;
    const { schema } = store;
    const { filter, globalState, mapValues, filterId } = layer;
    const readsPackedText = JSON.stringify(filter ?? '').includes(
      `"${schema.dataProperty}"`,
    );
    const { features, diagnostics } = this.features.get(
      featuresIn,
      store,
      tiles,
      readsPackedText,
    );
    const columns = this.columns.get(columnsFor, features, tables);
    const own = { filter, globalState, mapValues, filterId };
    const layerFilter = this.layerFilter.get(compile, own, schema, nulls);
    const scope = this.scope.get(inView, columns, viewport, layerFilter);

    const catalog = catalogOf(store, tables);
    const { kpi, filters, filterNulls, measures, measureLevel } = settings;
    checkMeasureNames(settings.ownMeasures ?? [], {
      ...catalog,
      measures,
      measureLevel,
    });
    const selection = this.selection.get(
      select,
      { features, columns, tables, layerFilter, catalog },
      scope,
      { kpi, filters, filterNulls, measures, measureLevel },
    );
    return {
      selection,
      diagnostics: [...diagnostics, ...(layerFilter?.diagnostics ?? [])],
    };
  }
}

function featuresIn(
  store: TileStore,
  keys: number[],
  readsPackedText: boolean,
): { features: FeatureRows; diagnostics: Diagnostic[] } {
  const { tiles, diagnostics } = store.select(keys);
  const { schema, properties } = store;
  const features = new FeatureRows(tiles, schema, properties, readsPackedText);
  return { features, diagnostics: [...diagnostics, ...diagnose(features)] };
}

const columnsFor = (
  features: FeatureRows,
  { sources }: JoinedTables,
): Columns<FeatureRows> =>
  new Columns(features, [...sources, packedText, tileProperties]);

const compile = (
  own: OwnFilter,
  schema: SourceSchema,
  nulls: NullProperties,
): LayerFilter | undefined =>
  own.filter ? new LayerFilter(own, schema, nulls) : undefined;

function inView(
  columns: Columns<FeatureRows>,
  viewport: ViewportPolygon | null,
  layerFilter: LayerFilter | undefined,
): Scope {
  const polygons = viewport ? [viewport] : [];
  return new Scope(columns, rowsInView(columns.rowSet, polygons, layerFilter));
}

const select = (loaded: Loaded, scope: Scope, choices: Choices): Selection =>
  new Selection(loaded, scope, choices);

function catalogOf(store: TileStore, tables: JoinedTables): Loaded['catalog'] {
  const { dict, dataProperty } = tables.cube ?? store.schema;
  const names = new Set([...store.properties, ...tables.properties]);
  return {
    dict,
    dataProperty,
    properties: store.knowsProperties
      ? [...names].filter((name) => name !== dataProperty)
      : [],
    lacksPacked: !tables.cube && store.lacksPacked,
  };
}
