/** A Mapbox GL or MapLibre GL `Map`. Only enough is named here to tell one from other things. */
export interface MapLike {
  getCanvas(): HTMLCanvasElement;
  getLayer(id: string): unknown;
  getSource(id: string): unknown;
  triggerRepaint(): unknown;
}

/** A feature's identity: its `uniqueId` property, else its promoted or own id. */
export type FeatureId = string | number;

/** A value that is present. Results use `null` for a missing one. */
export type Value = number | string | boolean;

/** The levels of a KPI cube and their members, in order; the last varies fastest. */
export type Dictionary = Record<string, string[]>;

/** A dictionary as it may be given: members may be numbers, and the whole may be JSON text. */
export type DictionaryInput =
  Record<string, readonly (string | number)[]> | string;

/** Display names by level, then by member. */
export type DictionaryLabels = Record<string, Record<string, string>>;

/** A member for some or all levels. */
export type Coordinates = Record<string, string | number>;

/** A plain property, one cell of the packed property, or `kpi_value` for the active KPI. */
export interface Field {
  property: string;
  /** For the packed property: an index, or coordinates. Levels left out follow the active KPI. */
  filter?: Coordinates | number;
  /** Takes the change along a level instead. Its `avg` is the change in the mean. */
  delta?: Delta;
  /** Rolls a stretch of a level up for each feature, before any `delta`. */
  over?: RollUp;
}

/** The change since `steps` members earlier (1 by default), or since the member `from`. */
export interface Delta {
  levelName: string;
  steps?: number;
  from?: string | number;
  /** `percent` by default. */
  mode?: 'percent' | 'absolute';
}

/** The members from one to another, both ends in. Missing ones are passed over. */
export interface RollUp {
  levelName: string;
  from: string | number;
  to: string | number;
  /** `sum` by default, or for a weighted measure the weighted `avg`. */
  of?: 'sum' | 'avg' | 'min' | 'max';
}

/** How to work out a number, how to average it, and how to show it. */
export interface Measure {
  /** Numbers, names, `+ - * /`, brackets, `abs`, `sqrt`, `log`, `min` and `max`. Without one, the measure is a stored member or property. */
  formula?: string;
  /** The name of what its means are weighted by. A quotient's is its divisor, unless this is `null`. */
  weight?: string | null;
  label?: string;
  unit?: string;
  format?: Intl.NumberFormatOptions;
}

/** How to show a field's values. */
export interface FieldDescription extends Pick<Measure, 'unit' | 'format'> {
  /** Absent for a cube with no level of measures. */
  label?: string;
  /** The label of what its means are weighted by, or the text of a longer divisor. */
  weight?: string;
}

/** Measures by name. */
export type Measures = Readonly<Record<string, Measure>>;

export type Operator =
  | '=='
  | '!='
  | '<'
  | '<='
  | '>'
  | '>='
  | 'between'
  | 'in'
  | 'not-in'
  | 'contains'
  | 'matches';

/** A test of a field. A missing value meets no condition. */
export interface Condition extends Field {
  op: Operator;
  value: Value | readonly Value[];
}

type Rings = readonly (readonly (readonly number[])[])[];

/** A GeoJSON geometry, in degrees. */
export type Area =
  | { type: 'Polygon'; coordinates: Rings }
  | { type: 'MultiPolygon'; coordinates: readonly Rings[] };

/** Passes the features whose geometry touches an area. */
export interface AreaCondition {
  op: 'intersects';
  value: Area;
}

export type AnyCondition = Condition | AreaCondition;

/** Which features count: those in view, or all that pass the filters. */
export type Scope = 'view' | 'all';

/** Conditions by key. All of them must hold. An app that sets areas reads them as `Filters<AnyCondition>`. */
export type Filters<Item = Condition> = Readonly<
  Record<string, readonly Item[]>
>;

export type Range = [from: number, to: number];

interface AnyStyle {
  /** What is drawn; by default the KPI. */
  field?: Field;
  noDataColor?: string;
}

/** The values that a style's breaks or sizes are fitted to. */
interface Fitted {
  scope?: Scope;
  /** A level, all of whose members then share them. */
  across?: string;
}

interface ClassedStyle extends AnyStyle, Fitted {
  /** The paint property that takes the colours; by default the layer's main colour. */
  property?: string;
  /** CSS colours, or the name of a palette. */
  colors?: readonly string[] | string;
  /** The colours that `setZScoreStyle()` falls back on. */
  zcolors?: readonly string[] | string;
}

/** Fixed classes: class i holds breaks[i] ≤ x < breaks[i + 1], and the end classes what lies beyond. */
export interface BreaksStyle extends ClassedStyle {
  breaks: readonly number[];
}

