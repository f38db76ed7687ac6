import { Listeners } from '../workers/listeners';
import { levelsOf, measureLevelOf, propertiesOf } from '../model/catalog';
import { readDictionary } from '../model/dictionary';
import { ACTIVE_KPI } from '../model/fields';
import { NO_DATA_COLOR } from '../model/layer-types';
import { labelOf } from './describe-field';
import { hasStyle, isRemoved } from './map/internals/style';
import { type LayerInfo, readLayer } from './map/layer';
import { paddingReader } from './map/padding';
import type { MapApi } from './map/types';
import { must, mustBeOneOf } from '../model/messages';
import { PAINT_MODES } from '../model/paint-codes';
import { type LegacyOptions, modernOptions } from './older-spellings';
import { Highlight } from './paint/highlight';
import { LayerPainters } from './paint/layer-painters';
import type { QueryMessage, Report } from '../model/protocol';
import { ViewQueries } from './queries';
import { LayerSource } from './source/layer-source';
import type {
  Aggregates,
  ClassifyStyle,
  AnyCondition,
  Diagnostic,
  Dictionary,
  FeatureId,
  Field,
  FieldDescription,
  Filters,
  LegendEntry,
  MapLike,
  Measures,
  PaintMode,
  SizeEntry,
  Status,
  Style,
  Table,
  ViewOptions,
} from '../model/types';
import { stylesIn } from './style-checks';
import { unreadInOptions, unreadInQuery } from './unread-keys';
import { Updater } from './update/updater';
import { uuid } from './uuid';
import { ViewState } from './view-state';

type ViewEvent = 'update' | 'status';

const NO_REPORT: Report = {
  count: 0,
  isAnyInView: false,
  sizes: [],
  summary: null,
  legend: [],
  diagnostics: [],
  properties: [],
};

/** The key of the options that only this package passes. */
export const INTERNAL = Symbol();

interface InternalOptions {
  /** For `datadriven`, which writes the layer's filter from what the view finds. */
  baseFilter?: { value: unknown };
  /** For a tracked view, whose KPI, style and filters outlive each map. */
  state?: ViewState;
}

/** Filters, summarises and colours what is in view of one layer of a map, in a worker. */
export class VectorDataView extends ViewQueries {
  /** A UUID. */
  readonly id: string = uuid();
  readonly map: MapLike;
  /** The id of the layer. */
  readonly layer: string;

  readonly #state: ViewState;
  readonly #source: LayerSource;
  readonly #painters: LayerPainters;
  readonly #highlight: Highlight;
  readonly #updater: Updater;
  readonly #listeners = new Listeners();
  #report = NO_REPORT;
  #status: Status = 'loading';
  #error: Error | null = null;
  #highlighted: FeatureId | null = null;
  #isDestroyed = false;

