// Every name that a release has made public. The compiler fails here if one
// goes, so add names and never remove them. This file is never run.
import type * as Addon from 'ember-vector-data-view';
import type * as Core from 'ember-vector-data-view/core';
import type ViewService from 'ember-vector-data-view/services/vector-data-view';
import type WorkerService from 'ember-vector-data-view/services/worker';
import type * as TestSupport from 'ember-vector-data-view/test-support';
import type * as InWorker from 'ember-vector-data-view/worker';

type Split<
  Text,
  Separator extends string,
  Found = never,
> = Text extends `${infer First}${Separator}${infer Rest}`
  ? Split<Rest, Separator, Found | First>
  : Found | Text;
/** The keys of an object, or the members of a union of strings. `any` has none. */
type NamesOf<T> = 0 extends 1 & T ? never : T extends string ? T : keyof T;
type Missing<T, List> = Exclude<Split<Split<List, '\n'>, ' '>, NamesOf<T> | ''>;

/** Compiles only if `T` has every name in the list. The error says which are missing. */
declare function has<T>(): <List extends string>(
  list: [Missing<T, List>] extends [never]
    ? List
    : { missing: Missing<T, List> },
) => void;

/** The named arguments of a yielded widget. Glint gives its instance one method, which takes them. */
type Widget<Name extends keyof Addon.YieldedView> =
  Addon.YieldedView[Name] extends abstract new (
    ...args: never
  ) => infer Instance
    ? Instance[keyof Instance] extends (named: infer Named) => unknown
      ? Named
      : never
    : never;

// Exported values
has<typeof Addon>()('VectorDataView');
has<typeof Core>()(`
  QueueFullError VectorDataView WorkerCrashError WorkerLoadError
  WorkerTerminatedError WorkerTimeoutError createDDSFilter createLayerStack
  createPool datadriven registerSerializer spawn tileSource transfer uuid
  workerFromFunction
`);
has<typeof InWorker>()(`
  expose host isWorkerRuntime registerSerializer transfer
`);
has<typeof TestSupport>()('assertNoWorkers stubPlainWorker stubWorker');

// Exported types
// prettier-ignore
export type {
  CreateViewOptions, MessageOptions, NumberFormat, OpenOptions, PlainChannel,
  RankingColumn, SubscribeOptions, TrackedView, VectorDataViewService,
  VectorDataViewSignature, Words, WorkerService, YieldedView,
} from 'ember-vector-data-view';
// prettier-ignore
export type {
  Aggregates, AggregatesQuery, Api, Bin, BreaksStyle, CallOptions,
  ClassifyStyle, Condition, Coordinates, DataDrivenOptions, Delta, Diagnostic,
  Dictionary, DictionaryInput, DictionaryLabels, ExpressionStyle, FeatureId,
  FeatureRecord, Field, Filters, FunctionStyle, HistogramQuery,
  LayerStackOptions, LegendEntry, MapLike, Observer, Operator, PageOptions,
  Pool, PoolCallOptions, PoolEvents, PoolOptions, PoolStats, PoolStrategy,
  QueryOptions, Range, RankingItem, RankingOptions, RankingRow, ScreenPoint,
  Serializer, SeriesPoint, SeriesQuery, SingleStyle, SpawnOptions, StackLayer,
  Status, Stream, Style, StyleFunction, TileSource, Totals, Value,
  ValuesOptions, ViewOptions, WorkerHandle, WorkerSource,
} from 'ember-vector-data-view/core';
// prettier-ignore
export type {
  ExposeOptions, HandlerContext, Host, Serializer as WorkerSerializer,
} from 'ember-vector-data-view/worker';

// Services
has<ViewService>()('create find views');
has<WorkerService>()(`
  activeCount isEnabled off on open pool postMessage register run spawn
  terminate webWorkersPath
`);
has<Addon.CreateViewOptions>()(`
  callback dataProperty dataproperty dict dictLabels filter filterMode
  filterNulls kpi layer layername map name owner sourcename style uniqueId
  uniqueid workerUrl
`);
has<Parameters<WorkerService['postMessage']>[2]>()('owner');
has<Parameters<WorkerService['on']>[2]>()('owner');
has<Parameters<WorkerService['open']>[1]>()('owner');
has<Parameters<WorkerService['spawn']>[1]>()('owner');
has<Parameters<WorkerService['pool']>[0]>()('owner');
has<Parameters<WorkerService['run']>[2]>()('owner');

// Workers
has<Addon.MessageOptions>()('signal timeout transfer');
has<Addon.OpenOptions>()('signal timeout');
has<Addon.SubscribeOptions>()('onError signal timeout');
has<Addon.PlainChannel>()('postMessage send terminate');
has<Core.SpawnOptions>()('data initTimeout name signal type');
has<Core.CallOptions>()('onProgress signal timeout transfer');
has<Core.WorkerHandle>()('api call close closed emit off on stream terminate');
has<Core.Stream<number>>()('subscribe');
has<Core.Observer<number>>()('complete error next');
has<Core.Serializer>()('deserialize serialize test');
has<Core.Pool>()(`
  addFunction api call close closed completed listFunctions map off on pause
  queue removeFunction resume run settled stats stream terminate
`);
has<Core.PoolOptions>()(`
  concurrency data idleTimeout initTimeout killAfter max maxQueued min name
  rateLimit signal size strategy type weights
`);
has<Core.PoolCallOptions>()(`
  backoff delay killAfter onProgress priority retries signal timeout transfer
`);
has<Core.PoolEvents>()(`
  busy cancelled completed failed full idle queued ready started terminated
  worker-exited worker-started
`);
has<Core.PoolStats>()(`
  busy cancelled done failed queued runTime running waitTime workers
`);
has<Core.PoolStrategy>()(`
  fair-share least-busy least-used round-robin weighted-round-robin
`);
has<InWorker.ExposeOptions>()('onClose onInit');
has<InWorker.HandlerContext>()('data progress signal');
has<typeof Core>()('callback');
has<typeof InWorker>()('currentCall');
has<Core.SpawnOptions>()('isolation resourceLimits');
has<InWorker.Host>()('emit off on');
has<ReturnType<typeof TestSupport.stubPlainWorker>>()('emit');

