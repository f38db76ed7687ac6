// Every name that commit 1a07dd4 made public, with those of what each takes
// and gives, at any depth. The compiler fails here if one goes. This file is never run.
import type * as Addon from 'ember-vector-data-view';
import type * as Core from 'ember-vector-data-view/core';
import type * as Queues from 'ember-vector-data-view/queue';
import type ViewService from 'ember-vector-data-view/services/vector-data-view';
import type WorkerService from 'ember-vector-data-view/services/worker';
import type * as TestSupport from 'ember-vector-data-view/test-support';
import type * as InWorker from 'ember-vector-data-view/worker';
import type {
  ComponentReturn,
  Invokable,
} from '@glint/template/-private/integration';

type Split<
  Text,
  Separator extends string,
  Found = never,
> = Text extends `${infer First}${Separator}${infer Rest}`
  ? Split<Rest, Separator, Found | First>
  : Found | Text;
/** An index signature would pass for any name, so it is left out. */
type KeysOf<T> = keyof {
  [Key in keyof T as string extends Key ? never : Key]: 0;
};
/** The keys of a union's objects, and its literal strings. `any` has none. */
type NamesOf<T> = 0 extends 1 & T
  ? never
  : T extends string
    ? string extends T
      ? never
      : T
    : T extends object
      ? KeysOf<T>
      : never;
type Missing<T, List> = Exclude<Split<Split<List, '\n'>, ' '>, NamesOf<T> | ''>;

/** Compiles only if `T` has every name in the list. The error says which are missing. */
declare function has<T>(): <List extends string>(
  list: [Missing<T, List>] extends [never]
    ? List
    : { missing: Missing<T, List> },
) => void;

type At<T, Key> = T extends object
  ? Key extends KeysOf<T> & keyof T
    ? T[Key]
    : never
  : never;
type Item<T> = T extends readonly (infer One)[] ? One : never;
type Takes<T, Index extends number> = T extends (...args: infer Args) => unknown
  ? Args[Index]
  : never;
type Gives<T> = T extends (...args: never) => infer Result
  ? Awaited<Result>
  : never;

type Invocation<Name extends keyof Addon.YieldedView> =
  Addon.YieldedView[Name] extends Invokable<infer Call> ? Call : never;
type ArgsOf<Name extends keyof Addon.YieldedView> = Takes<Invocation<Name>, 0>;
type BlocksOf<Name extends keyof Addon.YieldedView> =
  Gives<Invocation<Name>> extends ComponentReturn<infer Blocks, unknown>
    ? Blocks
    : never;
type Yields<Name extends keyof Addon.YieldedView> = Item<
  At<BlocksOf<Name>, 'default'>
>;