  /** Throws on a wrong option. While the map's style is loading, the layer is checked later. */
  constructor(
    given: ViewOptions<VectorDataView> | LegacyOptions<VectorDataView>,
  ) {
    super();
    const options = modernOptions(given);
    const {
      layer,
      linkedLayers,
      workerUrl,
      filterMode = 'paint',
      paintMode = 'buffers',
    } = options;
    const { baseFilter, state = new ViewState() } =
      (given as { [INTERNAL]?: InternalOptions })[INTERNAL] ?? {};
    state.notices.set('options', unreadInOptions(options));
    const map = options.map as MapApi;
    if (typeof map?.getLayer !== 'function' || isRemoved(map)) {
      throw new Error(
        'The option `map` must be a Mapbox GL or MapLibre GL map that has not been removed.',
      );
    }
    must(
      typeof layer === 'string',
      'The option `layer`',
      "a layer's id",
      layer,
    );
    mustBeOneOf('filterMode', filterMode, ['paint', 'layer']);
    mustBeOneOf('paintMode', paintMode, PAINT_MODES);
    if ('filters' in options)
      throw new Error(
        'There is no option `filters`. Use `filter`, and setFilter for other keys.',
      );
    this.map = map;
    this.layer = layer;

    const dict = options.dict ? readDictionary(options.dict) : null;
    const source = (this.#source = new LayerSource(
      map,
      { ...options, dict },
      () => this.#updater?.schedule(),
    ));
    this.#state = state;
    state.source = source;
    const painters = (this.#painters = new LayerPainters(
      map,
      layer,
      linkedLayers ?? [],
      this.id,
      () => this.#updater.invalidate(),
    ));
    this.#highlight = new Highlight(map, `${painters.own.stateKey}-highlight`);
    const padding = paddingReader(map, options.padding);
    if (hasStyle(map)) {
      const own = readLayer(map, layer);
      source.describe(own);
      painters.present(own);
    }

    state.filterMode = filterMode;
    state.paintMode = paintMode;
    state.measureLevel = options.measureLevel;
    if (options.table) state.setTable(options.table);
    if (options.measures) state.setMeasures(options.measures);
    state.setFilterNulls(options.filterNulls ?? state.filterNulls);
    this.#storeStyle(options.style ?? state.style);
    if (options.kpi === undefined) state.recheck();
    else state.setKPI(options.kpi);
    if (options.filter) state.setFilter(options.filter);
    state.commit();
    if (options.callback) this.on('update', options.callback);

    this.#updater = new Updater({
      map,
      layer,
      workerUrl,
      state,
      source,
      painters,
      padding,
      baseFilter,
      onStatus: (status, error) => this.#setStatus(status, error),
      onReport: (report, status) => {
        source.properties = report.properties;
        this.#report = { ...report, properties: propertiesOf(state.catalog!) };
        if (!this.#highlight.isShown) this.highlight(this.#highlighted);
        this.#setStatus(status);
        this.#emit('update');
      },
      onClear: () => {
        this.#report = { ...NO_REPORT, properties: this.#report.properties };
      },
      onMapRemoved: () => this.destroy(),
    });
  }

  /** The levels of the KPIs and their members, measures among them, once they are known. */
  get dict(): Dictionary | null {
    const { catalog } = this.#state;
    return catalog ? levelsOf(catalog) : null;
  }

  /** The measures that came with the tiles, and the app's. */
  get measures(): Measures {
    return this.#state.measures;
  }

  /** The level whose members the measures are; `null` where they are plain properties. */
  get measureLevel(): string | null {
    const { catalog } = this.#state;
    return (catalog && measureLevelOf(catalog)) ?? null;
  }

  /** The property that holds the packed KPIs. */
  get dataProperty(): string | undefined {
    return this.#state.catalog?.dataProperty;
  }

  /** The names of the plain properties seen so far. */
  get properties(): readonly string[] {
    return this.#report.properties;
  }

  /** The values that are joined to the features, as they were given. */
  get table(): Table | null {
    return this.#state.table;
  }

  /** The field that is summarised and painted. */
  get kpi(): Field | null {
    return this.#state.kpi;
  }

  /** The KPI's member for every level, if it is a packed one. */
  get coordinates(): Record<string, string> | null {
    return this.#state.coordinates;
  }

  get style(): Style | null {
    return this.#state.style;
  }

  /** The colour of features whose KPI is missing. */
  get noDataColor(): string {
    return (
      stylesIn(this.style).find((style) => style.noDataColor)?.noDataColor ??
      NO_DATA_COLOR
    );
  }

  /** The slowest way in which the layer is now painted, or `null` if the view paints nothing. */
  get paintMode(): PaintMode | null {
    return this.#painters.own.mode;
  }

  /** The conditions in force, by key. */
  get filters(): Filters {
    return this.#state.filters as Filters;
  }

  /** How many features are in view and pass the filters. */
  get count(): number {
    return this.#report.count;
  }

  /** Whether any feature is in view, before the view's filters. */
  get isAnyInView(): boolean {
    return this.#report.isAnyInView;
  }

  /** The KPI's aggregates over those features. */
  get summary(): Aggregates | null {
    return this.#report.summary;
  }

  /** The classes that are painted, with their colours and counts. */
  get legend(): LegendEntry[] {
    return this.#report.legend;
  }

  /** A key to the sizes that are painted. */
  get sizes(): SizeEntry[] {
    return this.#report.sizes;
  }

  /** What the view noticed about the data or the layer. */
  get diagnostics(): Diagnostic[] {
    return this.#report.diagnostics;
  }

  /** `partial` if some of the source's data failed to load. */
  get status(): Status {
    return this.#status;
  }

  /** The cause, while `status` is `error`. */
  get error(): Error | null {
    return this.#error;
  }

  get isDestroyed(): boolean {
    return this.#isDestroyed;
  }

  /** A member's display name from its measure or `dict_labels`, or else the member itself. */
  labelOf(level: string, member: string | number): string {
    return labelOf(
      level,
      String(member),
      this.#state.catalog,
      this.#source.labels,
    );
  }

  /** The label, unit, format and weight of a field; by default of the KPI. */
  describe(field: Field = { property: ACTIVE_KPI }): FieldDescription {
    return this.#state.describe(field);
  }

  /** Resolves once the numbers and the map's paint reflect the camera, tiles, KPI and filters. Rejects on `error`. */
  settled(): Promise<void> {
    return this.ask() as Promise<void>;
  }

  /** Replaces the values that are joined to the features. Given the same table, it reads it afresh. No tile reloads. */
  setTable(table: Table | null): this {
    this.#state.setTable(table ?? null);
    this.#source.properties = [];
    return this.#changed();
  }

  /** Replaces the app's measures. Those that came with the tiles stay. */
  setMeasures(measures: Measures | null): this {
    this.#followSource();
    this.#state.setMeasures(measures);
    return this.#changed();
  }

  /** Chooses the KPI. Levels that it leaves out stay as they are. */
  setKPI(field: Field | null): this {
    this.#followSource();
    this.#state.setKPI(field);
    return this.#changed();
  }

  /** Replaces the conditions under one key; `[]` clears it. What fails any condition is not drawn. */
  setFilter(conditions: readonly AnyCondition[], key?: string): this {
    this.#followSource();
    this.#state.setFilter(conditions, key);
    return this.#changed();
  }

  /** Says whether features whose KPI is missing are dropped and hidden. */
  setFilterNulls(filterNulls: boolean): this {
    this.#state.setFilterNulls(filterNulls);
    return this.#changed();
  }

  /** Replaces how the KPI is painted; `null` gives the layer its own colours back. */
  setStyle(style: Style | null): this {
    this.#storeStyle(style);
    return this.#changed();
  }

  /** Paints classes one standard deviation wide, centred on the mean of what is in view. */
  setZScoreStyle(zcolors?: ClassifyStyle['zcolors']): this {
    this.#state.setZScoreStyle(zcolors);
    return this.#changed();
  }

  /** Outlines one loaded feature on the map, or none. */
  highlight(id: FeatureId | null): this {
    this.#highlighted = id;
    if (id === null) this.#highlight.hide();
    else {
      this.query('outline', { id }).then(
        (outline) => this.#highlighted === id && this.#highlight.show(outline),
        // The cause shows in `error`.
        () => {},
      );
    }
    return this;
  }

  /** Listens for new numbers (`update`), or for a new `status`. */
  on(event: ViewEvent, listener: (view: VectorDataView) => void): this {
    mustBeOneOf('event', event, ['update', 'status']);
    this.#listeners.on(event, listener);
    return this;
  }

  off(event: ViewEvent, listener: (view: VectorDataView) => void): this {
    this.#listeners.off(event, listener);
    return this;
  }

  /** Ends the worker and the listeners, and gives the layer its own paint and filter back. Repeatable. */
  destroy(): void {
    if (this.#isDestroyed) return;
    this.#isDestroyed = true;
    this.#updater.stop();
    this.highlight(null);
    this.#painters.restore();
  }

  protected ask(query?: QueryMessage): Promise<unknown> {
    if (query) this.#state.notices.add(unreadInQuery(query));
    return this.#updater.ask(query);
  }

  /** `undefined` while the layer is absent, which the status reports. */
  #readLayer(): LayerInfo | undefined {
    const map = this.map as MapApi;
    const isPresent =
      !this.#isDestroyed && hasStyle(map) && map.getLayer(this.layer);
    return isPresent ? readLayer(map, this.layer) : undefined;
  }

  /** The app may have given the layer another source in this very tick. */
  #followSource(): void {
    const layer = this.#readLayer();
    if (layer) this.#source.describe(layer);
  }

  #storeStyle(style: Style | null): void {
    const layer = this.#readLayer();
    this.#state.setStyle(
      style,
      layer && ((one) => this.#painters.own.check(one, layer)),
    );
  }

  #changed(): this {
    if (!this.#state.commit()) return this;
    this.#painters.suspectChange();
    this.#updater.invalidate();
    return this;
  }

  #setStatus(status: Status, error: Error | null = null): void {
    if (
      this.#isDestroyed ||
      (status === this.#status && error?.message === this.#error?.message)
    )
      return;
    this.#status = status;
    this.#error = error;
    this.#emit('status');
  }

  #emit(event: ViewEvent): void {
    for (const listener of this.#listeners.of(event)) {
      try {
        if (!this.#isDestroyed) listener(this);
      } catch (error) {
        reportError(error);
      }
    }
  }
}
