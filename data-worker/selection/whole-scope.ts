import {
  type ColumnName,
  columnKey,
  storedIn,
  type StoredName,
} from '../../addon/model/column-name';
import { show } from '../../addon/model/messages';
import type { Diagnostic } from '../../addon/model/types';
import type { Dataset } from '../dataset';
import { Memo } from '../memo';
import type { Need } from '../need';
import { Scope } from './scope';
import type { Loaded, Selection } from './selection';
import { rowsPassing } from '../visibility/rows-in-view';

/** The rows of `scope: 'all'`: those of a joined table where it holds all that is read, and otherwise the loaded features. */
export class WholeScope {
  private readonly loadedRows = new Memo(1);
  /** What queries have read in this scope, by the filter that they leave out. A widget asks again after each update, so their diagnostic stays. */
  private readonly asked = new Map<
    string | undefined,
    Map<string, StoredName>
  >();
  private tableRevision?: number;

  constructor(private readonly dataset: Dataset) {}

  /** `selection` on all rows. `columns` are what will be read besides its filters. */
  async widen(
    selection: Selection,
    columns: ColumnName[],
    need: Need,
  ): Promise<Selection> {
    const { loaded } = selection;
    return selection.on(
      whyPartial(selection, columns)
        ? this.loadedRows.get(everyLoadedRow, loaded)
        : await this.dataset.everyRow(loaded.tables, need),
    );
  }

  /** Whether `widen` can reach only the loaded features. */
  isPartial(selection: Selection, columns: ColumnName[]): boolean {
    return whyPartial(selection, columns) !== undefined;
  }

  /** What was read of one table says nothing of the next. */
  followTable(revision: number): void {
    if (revision !== this.tableRevision) this.asked.clear();
    this.tableRevision = revision;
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
      ...styled.map((columns) => whyPartial(selection, columns)),
      ...Array.from(this.asked, ([ignored, columns]) =>
        whyPartial(selection.without(ignored), [...columns.values()]),
      ),
    ].find(Boolean);
    const message = `The scope "all" takes only the features in the loaded tiles, because ${reason}.`;
    return reason ? [{ code: 'scope-partial', message }] : [];
  }
}

const everyLoadedRow = ({ features, columns, layerFilter }: Loaded): Scope =>
  new Scope(columns, rowsPassing(features, layerFilter));

function whyPartial(
  selection: Selection,
  columns: ColumnName[],
): string | undefined {
  const { listing } = selection.loaded.tables;
  if (!listing)
    return 'nothing lists the others. Give the view rows or a Parquet file, or pack with --layout columns';
  if (selection.loaded.layerFilter)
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