// ember-vector-data-view
has<typeof Addon>()('VectorDataView');
// prettier-ignore
export type {
  CreateViewOptions, MessageOptions, NumberFormat, OpenOptions, PlainChannel,
  RankingColumn, SubscribeOptions, TrackedView, VectorDataViewService,
  VectorDataViewSignature, Words, WorkerService, YieldedView,
} from 'ember-vector-data-view';
has<Addon.VectorDataViewSignature>()('Args Blocks');
has<At<Addon.VectorDataViewSignature, 'Args'>>()(`
  callback dataProperty dataproperty dict dictLabels filter filterMode
  filterNulls filters kpi layer layername linkedLayers locale map measureLevel
  measures name onError onFilterChange onKpiChange onStateChange padding
  paintMode sourcename state style table uniqueId uniqueid view words
  workerUrl
`);
has<At<At<Addon.VectorDataViewSignature, 'Args'>, 'filterMode'>>()(
  'layer paint',
);
has<At<At<Addon.VectorDataViewSignature, 'Args'>, 'words'>>()(`
  area avg box brush brushPeriod by change changeSince choose circle clear
  count download drawHint drawn empty feature filteredOut free histogram
  histogramKeys inView indicator legend loading max measure median min missing
  more moreMatches next noClasses noComparison noData noKpi noMatch
  noMatchFiltered noMatchLoaded none notDrawn otherFilters page partial pause
  play previous ranking rolledUp search signedRange since sortByName stddev
  sum table value weightedBy
`);
has<At<Addon.VectorDataViewSignature, 'Blocks'>>()('default');
has<Addon.YieldedView>()(`
  AreaSelect Categories Formula Histogram KpiPicker Legend Ranking Search
  Series Table Tooltip attach coordinates count dataProperty describe destroy
  diagnostics dict error filterTask filters getAggs getBounds getCount
  getFeature getFeatureAt getFeatures getHistogram getMatches getRanking
  getSeries getValues hasData highlight id isAnyInView isDestroyed isLoading
  kpi kpiTask labelOf layer legend map measureLevel measures name noDataColor
  off on paintMode properties refreshTask revision setFilter setFilterNulls
  setKPI setMeasures setStyle setTable setZScoreStyle settled sizes status
  style styleTask summary table
`);
has<Takes<At<Addon.YieldedView, 'attach'>, 0>>()(`
  dataProperty dict dictLabels filterMode filterNulls layer linkedLayers map
  measureLevel measures padding paintMode table uniqueId workerUrl
`);
has<Takes<At<Addon.YieldedView, 'getFeatures'>, 0>>()(`
  fields ignoreFilter limit offset scope
`);
has<Takes<At<Addon.YieldedView, 'getAggs'>, 0>>()(`
  delta filter groupBy groupByFilter groupby groupbyfilter ignoreFilter over
  percentiles property range scope
`);
has<Takes<At<Addon.YieldedView, 'getHistogram'>, 0>>()(`
  bins categorical delta filter groupBy groupByFilter groupby groupbyfilter
  ignoreFilter nice over property ranges scope
`);
has<Takes<At<Addon.YieldedView, 'getSeries'>, 0>>()(`
  id ignoreFilter scope xAxis x_axis yAxis yAxisFilter y_axis y_axis_filter
`);
has<Takes<At<Addon.YieldedView, 'on'>, 0>>()('status update');
has<Takes<At<Addon.YieldedView, 'off'>, 0>>()('status update');
has<Addon.Words>()(`
  area avg box brush brushPeriod by change changeSince choose circle clear
  count download drawHint drawn empty feature filteredOut free histogram
  histogramKeys inView indicator legend loading max measure median min missing
  more moreMatches next noClasses noComparison noData noKpi noMatch
  noMatchFiltered noMatchLoaded none notDrawn otherFilters page partial pause
  play previous ranking rolledUp search signedRange since sortByName stddev
  sum table value weightedBy
`);
has<Addon.RankingColumn>()(`
  delta filter format isDefaultSort label name over property
`);
has<Addon.CreateViewOptions>()(`
  callback dataProperty dataproperty dict dictLabels filter filterMode
  filterNulls kpi layer layername linkedLayers map measureLevel measures name
  owner padding paintMode sourcename style table uniqueId uniqueid workerUrl
`);
has<ViewService>()('create find views');
has<WorkerService>()(`
  activeCount isEnabled off on open pool postMessage register run spawn
  terminate webWorkersPath
`);
has<Takes<At<WorkerService, 'postMessage'>, 2>>()(`
  owner signal timeout transfer
`);
has<At<Takes<At<WorkerService, 'postMessage'>, 2>, 'transfer'>>()('auto');
has<Takes<At<WorkerService, 'on'>, 2>>()('onError owner signal timeout');
has<Takes<At<WorkerService, 'open'>, 1>>()('owner signal timeout');
has<Takes<At<WorkerService, 'spawn'>, 1>>()(`
  data initTimeout isolation name owner resourceLimits signal type
`);
has<At<Takes<At<WorkerService, 'spawn'>, 1>, 'type'>>()('classic module');
has<At<Takes<At<WorkerService, 'spawn'>, 1>, 'isolation'>>()('process thread');
has<At<Takes<At<WorkerService, 'spawn'>, 1>, 'resourceLimits'>>()(`
  codeRangeSizeMb maxOldGenerationSizeMb maxYoungGenerationSizeMb stackSizeMb
`);
has<Takes<At<WorkerService, 'pool'>, 0>>()(`
  concurrency data idleTimeout initTimeout isolation killAfter max maxQueued
  min name owner rateLimit resourceLimits signal size strategy type weights
`);
has<At<Takes<At<WorkerService, 'pool'>, 0>, 'rateLimit'>>()('max per');
has<Addon.TrackedView>()(`
  attach coordinates count dataProperty describe destroy diagnostics dict
  error filterTask filters getAggs getBounds getCount getFeature getFeatureAt
  getFeatures getHistogram getMatches getRanking getSeries getValues hasData
  highlight id isAnyInView isDestroyed isLoading kpi kpiTask labelOf layer
  legend map measureLevel measures name noDataColor off on paintMode
  properties refreshTask revision setFilter setFilterNulls setKPI setMeasures
  setStyle setTable setZScoreStyle settled sizes status style styleTask
  summary table
`);
has<Addon.MessageOptions>()('signal timeout transfer');
has<Addon.OpenOptions>()('signal timeout');
has<Addon.PlainChannel>()('postMessage send terminate');
has<Addon.SubscribeOptions>()('onError signal timeout');