/** Classes that are recomputed for what is in view. */
export interface ClassifyStyle extends ClassedStyle {
  classify: 'quantile' | 'equal' | 'jenks' | 'categorical' | 'zscore';
  classes?: number;
  /** Rounds the breaks. */
  nice?: boolean;
}

/** A radius or a width in proportion to the value: for a circle, its area. */
export interface SizeStyle extends AnyStyle, Fitted {
  property: string;
  /** The least size, and that of the greatest value. */
  size: readonly [min: number, max: number] | readonly number[];
}

/** A paint property from an expression that reads `["var", "_kpi"]`. */
export interface ExpressionStyle extends AnyStyle {
  property: string;
  expr: readonly unknown[] | string;
}

/** A paint property from a function, which is never called for a missing value. */
export interface FunctionStyle extends AnyStyle {
  property: string;
  // A method, so that a function of numbers alone is accepted.
  fn(this: void, value: Value, summary: Aggregates): unknown;
}

export type SingleStyle =
  BreaksStyle | ClassifyStyle | SizeStyle | ExpressionStyle | FunctionStyle;

/** One style, or a list with one style for each paint property. */
export type Style = SingleStyle | readonly SingleStyle[];

/** Statistics of the values that are present. Those that have no meaning are `null`. */
export interface Aggregates {
  count: number;
  missing: number;
  min: number | null;
  max: number | null;
  sum: number | null;
  avg: number | null;
  median: number | null;
  /** The population's standard deviation. */
  stddev: number | null;
  /** One for each fraction asked for, in that order. */
  percentiles?: (number | null)[];
}

export type Totals = Pick<Aggregates, 'count' | 'min' | 'max' | 'sum' | 'avg'>;

/** Has `range` or `category`. */
export interface Bin extends Totals {
  range?: Range;
  category?: Value;
}

/** Has `range` or `category`. */
export interface LegendEntry {
  range?: Range;
  category?: Value;
  color: string;
  count: number;
}

/** A value, and the radius or width that it is drawn with. */
export interface SizeEntry {
  value: number;
  size: number;
}

export type Bounds = [west: number, south: number, east: number, north: number];

/** A way to bring each feature's paint to the map, from the fastest to the slowest. */
export type PaintMode = 'buffers' | 'feature-state' | 'expression';

export type Status = 'loading' | 'ready' | 'partial' | 'error';

export interface Diagnostic {
  code: string;
  message: string;
}

export interface QueryOptions {
  /** The key of one filter to leave out. */
  ignoreFilter?: string;
  /** `view` by default. */
  scope?: Scope;
}

export interface ValuesOptions
  extends QueryOptions, Pick<Field, 'delta' | 'over'> {
  /** Every loaded feature, in view or not. */
  isSource?: boolean;
}

export interface PageOptions extends QueryOptions {
  limit?: number;
  offset?: number;
}

interface GroupedQuery extends Field, QueryOptions {
  /** The field that is tested against `range` or `ranges`; by default the aggregated one. */
  groupBy?: string | Field;
  groupByFilter?: Field['filter'];
}

export interface AggregatesQuery extends GroupedQuery {
  /** `[a, b]` for a ≤ x < b, or a category. */
  range?: readonly number[] | Value;
  /** Fractions from 0 to 1. */
  percentiles?: readonly number[];
}

export interface HistogramQuery extends GroupedQuery {
  /** Breaks, or categories. */
  ranges?: readonly Value[];
  /** How many equal bins to make without `ranges`; 10 by default. */
  bins?: number;
  /** One bin for each distinct value, even in a field of numbers. */
  categorical?: boolean;
  /** Makes the equal bins of a round width. There may then be fewer. */
  nice?: boolean;
}

/** A named field. One with only a `delta` or an `over` is of the KPI. */
export type RankingItem = { name: string; isDefaultSort?: boolean } & (
  Field | (Partial<Field> & ({ delta: Delta } | { over: RollUp }))
);

export interface RankingOptions extends PageOptions {
  order?: 'asc' | 'desc';
  /** Orders by the features' ids instead of an item. */
  byId?: boolean;
}

export interface FeatureOptions {
  /** The only items to give besides `id`. Nothing else is fetched. */
  fields?: readonly RankingItem[];
  /** With `all`, a feature is also found if its tile is not loaded. */
  scope?: Scope;
}

export interface FeatureAtOptions extends FeatureOptions {
  /** How many pixels from the point a feature may be, if none is at it. */
  radius?: number;
}

export interface MatchesQuery extends PageOptions, FeatureOptions {
  property: string;
  /** What the property must hold, whatever the case and accents. */
  text: string;
  /** A property that the text's later words may be found in. */
  detailProperty?: string;
  /** Further properties to search. A match in one ranks after a match at the start of a word of `property`. */
  otherProperties?: readonly string[];
}

export interface RankingRow {
  id: FeatureId | null;
  [name: string]: Value | null;
}

