import type {
  NullProperties,
  PaintUpdate,
  SourceSchema,
  TileMessage,
  UpdateReply,
  UpdateRequest,
} from '../addon/data-view/shared/protocol';
import type { Diagnostic, Value } from '../addon/data-view/shared/types';
import { Cache } from './cache';
import { Columns } from './columns/columns';
import type { ColumnSource } from './columns/source';
import { packedText } from './columns/sources/packed-text';
import { tileProperties } from './columns/sources/tile-properties';
import { type Encoding, encodingsOf, withOutputs } from './paint/encodings';
import { PaintPlanner } from './paint/planner';
import { answer } from './queries/answer';
import { Selection } from './selection';
import { diagnose, diagnoseKpi } from './table/diagnose';
import { FeatureTable } from './table/table';
import { TileStore } from './tiles/tile-store';
import { LayerFilter } from './visibility/layer-filter';
import { rowsInView } from './visibility/rows-in-view';
import { VisibleRows } from './visible-rows';

/** One source's data: tiles → table → visible rows → selection → report, answers and paint. */
export class Pipeline {
  private readonly store: TileStore;
  private readonly planner = new PaintPlanner();
  // Each stage is redone only when its own inputs change.
  private readonly tables = new Cache(1);
  private readonly layerFilters = new Cache(1);
  private readonly visibleRows = new Cache(1);
  private readonly encodings = new Cache(1);
  private nulls = { revision: 0, byProperty: {} as NullProperties };
  private unpainted?: {
    selection: Selection;
    encodings: Encoding[];
    request: UpdateRequest;
  };

  constructor(
    private readonly schema: SourceSchema,
    private readonly sources: readonly ColumnSource[] = [
      packedText,
      tileProperties,
    ],
  ) {
    this.store = new TileStore(schema);
  }

  load(tile: TileMessage): void {
    this.store.load(tile);
  }

  drop(keys: number[]): void {
    this.store.drop(keys);
  }

  setNulls(byProperty: NullProperties): void {
    this.nulls = { revision: this.nulls.revision + 1, byProperty };
  }

  /** A step of work that makes later updates faster. False if there is none. */
  prepare(): boolean {
    return this.store.decodeSome();
  }

  /** Lists the columns that a request reads, loads them, and computes. Rejects if `signal` aborts while it waits. */
  async update(
    request: UpdateRequest,
    signal = new AbortController().signal,
  ): Promise<UpdateReply> {
    const { settings, stateKey } = request;
    const { visible, visibleKey, diagnostics } = this.rowsFor(request);
    visible.columns.recycle();
    const selection = new Selection(visible, settings);

    const loaded = visible.columns.load(
      { columns: selection.columnsRead },
      signal,
    );
    const answering = request.queries.map((query) =>
      answer(selection, query, loaded, signal),
    );
    const [answers] = await untilAborted(
      Promise.all([Promise.all(answering), loaded]),
      signal,
    );

    const encodingsKey = JSON.stringify([
      visibleKey,
      selection.kpi,
      selection.describeTests(),
      settings.styles,
    ]);
    const encodings = this.encodings.get(encodingsKey, () =>
      encodingsOf(selection, settings.styles, stateKey),
    );
    const reply = {
      answers,
      report: {
        count: selection.rows().length,
        summary: selection.summary,
        legend: encodings.find((encoding) => encoding.legend)?.legend ?? [],
        diagnostics: [
          ...diagnostics,
          ...diagnoseKpi(visible.columns, selection.kpi),
          ...encodings.flatMap((encoding) => encoding.diagnostic ?? []),
        ],
        properties: [...visible.catalog.properties],
      },
    };
    if (!request.paints) return reply;

    const functionEncoding = encodings.find((encoding) => encoding.isFunction);
    if (!functionEncoding)
      return {
        ...reply,
        paint: this.planner.plan(selection, encodings, request),
      };
    this.unpainted = { selection, encodings, request };
    return {
      ...reply,
      functionInputs: functionEncoding.attribute.labels as Value[],
    };
  }

  paint(outputs: Record<string, unknown[]>): PaintUpdate {
    const { selection, encodings, request } = this.unpainted!;
    this.unpainted = undefined;
    const answered = encodings.map((encoding) =>
      encoding.isFunction
        ? withOutputs(encoding, outputs[encoding.style.property]!)
        : encoding,
    );
    return this.planner.plan(selection, answered, request);
  }

  private rowsFor({ tiles, viewport, layer }: UpdateRequest): {
    visible: VisibleRows;
    visibleKey: string;
    diagnostics: Diagnostic[];
  } {
    const { store, schema, nulls } = this;
    const readsPackedText = JSON.stringify(layer.filter ?? '').includes(
      `"${schema.dataProperty}"`,
    );
    const { table, columns, diagnostics } = this.tables.get(
      `${readsPackedText} ${String(tiles)}`,
      () => {
        const selected = store.select(tiles);
        const table = new FeatureTable(
          selected.tiles,
          schema,
          store.properties,
          readsPackedText,
        );
        return {
          table,
          columns: new Columns(table, this.sources),
          diagnostics: [...selected.diagnostics, ...diagnose(table)],
        };
      },
    );
    const filterKey = JSON.stringify([
      layer.filter,
      layer.globalState,
      layer.mapValues,
      layer.filterId,
      nulls.revision,
    ]);
    const filter = this.layerFilters.get(filterKey, () =>
      layer.filter
        ? new LayerFilter(layer, schema, nulls.byProperty)
        : undefined,
    );
    const visibleKey = JSON.stringify([tiles, viewport, filterKey]);
    const visible = this.visibleRows.get(visibleKey, () => {
      const { properties, lacksPacked } = store;
      return new VisibleRows(
        table,
        columns,
        rowsInView(table, viewport, filter),
        { ...schema, properties, lacksPacked },
      );
    });
    return {
      visible,
      visibleKey,
      diagnostics: [...diagnostics, ...(filter?.diagnostics ?? [])],
    };
  }
}

function untilAborted<Result>(
  work: Promise<Result>,
  signal: AbortSignal,
): Promise<Result> {
  return new Promise((resolve, reject) => {
    signal.addEventListener('abort', () => reject(signal.reason as Error));
    work.then(resolve, reject);
  });
}