// ember-vector-data-view/core
has<typeof Core>()(`
  QueueFullError VectorDataView WorkerCrashError WorkerLoadError
  WorkerTerminatedError WorkerTimeoutError callback createDDSFilter
  createLayerStack createPool datadriven registerSerializer spawn tileSource
  transfer uuid workerFromFunction
`);
// prettier-ignore
export type {
  Aggregates, AggregatesQuery, AnyCondition, Api, Area, AreaCondition, Bin,
  Bounds, BreaksStyle, CallOptions, ClassifyStyle, Condition, Coordinates,
  DataDrivenOptions, Delta, Diagnostic, Dictionary, DictionaryInput,
  DictionaryLabels, ExpressionStyle, FeatureId, FeatureOptions, FeatureRecord,
  Field, FieldDescription, Filters, FunctionStyle, HistogramQuery,
  LayerStackOptions, LegendEntry, LoadRequest, LoadResult, MapLike,
  MatchesQuery, Measure, Measures, Observer, Operator, Padding, PageOptions,
  PaintMode, ParquetTable, Pool, PoolCallOptions, PoolEvents, PoolOptions,
  PoolStats, PoolStrategy, QueryOptions, Range, RankingItem, RankingOptions,
  RankingRow, RollUp, RowsTable, Scope, ScreenPoint, Serializer, SeriesPoint,
  SeriesQuery, ServerTable, SingleStyle, SizeEntry, SizeStyle, SpawnOptions,
  StackLayer, Status, Stream, Style, StyleFunction, Table, TileSource, Totals,
  Value, ValuesOptions, ViewOptions, WorkerHandle, WorkerSource,
} from 'ember-vector-data-view/core';
has<Core.DataDrivenOptions>()(`
  filter layout paint prefix source source-layer styleFunction styleProperty
  stylePropertyType uniqueId workerUrl
`);
has<At<Core.DataDrivenOptions, 'stylePropertyType'>>()('layout paint');
has<Core.LayerStackOptions>()(`
  filter layout paint prefix source source-layer styleFunction styleProperty
  stylePropertyType
`);
has<Core.StackLayer>()('filter id layout paint source source-layer type');
has<Core.StyleFunction>()('property stops type');
has<At<Core.StyleFunction, 'type'>>()('categorical interval relative');
has<Core.TileSource>()('attribution bounds maxzoom minzoom tiles type');
has<At<Core.TileSource, 'type'>>()('vector');
has<Core.VectorDataView>()(`
  coordinates count dataProperty describe destroy diagnostics dict error
  filters getAggs getBounds getCount getFeature getFeatureAt getFeatures
  getHistogram getMatches getRanking getSeries getValues highlight id
  isAnyInView isDestroyed kpi labelOf layer legend map measureLevel measures
  noDataColor off on paintMode properties setFilter setFilterNulls setKPI
  setMeasures setStyle setTable setZScoreStyle settled sizes status style
  summary table
`);
has<Takes<At<Core.VectorDataView, 'on'>, 0>>()('status update');
has<Takes<At<Core.VectorDataView, 'off'>, 0>>()('status update');
has<ConstructorParameters<typeof Core.VectorDataView>[0]>()(`
  callback dataProperty dataproperty dict dictLabels filter filterMode
  filterNulls kpi layer layername linkedLayers map measureLevel measures
  padding paintMode sourcename style table uniqueId uniqueid workerUrl
`);
has<Core.Pool>()(`
  addFunction api call close closed completed listFunctions map off on pause
  queue removeFunction resume run settled stats stream terminate
`);
has<Core.PoolCallOptions>()(`
  backoff delay killAfter onProgress priority retries signal timeout transfer
`);
has<At<Core.PoolCallOptions, 'transfer'>>()('auto');
has<Core.PoolEvents>()(`
  busy cancelled completed failed full idle queued ready started terminated
  worker-exited worker-started
`);
has<At<Core.PoolEvents, 'queued'>>()('id name');
has<At<Core.PoolEvents, 'started'>>()('attempt id name worker');
has<At<Core.PoolEvents, 'completed'>>()('id name result');
has<At<Core.PoolEvents, 'failed'>>()('error id name');
has<At<Core.PoolEvents, 'cancelled'>>()('error id name');
has<At<Core.PoolEvents, 'worker-started'>>()('worker');
has<At<Core.PoolEvents, 'worker-exited'>>()('error worker');
has<Core.PoolOptions>()(`
  concurrency data idleTimeout initTimeout isolation killAfter max maxQueued
  min name rateLimit resourceLimits signal size strategy type weights
`);
has<Core.PoolStats>()(`
  busy cancelled done failed queued runTime running waitTime workers
`);
has<At<Core.PoolStats, 'waitTime'>>()('avg max total');
has<Core.PoolStrategy>()(`
  fair-share least-busy least-used round-robin weighted-round-robin
`);
has<Core.Serializer>()('deserialize serialize test');
has<Core.CallOptions>()('onProgress signal timeout transfer');
has<Core.Observer<object>>()('complete error next');
has<Core.SpawnOptions>()(`
  data initTimeout isolation name resourceLimits signal type
`);
has<Core.Stream<object>>()('subscribe');
has<Takes<At<Core.Stream<object>, 'subscribe'>, 0>>()('complete error next');
has<Gives<At<Core.Stream<object>, 'subscribe'>>>()('unsubscribe');
has<Core.WorkerHandle>()('api call close closed emit off on stream terminate');
has<Core.WorkerSource>()('source');
has<Gives<Core.WorkerSource>>()('postMessage unref');
has<Core.MapLike>()('getCanvas getLayer getSource triggerRepaint');
has<Core.Field>()('delta filter over property');
has<Core.Delta>()('from levelName mode steps');
has<At<Core.Delta, 'mode'>>()('absolute percent');
has<Core.RollUp>()('from levelName of to');
has<At<Core.RollUp, 'of'>>()('avg max min sum');
has<Core.Measure>()('format formula label unit weight');
has<Core.FieldDescription>()('format label unit weight');
has<Core.Operator>()('!= < <= == > >= between contains in matches not-in');
has<Core.Condition>()('delta filter op over property value');
has<Core.Area>()('coordinates type');
has<At<Core.Area, 'type'>>()('MultiPolygon Polygon');
has<Core.AreaCondition>()('op value');
has<At<Core.AreaCondition, 'op'>>()('intersects');
has<Core.AnyCondition>()('delta filter op over property value');
has<Core.Scope>()('all view');
has<Core.BreaksStyle>()(`
  across breaks colors field noDataColor property scope zcolors
`);
has<Core.ClassifyStyle>()(`
  across classes classify colors field nice noDataColor property scope zcolors
`);
has<At<Core.ClassifyStyle, 'classify'>>()(`
  categorical equal jenks quantile zscore
`);
has<Core.SizeStyle>()('across field noDataColor property scope size');
has<Core.ExpressionStyle>()('expr field noDataColor property');
has<Core.FunctionStyle>()('field fn noDataColor property');
has<Core.SingleStyle>()(`
  across breaks classes classify colors expr field fn nice noDataColor
  property scope size zcolors
`);
has<Core.Style>()(`
  across breaks classes classify colors expr field fn nice noDataColor
  property scope size zcolors
`);
has<Core.Aggregates>()(`
  avg count max median min missing percentiles stddev sum
`);
has<Core.Totals>()('avg count max min sum');
has<Core.Bin>()('avg category count max min range sum');
has<Core.LegendEntry>()('category color count range');
has<Core.SizeEntry>()('size value');
has<Core.PaintMode>()('buffers expression feature-state');
has<Core.Status>()('error loading partial ready');
has<Core.Diagnostic>()('code message');
has<Core.QueryOptions>()('ignoreFilter scope');
has<Core.ValuesOptions>()('delta ignoreFilter isSource over scope');
has<Core.PageOptions>()('ignoreFilter limit offset scope');
has<Core.AggregatesQuery>()(`
  delta filter groupBy groupByFilter ignoreFilter over percentiles property
  range scope
`);
has<Core.HistogramQuery>()(`
  bins categorical delta filter groupBy groupByFilter ignoreFilter nice over
  property ranges scope
`);
has<Core.RankingItem>()('delta filter isDefaultSort name over property');
has<Core.RankingOptions>()('byId ignoreFilter limit offset order scope');
has<At<Core.RankingOptions, 'order'>>()('asc desc');
has<Core.FeatureOptions>()('fields scope');
has<Core.MatchesQuery>()(`
  detailProperty fields ignoreFilter limit offset property scope text
`);
has<Core.RankingRow>()('id');
has<Core.SeriesQuery>()('id ignoreFilter scope xAxis yAxis yAxisFilter');
has<Core.SeriesPoint>()('x y');
has<Core.FeatureRecord>()('id');
has<Core.ScreenPoint>()('x y');
has<Core.RowsTable>()('id keep levels rows values');
has<Core.ParquetTable>()('id timeout url');
has<Core.LoadRequest>()('cells ids signal');
has<Core.ServerTable>()('dict load timeout');
has<Core.Table>()('dict id keep levels load rows timeout url values');
has<Core.Padding>()('bottom left right top');
has<Core.ViewOptions>()(`
  callback dataProperty dict dictLabels filter filterMode filterNulls kpi
  layer linkedLayers map measureLevel measures padding paintMode style table
  uniqueId workerUrl
`);
has<Takes<typeof Core.registerSerializer, 1>>()('deserialize serialize test');