export interface SeriesQuery extends QueryOptions {
  xAxis: string;
  yAxis?: string;
  yAxisFilter?: readonly (string | number)[] | ((member: string) => boolean);
  /** One loaded feature, instead of all that are in view. */
  id?: FeatureId;
}

export interface SeriesPoint {
  x: string;
  /** Totals, or with `id` a plain value; keyed by member when there is a `yAxis`. */
  y: Totals | number | null | Record<string, Totals | number | null>;
}

/** A feature's properties, with the packed property as an array. */
export interface FeatureRecord {
  id: FeatureId | null;
  [property: string]: unknown;
}

export type ScreenPoint =
  readonly [x: number, y: number] | { x: number; y: number };

/** Objects that the app already has, read as `pack` reads a long table. */
export interface RowsTable {
  rows: Iterable<object>;
  /** The column that holds the features' ids; by default the view's `uniqueId`. */
  id?: string;
  /** The columns whose members tell a feature's rows apart, such as a year. */
  levels?: readonly string[];
  /** The columns of numbers, which become the last level, `kpi`. */
  values?: readonly string[];
  /** The columns that become plain properties. Without `values`, all do by default. */
  keep?: readonly string[];
  /** The members of some levels, in order. They spare the page a pass over the rows before `setTable` returns. */
  members?: Readonly<Record<string, readonly (string | number)[]>>;
  /** The plain properties that stay text, though they look like numbers. */
  text?: readonly string[];
  /** The order of day, month and year in members such as `01/02/2024`. */
  dates?: 'dmy' | 'mdy' | 'ymd';
}

/** A Parquet file with a row for each feature. Each column is a plain property, fetched when it is first read. */
export interface ParquetTable {
  url: string | URL;
  /** The column that holds the features' ids; by default the view's `uniqueId`. */
  id?: string;
  /** How many milliseconds a request may go without receiving anything; 30,000 by default. */
  timeout?: number;
}

export interface LoadRequest {
  /** Each has a member of every level. */
  cells: readonly Readonly<Record<string, string>>[];
  ids: readonly FeatureId[];
  /** Aborts when nobody needs the answer. */
  signal: AbortSignal;
}

/** One list for each cell, in the order of the ids. `null` is a missing value, and text may spell a number. */
export type LoadResult = readonly ArrayLike<
  number | string | null | undefined
>[];

/** Values from any server, asked for as they are needed. */
export interface ServerTable {
  /** Without a `uniqueId`, the tile property whose values `load` is given as ids. */
  id?: string;
  dict: DictionaryInput;
  load(request: LoadRequest): LoadResult | PromiseLike<LoadResult>;
  /** How many milliseconds a call of `load` may take; 30,000 by default. */
  timeout?: number;
}

/** Values that are joined to the layer's features by id. */
export type Table = RowsTable | ParquetTable | ServerTable;

/** In pixels, for every side or for each. `true` is the map's own padding. */
export type Padding =
  | number
  | boolean
  | { top?: number; right?: number; bottom?: number; left?: number };

export interface ViewOptions<View = unknown> {
  map: MapLike;
  /** The id of the layer to attach to. Its source and source layer are read from it. */
  layer?: string;
  /** In place of `layer`, the URL of a `tiles.json` that `pack` wrote. The view adds its source and layers, and removes them when it ends. */
  tileSet?: string | URL;
  /** The property that identifies a feature; by default the source's `promoteId`, else the feature id. */
  uniqueId?: string;
  /** The property that holds packed KPIs; `data` by default, when there is a dictionary. */
  dataProperty?: string;
  /** By default the `dict` of the source's TileJSON. */
  dict?: DictionaryInput;
  /** By default the `dict_labels` of the source's TileJSON. */
  dictLabels?: DictionaryLabels;
  /** Values that are not in the tiles. */
  table?: Table | null;
  /** Formulas, weights, labels and units, besides any that came with the tiles. */
  measures?: Measures;
  /** The level whose members the measures are; by default `kpi` or `measure`. */
  measureLevel?: string;
  kpi?: Field;
  style?: Style;
  /** Conditions under the key `default`. */
  filter?: readonly AnyCondition[];
  /** Drops and hides features whose KPI is missing. */
  filterNulls?: boolean;
  /** Other layers of the same source, whose features hide with the filters. */
  linkedLayers?: readonly string[];
  /** What lies under it is not in view. */
  padding?: Padding;
  /** `layer` also takes what fails a filter out of the map's picking and label placement, and is slower. */
  filterMode?: 'paint' | 'layer';
  /** The fastest way of painting that the view may use; `buffers` by default. */
  paintMode?: PaintMode;
  /** Called after each update. */
  callback?: (view: View) => void;
  /** Where `vector-data-view.js` is served, or a function that starts it. */
  workerUrl?: string | URL | (() => Worker);
}
