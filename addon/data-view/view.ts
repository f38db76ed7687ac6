import { Listeners } from '../workers/listeners';
import { propertiesOf } from '../model/catalog';
import { readDictionary } from '../model/dictionary';
import { Dataset } from './dataset/dataset';
import { hasStyle, isRemoved } from './map/internals/style';
import { type LayerInfo, readLayer } from './map/layer';
import { paddingReader } from './map/padding';
import type { MapApi } from './map/types';
import { must, mustBeOneOf } from '../model/messages';
import { NAME_PREFIX } from '../model/layer-types';
import { PAINT_MODES } from '../model/paint-codes';
import { type LegacyOptions, modernOptions } from './older-spellings';
import { SETTINGS } from './options';
import { Highlight } from './paint/highlight';
import { LayerPainters } from './paint/layer-painters';
import type { QueryMessage } from '../model/protocol';
import { ViewQueries } from './queries';
import { NO_REPORT, type Subject, subjectOf } from './readings';
import { LayerSource } from './source/layer-source';
import type {
  ClassifyStyle,
  AnyCondition,
  Coordinates,
  FeatureId,
  Field,
  MapLike,
  Measures,
  Status,
  Style,
  Table,
  ViewOptions,
} from '../model/types';
import { TileSet } from './tile-set/tile-set';
import { unreadInOptions, unreadInQuery } from './unread-keys';
import { Updater } from './update/updater';
import { uuid } from './uuid';
import { ViewState } from './view-state';

type ViewEvent = 'update' | 'status';

/** The key of the options that only this package passes. */
export const INTERNAL = Symbol();

interface InternalOptions {
  /** For `datadriven`, which writes the layer's filter from what the view finds. */
  baseFilter?: { value: unknown };
  /** For a tracked view, whose KPI, style and filters outlive each map. */
  state?: ViewState;
  /** For a view that draws the same data as another. It takes the place of `state`. */
  dataset?: Dataset;
}

function layerIdOf(
  { layer, tileSet }: ViewOptions<VectorDataView>,
  viewId: string,
): string {
  if (!tileSet) {
    must(
      typeof layer === 'string',
      'The option `layer`',
      "a layer's id",
      layer,
    );
    return layer;
  }
  if (layer)
    throw new Error('Give a view either `layer` or `tileSet`, not both.');
  must(
    typeof tileSet === 'string' || tileSet instanceof URL,
    'The option `tileSet`',
    'the URL of a tiles.json',
    tileSet,
  );
  return `${NAME_PREFIX}${viewId.slice(0, 8)}`;
}

/** Filters, summarises and colours what is in view of one layer of a map, in a worker. */
export class VectorDataView extends ViewQueries {
  /** A UUID. */
  readonly id: string = uuid();
  readonly map: MapLike;
  /** The id of the layer. */
  readonly layer: string;

  readonly #dataset: Dataset;
  readonly #unbind: () => void;
  readonly #state: ViewState;
  readonly #source: LayerSource;
  readonly #painters: LayerPainters;
  readonly #highlight: Highlight;
  readonly #updater: Updater;
  readonly #tileSet?: TileSet;
  readonly #listeners = new Listeners();
  #report = NO_REPORT;
  #subject?: Subject;
  #status: Status = 'loading';
  #error: Error | null = null;
  #highlighted: FeatureId | null = null;
  #isDestroyed = false;