// ember-vector-data-view/worker
has<typeof InWorker>()(`
  currentCall expose host isWorkerRuntime registerSerializer transfer
`);
// prettier-ignore
export type {
  ExposeOptions, HandlerContext, Host, Serializer as WorkerSerializer,
} from 'ember-vector-data-view/worker';
has<InWorker.ExposeOptions>()('onClose onInit');
has<InWorker.HandlerContext>()('data progress signal');
has<InWorker.Host>()('emit off on');
has<InWorker.Serializer>()('deserialize serialize test');
has<Gives<typeof InWorker.currentCall>>()('data progress signal');
has<Takes<typeof InWorker.expose, 1>>()('onClose onInit');

// ember-vector-data-view/queue
has<typeof Queues>()(`
  QueueConnectionError UnknownJobError createQueue serveQueue
`);
// prettier-ignore
export type {
  Queue, QueueCounts, QueueOptions, QueueServer, QueueServerOptions,
  RedisConnection, ResultOptions, SubmitOptions,
} from 'ember-vector-data-view/queue';
has<Queues.Queue>()(`
  api call cancel close counts map pause result resume submit terminate
`);
has<Queues.QueueCounts>()('done failed kept queued running');
has<Queues.QueueOptions>()('connection maxJobSize redisTimeout');
has<Queues.QueueServer>()('close closed terminate');
has<Queues.QueueServerOptions>()(`
  concurrency connection data idleTimeout initTimeout isolation keepResults
  killAfter lockDuration max maxJobSize min name onError rateLimit
  redisTimeout resourceLimits signal size strategy type weights
`);
has<Queues.RedisConnection>()('db family password path port tls username');
has<Queues.ResultOptions>()('onProgress signal');
has<Queues.SubmitOptions>()(`
  backoff delay killAfter priority retries signal timeout transfer
`);

