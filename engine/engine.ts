import type {
  PaintUpdate,
  SourceSchema,
  TileMessage,
  UpdateReply,
  UpdateRequest,
} from '../addon/data-view/protocol';
import type { Value } from '../addon/data-view/types';
import { Cache } from './cache';
import { type Look, looksOf, withOutputs } from './paint/looks';
import { PaintPlanner } from './paint/planner';
import { answer } from './queries/answer';
import { Frame, Selection } from './selection';
import { diagnose, diagnoseKpi } from './table/diagnose';
import { Table } from './table/table';
import { TileStore } from './tiles/tile-store';
import { LayerFilter } from './visibility/layer-filter';
import { rowsInView } from './visibility/rows-in-view';

/** One source's data: tiles → table → frame → selection → report, answers and paint. */
export class Engine {
  private readonly store: TileStore;
  private readonly planner = new PaintPlanner();
  // Each stage is redone only when its own inputs change.
  private readonly tables = new Cache(1);
  private readonly layerFilters = new Cache(1);
  private readonly frames = new Cache(1);
  private readonly looks = new Cache(1);
  private unpainted?: {
    selection: Selection;
    looks: Look[];
    request: UpdateRequest;
  };

  constructor(private readonly schema: SourceSchema) {
    this.store = new TileStore(schema);
  }

  load(tile: TileMessage): void {
    this.store.load(tile);
  }

  drop(keys: number[]): void {
    this.store.drop(keys);
  }

  /** A step of work that makes later updates faster. False if there is none. */
  prepare(): boolean {
    return this.store.decodeSome();
  }

  update(request: UpdateRequest): UpdateReply {
    const { tiles, ground, layer, settings, stateKey } = request;
    const { store, schema } = this;

    const { table, diagnostics } = this.tables.get(String(tiles), () => {
      const selected = store.select(tiles);
      const table = new Table(selected.tiles, schema, store.properties);
      return {
        table,
        diagnostics: [...selected.diagnostics, ...diagnose(table)],
      };
    });
    const filterKey = JSON.stringify([layer.filter, layer.globalState]);
    const frameKey = JSON.stringify([tiles, ground, filterKey]);
    const frame = this.frames.get(frameKey, () => {
      const filter = this.layerFilters.get(filterKey, () =>
        layer.filter
          ? new LayerFilter(layer, schema.sourceLayer === undefined)
          : undefined,
      );
      const { properties, lacksPacked } = store;
      return new Frame(table, rowsInView(table, ground, filter), {
        ...schema,
        properties,
        lacksPacked,
      });
    });
    const selection = new Selection(frame, settings);
    const looksKey = JSON.stringify([
      frameKey,
      selection.kpi,
      selection.describeTests(),
      settings.styles,
    ]);
    const looks = this.looks.get(looksKey, () =>
      looksOf(selection, settings.styles, stateKey),
    );

    const reply = {
      answers: request.questions.map((question) => answer(selection, question)),
      report: {
        count: selection.rows().length,
        summary: selection.summary,
        legend: looks.find((look) => look.legend)?.legend ?? [],
        diagnostics: [
          ...diagnostics,
          ...diagnoseKpi(table, selection.kpi),
          ...looks.flatMap((look) => look.diagnostic ?? []),
        ],
        properties: [...frame.catalog.properties],
      },
    };
    if (!request.paints) return reply;

    const functionLook = looks.find((look) => look.isFunction);
    if (!functionLook)
      return { ...reply, paint: this.planner.plan(selection, looks, request) };
    this.unpainted = { selection, looks, request };
    return { ...reply, functionInputs: functionLook.channel.labels as Value[] };
  }

  paint(outputs: Record<string, unknown[]>): PaintUpdate {
    const { selection, looks, request } = this.unpainted!;
    this.unpainted = undefined;
    const answered = looks.map((look) =>
      look.isFunction ? withOutputs(look, outputs[look.style.property]!) : look,
    );
    return this.planner.plan(selection, answered, request);
  }
}
