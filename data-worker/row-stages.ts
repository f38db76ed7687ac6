import type {
  NullProperties,
  SourceSchema,
  UpdateRequest,
} from '../addon/model/protocol';
import type { Diagnostic } from '../addon/model/types';
import { Cache } from './cache';
import { Columns } from './columns/columns';
import { packedText } from './columns/sources/packed-text';
import { tileProperties } from './columns/sources/tile-properties';
import type { JoinedTables } from './values/joined-tables';
import { diagnose } from './rows/diagnose';
import { FeatureTable } from './rows/table';
import type { TileStore } from './tiles/tile-store';
import { LayerFilter } from './visibility/layer-filter';
import { rowsInView } from './visibility/rows-in-view';
import { type Loaded, VisibleRows } from './visible-rows';

/** Tiles → table → visible rows. Each stage is redone only when its own inputs change. */
export class RowStages {
  private readonly tables = new Cache(1);
  private readonly columns = new Cache(1);
  private readonly layerFilters = new Cache(1);
  private readonly visibleRows = new Cache(1);
  private nulls = { revision: 0, byProperty: {} as NullProperties };

  constructor(
    private readonly schema: SourceSchema,
    private readonly store: TileStore,
    private readonly joined: JoinedTables,
  ) {}

  setNulls(byProperty: NullProperties): void {
    this.nulls = { revision: this.nulls.revision + 1, byProperty };
  }

  rowsFor({ tiles, viewport, layer }: UpdateRequest): {
    visible: VisibleRows;
    diagnostics: Diagnostic[];
  } {
    const { store, schema, nulls, joined } = this;
    const readsPackedText = JSON.stringify(layer.filter ?? '').includes(
      `"${schema.dataProperty}"`,
    );
    const tableKey = `${readsPackedText} ${String(tiles)}`;
    const { table, diagnostics } = this.tables.get(tableKey, () => {
      const selected = store.select(tiles);
      const table = new FeatureTable(
        selected.tiles,
        schema,
        store.properties,
        readsPackedText,
      );
      return {
        table,
        diagnostics: [...selected.diagnostics, ...diagnose(table)],
      };
    });
    const dataRevision = joined.revision;
    const dataKey = `${dataRevision} ${tableKey}`;
    const columns = this.columns.get(
      dataKey,
      () => new Columns(table, [...joined.sources, packedText, tileProperties]),
    );
    const filterKey = JSON.stringify([
      layer.filter,
      layer.globalState,
      layer.mapValues,
      layer.filterId,
      nulls.revision,
    ]);
    const layerFilter = this.layerFilters.get(filterKey, () =>
      layer.filter
        ? new LayerFilter(layer, schema, nulls.byProperty)
        : undefined,
    );
    const key = dataKey + filterKey;
    const visibleKey = key + JSON.stringify(viewport);
    const visible = this.visibleRows.get(
      visibleKey,
      () =>
        new VisibleRows(
          {
            table,
            columns,
            catalog: this.catalog,
            layerFilter,
            key,
            dataRevision,
          },
          rowsInView(table, viewport ? [viewport] : [], layerFilter),
          visibleKey,
        ),
    );
    return {
      visible,
      diagnostics: [...diagnostics, ...(layerFilter?.diagnostics ?? [])],
    };
  }

  private get catalog(): Loaded['catalog'] {
    const { store, schema, joined } = this;
    const { dict, dataProperty } = joined.cube ?? schema;
    const names = new Set([...store.properties, ...joined.properties]);
    return {
      dict,
      dataProperty,
      properties: store.knowsProperties
        ? [...names].filter((name) => name !== dataProperty)
        : [],
      lacksPacked: !joined.cube && store.lacksPacked,
    };
  }
}
