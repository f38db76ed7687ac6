import {
  type ColumnName,
  columnKey,
  storedIn,
  type StoredName,
} from '../addon/model/column-name';
import { show } from '../addon/model/messages';
import type { Diagnostic } from '../addon/model/types';
import { Cache } from './cache';
import { Columns } from './columns/columns';
import { tileProperties } from './columns/sources/tile-properties';
import type { JoinedTables } from './values/joined-tables';
import type { Need } from './need';
import type { Selection } from './selection';
import { tableOfKeys } from './rows/table-of-keys';
import { rowsPassing } from './visibility/rows-in-view';
import { VisibleRows } from './visible-rows';

/** The rows of `scope: 'all'`: those of a joined table where it holds all that is read, and otherwise the loaded features. */
export class WholeScope {
  private readonly loadedRows = new Cache(1);
  private tableRows?: { revision: number; rows: VisibleRows };
  /** What queries have read in this scope, by the filter that they leave out. A widget asks again after each update, so their diagnostic stays. */
  private readonly asked = new Map<
    string | undefined,
    Map<string, StoredName>
  >();

  constructor(private readonly joined: JoinedTables) {}

  /** `selection` on all rows. `columns` are what will be read besides its filters. */
  async widen(
    selection: Selection,
    columns: ColumnName[],
    need: Need,
  ): Promise<Selection> {
    const { loaded } = selection.visible;
    if (this.whyPartial(selection, columns))
      return selection.on(
        this.loadedRows.get(
          loaded.key,
          () =>
            new VisibleRows(
              loaded,
              rowsPassing(loaded.table, loaded.layerFilter),
              loaded.key,
            ),
        ),
      );

    const { revision, listing, sources } = this.joined;
    if (this.tableRows?.revision !== revision) {
      const keys = await listing!.source.values.allKeys!(need);
      // An update and its queries may all have waited here.
      if (this.tableRows?.revision !== revision) {
        const table = tableOfKeys(keys, listing!.id, loaded.table.schema);
        const key = `all ${revision}`;
        const all = {
          ...loaded,
          table,
          key,
          columns: new Columns(table, [...sources, tileProperties]),
        };
        const rows = new VisibleRows(
          all,
          new Uint8Array(table.length).fill(1),
          key,
        );
        this.tableRows = { revision, rows };
      }
    }
    return selection.on(this.tableRows.rows);
  }

  noteQuery(columns: ColumnName[], ignoreFilter: string | undefined): void {
    const known = this.asked.get(ignoreFilter) ?? new Map<string, StoredName>();
    // All cells come from one source, so one stands for the others.
    for (const name of storedIn(columns))
      known.set(name.kind === 'cell' ? '' : columnKey(name), name);
    this.asked.set(ignoreFilter, known);
  }

  /** `styled` has the columns of each style that is fitted to all rows. */
  diagnose(selection: Selection, styled: ColumnName[][]): Diagnostic[] {
    const reason = [
      ...styled.map((columns) => this.whyPartial(selection, columns)),
      ...Array.from(this.asked, ([ignored, columns]) =>
        this.whyPartial(selection.without(ignored), [...columns.values()]),
      ),
    ].find(Boolean);
    const message = `The scope "all" takes only the features in the loaded tiles, because ${reason}.`;
    return reason ? [{ code: 'scope-partial', message }] : [];
  }

  private whyPartial(
    selection: Selection,
    columns: ColumnName[],
  ): string | undefined {
    const { listing } = this.joined;
    if (!listing)
      return 'nothing lists the others. Give the view rows or a Parquet file, or pack with --layout columns';
    if (selection.visible.loaded.layerFilter)
      return "the layer's own filter reads the tiles";
    if (selection.hasArea) return 'a filter by area reads the shapes';
    const inTiles = storedIn([...selection.columnsRead, ...columns]).find(
      (name) =>
        selection.columns.isInTiles(name) &&
        !(name.kind === 'property' && name.name === listing.id),
    );
    return (
      inTiles &&
      `only the tiles hold ${inTiles.kind === 'cell' ? 'the KPIs' : show(inTiles.name)}`
    );
  }
}
