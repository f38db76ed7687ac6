import type { ColumnName } from '../../addon/model/column-name';
import { columnsOf } from '../../addon/model/fields';
import type {
  NullProperties,
  PaintUpdate,
  Settings,
  SourceSchema,
  TileMessage,
  UpdateReply,
  UpdateRequest,
} from '../../addon/model/protocol';
import type { Value } from '../../addon/model/types';
import { diagnoseKpi } from '../columns/diagnose';
import type { Dataset } from '../dataset';
import { summaryPlan } from '../group/summary';
import { Memo } from '../memo';
import { Need } from '../need';
import {
  columnsInWholeScope,
  encodeAll,
  type Encoding,
  scaleOf,
  styledIn,
  withOutputs,
} from '../paint/encodings';
import { LayerPlanners } from '../paint/layer-planners';
import { QueryJobs } from '../queries/jobs';
import type { Selection } from '../selection/selection';
import { WholeScope } from '../selection/whole-scope';
import { TileStore } from '../tiles/tile-store';
import { ReadAhead } from './read-ahead';
import { Stages } from './stages';

/** Joins one layer to a dataset. It holds the layer's tiles, and works out its report, its answers and its paint. */
export class Binding {
  private readonly store: TileStore;
  private readonly stages: Stages;
  private readonly whole: WholeScope;
  private readonly jobs: QueryJobs;
  private readonly readAhead = new ReadAhead();
  private readonly planners = new LayerPlanners();
  private readonly encodings = new Memo(1);
  /** The last update's. It outlasts an update that is abandoned, since the next may well need the same values. */
  private need = new Need();
  private unpainted?: {
    selection: Selection;
    encodings: Encoding[];
    request: UpdateRequest;
  };

  /** `onAnswered` is called when a query that was left unanswered has its answer. */
  constructor(
    private readonly dataset: Dataset,
    schema: SourceSchema,
    onAnswered: () => void,
  ) {
    this.store = new TileStore(schema);
    this.stages = new Stages(this.store);
    this.whole = new WholeScope(dataset);
    this.jobs = new QueryJobs(this.whole, onAnswered);
  }

  /** Gives up the fetches that no other binding needs. */
  close(): void {
    this.need.end();
    this.jobs.close();
    this.readAhead.close();
  }

  load(tile: TileMessage): void {
    this.store.load(tile);
  }

  drop(keys: number[]): void {
    this.store.drop(keys);
  }

  setNulls(byProperty: NullProperties): void {
    this.stages.nulls = byProperty;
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
    const { dataset, store, jobs, whole } = this;
    this.need.handOver();
    const need = (this.need = new Need(true));
    const opening = dataset.tablesFor(store.schema, need);
    const tables = await untilAborted(opening, signal);
    whole.followTable(tables.revision);

    const { selection, diagnostics } = this.stages.select(request, tables);
    const { loaded, columns, subset, kpi } = selection;
    columns.recycle();
    if (kpi) subset.expect(summaryPlan(kpi));
    const styled = styledIn(selection, settings.styles);
    const loading = Promise.all([
      Promise.all(styled.map((one) => scaleOf(selection, whole, one, need))),
      columns.load({ columns: columnsShown(selection, settings) }, need),
      // Keys that do not match are worth knowing of before any column is read.
      tables.own?.load(loaded.features, { columns: [] }, need),
    ]);
    // Once one fetch has failed the others are of no use, and a second try must not inherit them.
    loading.catch(() => need.end());
    jobs.start(queries, selection);
    this.readAhead.follow(selection, tables.sources, (later) =>
      columnsShown(later, settings),
    );
    const [scales] = await untilAborted(loading, signal);
    const answers = queries.length > 0 ? await jobs.collect(queries) : [];

    const summary = kpi && selection.summaryOf(kpi);
    const encodings = this.encodings.get(
      encodeAll,
      selection,
      styled,
      scales,
      stateKey,
    );
    const reply = {
      answers,
      report: {
        count: subset.rows().length,
        isAnyInView: selection.scope.mask.includes(1),
        hasOnlyNulls: selection.hasOnlyNulls,
        summary,
        legend: encodings.find((encoding) => encoding.legend)?.legend ?? [],
        sizes: encodings.find((encoding) => encoding.sizes)?.sizes ?? [],
        diagnostics: [
          ...diagnostics,
          ...(tables.own?.diagnose(loaded.features) ?? []),
          ...diagnoseKpi(columns, kpi),
          ...encodings.flatMap((encoding) => encoding.diagnostic ?? []),
          ...whole.diagnose(selection, columnsInWholeScope(styled)),
        ],
        properties: [...loaded.catalog.properties],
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