  /** Throws on a wrong option. While the map's style is loading, the layer is checked later. */
  constructor(
    given: ViewOptions<VectorDataView> | LegacyOptions<VectorDataView>,
  ) {
    super(() => ({
      state: this.#state,
      report: this.#report,
      subject: this.#subject,
      layers: this.#tileSet?.layers,
      paintMode: this.#painters.own.mode,
    }));
    const options = modernOptions(given);
    const {
      tileSet,
      linkedLayers,
      workerUrl,
      filterMode = 'paint',
      paintMode = 'buffers',
    } = options;
    const internal =
      (given as { [INTERNAL]?: InternalOptions })[INTERNAL] ?? {};
    const dataset = (this.#dataset =
      internal.dataset ??
      new Dataset(internal.state ?? new ViewState(), workerUrl));
    const { state } = dataset;
    state.notices.set('options', unreadInOptions(options));
    const map = options.map as MapApi;
    if (typeof map?.getLayer !== 'function' || isRemoved(map)) {
      throw new Error(
        'The option `map` must be a Mapbox GL or MapLibre GL map that has not been removed.',
      );
    }
    const layer = layerIdOf(options, this.id);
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
    if (hasStyle(map) && !tileSet) {
      const own = readLayer(map, layer);
      source.describe(own);
      painters.present(own);
    }

    state.filterMode = filterMode;
    state.paintMode = paintMode;
    state.measureLevel = options.measureLevel;
    if (options.table) dataset.setTable(options.table);
    for (const [name, setter] of SETTINGS)
      if (options[name]) state[setter](options[name] as never);
    this.#storeStyle(options.style ?? state.style);
    if (options.kpi === undefined) state.recheck();
    else state.setKPI(options.kpi);
    if (options.filter) state.setFilter(options.filter);
    dataset.commit();
    if (options.callback) this.on('update', options.callback);

    if (tileSet)
      this.#tileSet = new TileSet(map, String(tileSet), layer, {
        onLoad: () => this.#updater.schedule(),
        onAdd: (start) => this.#adoptLayers(start),
      });
    this.#updater = new Updater({
      map,
      layer,
      tileSet: this.#tileSet,
      worker: dataset.worker,
      state,
      source,
      painters,
      padding,
      baseFilter: internal.baseFilter,
      onStatus: (status, error) => this.#setStatus(status, error),
      onReport: (report, status, chosen) => {
        this.#subject = subjectOf(chosen);
        source.properties = report.properties;
        this.#report = { ...report, properties: propertiesOf(state.catalog!) };
        if (!this.#highlight.isShown) this.highlight(this.#highlighted);
        this.#setStatus(status);
        this.#emit('update');
      },
      onClear: () => {
        this.#subject = undefined;
        this.#report = { ...NO_REPORT, properties: this.#report.properties };
      },
      onMapRemoved: () => this.destroy(),
    });
    this.#unbind = dataset.bind({
      source,
      onChange: () => {
        painters.suspectChange();
        this.#updater.invalidate();
      },
    });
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

  /** Resolves once the numbers and the map's paint reflect the camera, tiles, KPI and filters. Rejects on `error`. */
  settled(): Promise<void> {
    return this.ask() as Promise<void>;
  }

  /** Replaces the values that are joined to the features. Given the same table, it reads it afresh. No tile reloads. */
  setTable(table: Table | null): this {
    this.#dataset.setTable(table ?? null);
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
    this.#unbind();
    this.highlight(null);
    this.#painters.restore();
    this.#tileSet?.remove();
  }

  protected ask(
    query?: QueryMessage,
    onPartial?: () => void,
  ): Promise<unknown> {
    if (query) this.#state.notices.add(unreadInQuery(query));
    return this.#updater.ask(query, onPartial);
  }

  /** `undefined` while the layer is absent, which the status reports. */
  #readLayer(): LayerInfo | undefined {
    const map = this.map as MapApi;
    const isPresent =
      !this.#isDestroyed && hasStyle(map) && map.getLayer(this.layer);
    return isPresent ? readLayer(map, this.layer) : undefined;
  }

  /** The tile set's layers have just been added, perhaps to a new style. */
  #adoptLayers(start: Coordinates | undefined): void {
    const state = this.#state;
    const layer = this.#readLayer()!;
    const isFirst = !this.#source.info;
    this.#source.describe(layer);
    for (const id of this.layers)
      if (id !== this.layer) this.#painters.link(id);
    if (isFirst) state.completeKpi(start);
    const { styles, paintMode, filterMode } = state.toSettings(layer.color);
    if (
      state.kpi &&
      styles.length > 0 &&
      paintMode === 'buffers' &&
      filterMode === 'paint'
    )
      this.#painters.own.prime(layer, styles);
    this.#changed();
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
    this.#dataset.commit();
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
