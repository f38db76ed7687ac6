import type { ColumnName } from '../addon/model/column-name';
import { columnsOf } from '../addon/model/fields';
import { checkMeasureNames } from '../addon/model/measures';
import type {
  NullProperties,
  PaintUpdate,
  Settings,
  SourceSchema,
  TileMessage,
  UpdateReply,
  UpdateRequest,
} from '../addon/model/protocol';
import type { TableMessage } from '../addon/model/table-protocol';
import type { Value } from '../addon/model/types';
import { Cache } from './cache';
import { JoinedTables } from './values/joined-tables';
import type { AskPage } from './values/page';
import { ReadAhead } from './values/read-ahead';
import { Need } from './need';
import {
  columnsInWholeScope,
  encode,
  type Encoding,
  scaleOf,
  styledIn,
  withOutputs,
} from './paint/encodings';
import { LayerPlanners } from './paint/layer-planners';
import { QueryJobs } from './queries/jobs';
import { RowStages } from './row-stages';
import { Selection } from './selection';
import { diagnoseKpi } from './rows/diagnose';
import { TileStore } from './tiles/tile-store';
import { WholeScope } from './whole-scope';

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
  private readonly stages: RowStages;
  private readonly whole: WholeScope;
  private readonly jobs: QueryJobs;
  private readonly readAhead = new ReadAhead();
  private readonly planners = new LayerPlanners();
  private readonly encodings = new Cache(1);
  /** The last update's. It outlasts an update that is abandoned, since the next may well need the same values. */
  private need = new Need();
  private unpainted?: {
    selection: Selection;
    encodings: Encoding[];
    request: UpdateRequest;
  };

  constructor(
    schema: SourceSchema,
    { askPage, onAnswered, cacheBytes }: Surroundings,
  ) {
    this.store = new TileStore(schema);
    this.joined = new JoinedTables(schema, askPage, cacheBytes);
    this.stages = new RowStages(schema, this.store, this.joined);
    this.whole = new WholeScope(this.joined);
    this.jobs = new QueryJobs(this.whole, onAnswered);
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
    this.stages.setNulls(byProperty);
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
    const { joined, jobs, whole } = this;
    this.need.handOver();
    const need = (this.need = new Need(true));
    await untilAborted(joined.open(need), signal);

    const { visible, diagnostics } = this.stages.rowsFor(request);
    const { table, columns } = visible;
    columns.recycle();
    const { measures, measureLevel, ownMeasures = [] } = settings;
    checkMeasureNames(ownMeasures, {
      ...visible.catalog,
      measures,
      measureLevel,
    });
    const selection = new Selection(visible, settings);
    const styled = styledIn(selection, settings.styles);
    const loading = Promise.all([
      Promise.all(styled.map((one) => scaleOf(selection, whole, one, need))),
      columns.load({ columns: columnsShown(selection, settings) }, need),
      // Keys that do not match are worth knowing of before any column is read.
      joined.own?.load(table, { columns: [] }, need),
    ]);
    // Once one fetch has failed the others are of no use, and a second try must not inherit them.
    loading.catch(() => need.end());
    jobs.start(queries, selection);
    this.readAhead.follow(selection, joined.sources, (later) =>
      columnsShown(later, settings),
    );
    const [scales] = await untilAborted(loading, signal);
    const answers = queries.length > 0 ? await jobs.collect(queries) : [];

    const { kpi } = selection;
    const summary = kpi && selection.summaryOf(kpi);
    const encodings = this.encodings.get(
      selection.key + JSON.stringify([settings.styles, scales]),
      () =>
        styled.map((one, i) =>
          encode(selection, { ...one, scale: scales[i]! }, stateKey),
        ),
    );
    const reply = {
      answers,
      report: {
        count: selection.rows().length,
        isAnyInView: visible.mask.includes(1),
        summary,
        legend: encodings.find((encoding) => encoding.legend)?.legend ?? [],
        sizes: encodings.find((encoding) => encoding.sizes)?.sizes ?? [],
        diagnostics: [
          ...diagnostics,
          ...(joined.own?.diagnose(table) ?? []),
          ...diagnoseKpi(columns, kpi),
          ...encodings.flatMap((encoding) => encoding.diagnostic ?? []),
          ...whole.diagnose(selection, columnsInWholeScope(styled)),
        ],
        properties: [...visible.catalog.properties],
      },
    };
    if (!request.paints) return reply;

    const functions = encodings.filter((encoding) => encoding.isFunction);
    if (functions.length === 0)
      return {
        ...reply,
        paint: this.planners.plan(selection, encodings, request),
      };
    this.unpainted = { selection, encodings, request };
    const inputs = functions.map(
      ({ style, field, attribute }) =>
        [
          style.property,
          {
            values: attribute.labels as Value[],
            summary: selection.summaryOf(field),
          },
        ] as const,
    );
    return { ...reply, functionInputs: Object.fromEntries(inputs) };
  }

  paint(outputs: Record<string, unknown[]>): PaintUpdate {
    const { selection, encodings, request } = this.unpainted!;
    this.unpainted = undefined;
    const answered = encodings.map((encoding) =>
      encoding.isFunction
        ? withOutputs(encoding, outputs[encoding.style.property]!)
        : encoding,
    );
    return this.planners.plan(selection, answered, request);
  }
}

/** What the numbers and the paint of a selection read. */
function columnsShown(
  selection: Selection,
  { styles }: Settings,
): ColumnName[] {
  const fields = [
    selection.kpi ?? [],
    styledIn(selection, styles).map(({ field }) => field),
  ];
  return [...selection.columnsRead, ...fields.flat().flatMap(columnsOf)];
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