// ember-vector-data-view/test-support
has<typeof TestSupport>()('assertNoWorkers stubPlainWorker stubWorker');
has<Takes<typeof TestSupport.assertNoWorkers, 0>>()('deepEqual');
has<Gives<typeof TestSupport.stubPlainWorker>>()('emit');
has<Takes<typeof TestSupport.stubWorker, 3>>()('onClose onInit');

// Widgets
has<ArgsOf<'KpiPicker'>>()(`
  changeSince format interval labels levels loop play properties title
`);
has<BlocksOf<'KpiPicker'>>()('default');
has<Yields<'KpiPicker'>>()('isPlaying levels pick pickSince togglePlay');
has<Item<At<Yields<'KpiPicker'>, 'levels'>>>()(`
  isPlayable label member members name
`);
has<ArgsOf<'Legend'>>()('format limit scope title');
has<BlocksOf<'Legend'>>()('default');
has<Yields<'Legend'>>()('entries more sizeKey');
has<Item<At<Yields<'Legend'>, 'entries'>>>()(`
  category color count label range
`);
has<At<Yields<'Legend'>, 'sizeKey'>>()('entries shape title');
has<At<At<Yields<'Legend'>, 'sizeKey'>, 'shape'>>()('circle line');
has<Item<At<At<Yields<'Legend'>, 'sizeKey'>, 'entries'>>>()('label size value');
has<ArgsOf<'Histogram'>>()(`
  bins delta filter format key over property ranges scope title
`);
has<BlocksOf<'Histogram'>>()('default');
has<Yields<'Histogram'>>()('bins clear select toggle');
has<Item<At<Yields<'Histogram'>, 'bins'>>>()(`
  avg category count isSelected label max min range size sum
`);
has<ArgsOf<'Categories'>>()(`
  format key labels limit of property scope sort title
`);
has<At<ArgsOf<'Categories'>, 'of'>>()('avg count max min sum');
has<At<ArgsOf<'Categories'>, 'sort'>>()('name value');
has<BlocksOf<'Categories'>>()('default');
has<Yields<'Categories'>>()('categories clear more search sortBy toggle');
has<Item<At<Yields<'Categories'>, 'categories'>>>()(`
  category isSelected label size text value
`);
has<Takes<At<Yields<'Categories'>, 'sortBy'>, 0>>()('name value');
has<ArgsOf<'Ranking'>>()(`
  format items labelProperty limit onSelect order scope selected title
`);
has<At<ArgsOf<'Ranking'>, 'order'>>()('asc desc');
has<BlocksOf<'Ranking'>>()('default');
has<Yields<'Ranking'>>()('highlight rows select sortBy');
has<Item<At<Yields<'Ranking'>, 'rows'>>>()('cells id isSelected label values');
has<Item<At<Item<At<Yields<'Ranking'>, 'rows'>>, 'cells'>>>()('text trend');
has<At<Item<At<Item<At<Yields<'Ranking'>, 'rows'>>, 'cells'>>, 'trend'>>()(
  'down up',
);
has<ArgsOf<'Series'>>()(`
  format id of range scope title xAxis yAxis yAxisFilter
`);
has<At<ArgsOf<'Series'>, 'of'>>()('avg count max min sum');
has<BlocksOf<'Series'>>()('default');
has<Yields<'Series'>>()('lines members more');
has<Item<At<Yields<'Series'>, 'lines'>>>()('label name values');
has<ArgsOf<'Formula'>>()('delta filter format of over property scope title');
has<At<ArgsOf<'Formula'>, 'of'>>()(`
  avg count max median min missing stddev sum
`);
has<BlocksOf<'Formula'>>()('default');
has<Yields<'Formula'>>()('text value');
has<ArgsOf<'Tooltip'>>()('format items labelProperty onSelect scope title');
has<BlocksOf<'Tooltip'>>()('default');
has<Yields<'Tooltip'>>()('id label rows values');
has<Item<At<Yields<'Tooltip'>, 'rows'>>>()('label text trend');
has<ArgsOf<'Table'>>()(`
  detailProperty fileName format items labelProperty onSelect order pageSize
  scope selected title
`);
has<BlocksOf<'Table'>>()('default');
has<Yields<'Table'>>()(`
  download goTo highlight page pages rows select sortBy total
`);
has<ArgsOf<'Search'>>()(`
  detailProperty format limit onSelect property scope title
`);
has<BlocksOf<'Search'>>()('default');
has<Yields<'Search'>>()('matches pick search text');
has<Item<At<Yields<'Search'>, 'matches'>>>()('detail id label');
has<ArgsOf<'AreaSelect'>>()('format key title tools');
has<Item<At<ArgsOf<'AreaSelect'>, 'tools'>>>()('box circle free');
has<BlocksOf<'AreaSelect'>>()('default');
has<Yields<'AreaSelect'>>()('area clear draw tools');
has<Item<At<Yields<'AreaSelect'>, 'tools'>>>()('isActive label name');
has<At<Item<At<Yields<'AreaSelect'>, 'tools'>>, 'name'>>()('box circle free');
has<Takes<At<Yields<'AreaSelect'>, 'draw'>, 0>>()('box circle free');
