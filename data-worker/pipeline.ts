import { coordinatesAt } from '../addon/data-view/shared/dictionary';
import type {
  NullProperties,
  PaintUpdate,
  Settings,
  SourceSchema,
  TileMessage,
  UpdateReply,
  UpdateRequest,
} from '../addon/data-view/shared/protocol';
import type { TableMessage } from '../addon/data-view/shared/table-protocol';
import type { Diagnostic, Value } from '../addon/data-view/shared/types';
import { Cache } from './cache';
import { Columns } from './columns/columns';
import { packedText } from './columns/sources/packed-text';
import { tileProperties } from './columns/sources/tile-properties';
import { JoinedTables } from './joined/joined-tables';
import type { AskPage } from './joined/page';
import { ReadAhead } from './joined/read-ahead';
import { Need } from './need';
import { type Encoding, encodingsOf, withOutputs } from './paint/encodings';
import { PaintPlanner } from './paint/planner';
import { QueryJobs } from './queries/jobs';
import { Selection } from './selection';
import { diagnose, diagnoseKpi } from './table/diagnose';
import { FeatureTable } from './table/table';
import { TileStore } from './tiles/tile-store';
import { LayerFilter } from './visibility/layer-filter';
import { rowsInView } from './visibility/rows-in-view';
import { VisibleRows } from './visible-rows';

/** What a pipeline needs of the world around it. */
export interface Surroundings {
  askPage: AskPage;
  /** Called when a query that was left unanswered has its answer. */
  onAnswered: () => void;
  cacheBytes?: number;
}

/** One source's data: tiles → table → visible rows → selection → report, answers and paint. */
export class Pipeline {
  private readonly store: TileStore;
  private readonly joined: JoinedTables;
  private readonly jobs: QueryJobs;
  private readonly readAhead = new ReadAhead();
  private readonly planner = new PaintPlanner();
  // Each stage is redone only when its own inputs change.
  private readonly tables = new Cache(1);
  private readonly columns = new Cache(1);
  private readonly layerFilters = new Cache(1);
  private readonly visibleRows = new Cache(1);
  private readonly encodings = new Cache(1);
  private nulls = { revision: 0, byProperty: {} as NullProperties };
  /** The last update's. It outlasts an update that is abandoned, since the next may well need the same values. */
  private need = new Need();
  private unpainted?: {
    selection: Selection;
    encodings: Encoding[];
    request: UpdateRequest;
  };

  constructor(
    private readonly schema: SourceSchema,
    { askPage, onAnswered, cacheBytes }: Surroundings,
  ) {
    this.store = new TileStore(schema);
    this.joined = new JoinedTables(schema, askPage, cacheBytes);
    this.jobs = new QueryJobs(onAnswered);
  }

  setTable(table: TableMessage | null): void {
    this.joined.set(table);
  }

  close(): void {
    this.joined.close();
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
    const { settings, stateKey, queries } = request;
    const { joined, jobs } = this;
    this.need.handOver();
    const need = (this.need = new Need(true));
    await untilAborted(joined.open(need), signal);

    const { visible, diagnostics } = this.rowsFor(request);
    const { table, columns } = visible;
    columns.recycle();
    const selection = new Selection(visible, settings);
    const loading = Promise.all([
      columns.load({ columns: selection.columnsRead }, need),
      // Keys that do not match are worth knowing of before any column is read.
      joined.own?.load(table, { columns: [] }, need),
    ]);
    // Once one fetch has failed the others are of no use, and a second try must not inherit them.
    loading.catch(() => need.end());
    jobs.start(queries, selection);
    this.followKpi(selection, visible, settings);
    await untilAborted(loading, signal);
    const answers = queries.length > 0 ? await jobs.collect(queries) : [];

    const encodingsKey = selection.key + JSON.stringify(settings.styles);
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
          ...(joined.own?.diagnose(table) ?? []),
          ...diagnoseKpi(columns, selection.kpi),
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

  private followKpi(
    { kpi, table, catalog: { dict } }: Selection,
    visible: VisibleRows,
    settings: Settings,
  ): void {
    this.readAhead.follow(
      dict && kpi?.kind === 'cell'
        ? { dict, at: coordinatesAt(dict, kpi.index) }
        : undefined,
      this.joined.sources,
      table,
      (filter) =>
        new Selection(visible, {
          ...settings,
          kpi: { ...settings.kpi!, filter },
        }).columnsRead,
    );
  }

  private get catalog(): VisibleRows['catalog'] {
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

  private rowsFor({ tiles, viewport, layer }: UpdateRequest): {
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
    const dataKey = `${joined.revision} ${tableKey}`;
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
    const filter = this.layerFilters.get(filterKey, () =>
      layer.filter
        ? new LayerFilter(layer, schema, nulls.byProperty)
        : undefined,
    );
    const visibleKey = JSON.stringify([dataKey, viewport, filterKey]);
    const visible = this.visibleRows.get(
      visibleKey,
      () =>
        new VisibleRows(
          table,
          columns,
          rowsInView(table, viewport, filter),
          this.catalog,
          visibleKey,
          joined.revision,
        ),
    );
    return {
      visible,
      diagnostics: [...diagnostics, ...(filter?.diagnostics ?? [])],
    };
  }
}

function untilAborted<Result>(
  work: Promise<Result>,
  signal: AbortSignal,
): Promise<Result> {
  return new Promise((resolve, reject) => {
    if (signal.aborted) reject(signal.reason as Error);
    signal.addEventListener('abort', () => reject(signal.reason as Error));
    work.then(resolve, reject);
  });
}