// The data view
has<ConstructorParameters<typeof Core.VectorDataView>[0]>()(`
  callback dataProperty dataproperty dict dictLabels filter filterMode
  filterNulls kpi layer layername map sourcename style uniqueId uniqueid
  workerUrl
`);
has<Core.ViewOptions>()(`
  callback dataProperty dict dictLabels filter filterMode filterNulls kpi layer
  map style uniqueId workerUrl
`);
has<Core.VectorDataView>()(`
  coordinates count dataProperty destroy diagnostics dict error filters getAggs
  getFeature getFeatureAt getFeatures getHistogram getRanking getSeries
  getValues highlight id isDestroyed kpi labelOf layer legend map noDataColor
  off on properties setFilter setFilterNulls setKPI setStyle setZScoreStyle
  settled status style summary
`);
has<Addon.TrackedView>()(`
  attach coordinates count dataProperty destroy diagnostics dict error
  filterTask filters getAggs getFeature getFeatureAt getFeatures getHistogram
  getRanking getSeries getValues hasData highlight id isDestroyed isLoading kpi
  kpiTask labelOf layer legend map name noDataColor off on properties
  refreshTask revision setFilter setFilterNulls setKPI setStyle setZScoreStyle
  settled status style styleTask summary
`);
has<Core.Status>()('error loading partial ready');
has<Core.Condition>()('filter op property value');
has<Core.Operator>()('!= < <= == > >= between contains in not-in');
has<Core.SingleStyle>()(`
  breaks classes classify colors expr fn noDataColor property zcolors
`);
has<Core.ValuesOptions>()('ignoreFilter isSource');
has<Core.PageOptions>()('ignoreFilter limit offset');
has<Core.AggregatesQuery>()(`
  filter groupBy groupByFilter ignoreFilter percentiles property range
`);
has<Core.HistogramQuery>()(`
  bins categorical filter groupBy groupByFilter ignoreFilter property ranges
`);
has<Core.RankingItem>()('delta filter isDefaultSort name property');
has<Core.Delta>()('levelName mode steps');
has<Core.RankingOptions>()('ignoreFilter limit offset order');
has<Core.SeriesQuery>()('id ignoreFilter xAxis yAxis yAxisFilter');
has<Core.Aggregates>()(`
  avg count max median min missing percentiles stddev sum
`);
has<Core.Bin>()('avg category count max min range sum');
has<Core.LegendEntry>()('category color count range');
has<Core.SeriesPoint>()('x y');
has<Core.Diagnostic>()('code message');
has<Core.LayerStackOptions>()(`
  filter layout paint prefix source source-layer styleFunction styleProperty
  stylePropertyType
`);
has<Core.DataDrivenOptions>()(`
  filter layout paint prefix source source-layer styleFunction styleProperty
  stylePropertyType uniqueId workerUrl
`);
has<Core.StyleFunction>()('property stops type');
has<Parameters<Core.VectorDataView['getAggs']>[0]>()('groupby groupbyfilter');
has<Parameters<Core.VectorDataView['getHistogram']>[0]>()(`
  groupby groupbyfilter
`);
has<Parameters<Core.VectorDataView['getSeries']>[0]>()(`
  x_axis y_axis y_axis_filter
`);

// Components
has<Addon.VectorDataViewSignature['Args']>()(`
  callback dataProperty dataproperty dict dictLabels filter filterMode
  filterNulls filters kpi layer layername locale map name onError onFilterChange
  onKpiChange sourcename style uniqueId uniqueid view words workerUrl
`);
has<Addon.YieldedView>()(`
  Categories Formula Histogram KpiPicker Legend Ranking Series
`);
has<Widget<'Categories'>>()('format key labels limit of property title');
has<Widget<'Formula'>>()('filter format of property title');
has<Widget<'Histogram'>>()('bins filter format key property ranges title');
has<Widget<'KpiPicker'>>()(`
  format interval labels levels loop play properties title
`);
has<Widget<'Legend'>>()('format limit title');
has<Widget<'Ranking'>>()(`
  format items labelProperty limit onSelect order selected title
`);
has<Widget<'Series'>>()('format id of title xAxis yAxis yAxisFilter');
has<Addon.RankingColumn>()(`
  delta filter format isDefaultSort label name property
`);
has<Addon.Words>()(`
  avg choose clear count empty feature histogram histogramKeys indicator legend
  loading max median min missing more noClasses noData noKpi notDrawn partial
  pause play ranking stddev sum value
`);
