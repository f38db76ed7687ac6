// Everything that crosses between a view and its worker.
import type { ColumnFiles } from './column-files';
import type { TableMessage } from './table-protocol';
import type {
  Aggregates,
  AggregatesQuery,
  AnyCondition,
  Bin,
  Bounds,
  BreaksStyle,
  ClassifyStyle,
  Diagnostic,
  Dictionary,
  FeatureId,
  FeatureOptions,
  FeatureRecord,
  Field,
  Filters,
  HistogramQuery,
  LegendEntry,
  MatchesQuery,
  Measures,
  PageOptions,
  PaintMode,
  QueryOptions,
  RankingItem,
  RankingOptions,
  RankingRow,
  SeriesPoint,
  SeriesQuery,
  SizeEntry,
  SizeStyle,
  Value,
  ValuesOptions,
} from './types';

/** How to read a source's tiles. */
export interface SourceSchema {
  /** `undefined` for a GeoJSON source. */
  sourceLayer?: string;
  uniqueId?: string;
  promoteId?: string;
  dataProperty?: string;
  dict: Dictionary | null;
  /** Property types, as the TileJSON declares them. */
  fields: Record<string, string>;
  /** For tiles in the columns layout. */
  files?: ValueFiles;
  /** The stamp that tiles must suit, which is `''` if they must have none. Without it, they need only agree. */
  tileStamp?: string;
}

/** The files beside a tile set, with an absolute `url`. */
export interface ValueFiles extends ColumnFiles {
  /** The property that joins a feature to its row. */
  id: string;
  features: number;
}

export interface TileAddress {
  z: number;
  x: number;
  y: number;
}

/** A feature as the map's own queries give it. */
export interface MapFeature {
  id?: FeatureId;
  properties: Record<string, unknown>;
  geometry?: { type: string; coordinates?: unknown };
}

export interface TileMessage extends TileAddress {
  key: number;
  /** The zoom at which the map evaluates filters for this tile. */
  filterZoom: number;
  /** Whether the engine cut it from a parent, past the source's top zoom. */
  isRecut?: boolean;
  /** The stamp of a tile that comes as features. Bytes hold their own. */
  stamp?: string;
  data: ArrayBuffer | MapFeature[];
}

/** The part of the world that the screen shows, in units of one Mercator world. */
export interface ViewportPolygon {
  ring: [x: number, y: number][];
  /** Further parts and holes, by the even-odd rule, as terrain may give. */
  otherRings?: [x: number, y: number][][];
  /** Whether features repeat beyond the date line. */
  wraps: boolean;
}

/** The layer as the app styled it, without the view's changes. */
export interface OwnLayer {
  type: string;
  filter: unknown;
  paint: Record<string, unknown>;
  /** Whether the page can write the layer's paint buffers. */
  hasBuffers?: boolean;
  globalState?: Record<string, unknown>;
  /** What the filter's expressions of the map itself give now, such as `pitch`, by operator. */
  mapValues?: Record<string, unknown>;
  /** What the filter's `id` is: the feature's own (the default), the promoted one, or that read as an integer. */
  filterId?: 'own' | 'promoted' | 'promoted-integer';
}

/** A feature of a GeoJSON source whose tiles lack some property. */
export interface SourceFeature {
  /** Whether it has the property as `null`, rather than not at all. */
  isNull: boolean;
  /** Its id in the tiles, where that is known. */
  id?: number;
  signature: string;
  /** West, north, east and south, in units of one Mercator world. */
  box: number[];
}

/** By property: `true` if it is `null` wherever the tiles lack it, or else the features that lack it, in order. */
export type NullProperties = Record<string, true | SourceFeature[]>;

interface ComputedStyle {
  property: string;
  field?: Field;
  noDataColor?: string;
  /** Absent for a style function, which stays on the page. */
  expr?: unknown;
}

export type StyleMessage =
  BreaksStyle | ClassifyStyle | SizeStyle | ComputedStyle;

/** What the view's setters chose. */
export interface Settings {
  /** The tile set's and the app's together. */
  measures?: Measures;
  measureLevel?: string;
  /** The names of the app's measures, which must be right even if nothing reads them. */
  ownMeasures?: string[];
  kpi: Field | null;
  filters: Filters<AnyCondition>;
  filterNulls: boolean;
  filterMode: 'paint' | 'layer';
  paintMode: PaintMode;
  styles: StyleMessage[];
}

export interface Outline {
  points: number[][];
  lines: number[][][];
}

/** Each query's argument and answer. */
export interface Queries {
  values: [Field & ValuesOptions, (Value | null)[]];
  count: [QueryOptions, number];
  features: [PageOptions & FeatureOptions, FeatureRecord[]];
  feature: [{ id: FeatureId } & FeatureOptions, FeatureRecord | undefined];
  firstDrawn: [
    { candidates: MapFeature[] } & FeatureOptions,
    FeatureRecord | undefined,
  ];
  matches: [MatchesQuery, FeatureRecord[]];
  bounds: [{ id: FeatureId }, Bounds | undefined];
  outline: [{ id: FeatureId }, Outline];
  aggregates: [AggregatesQuery, Aggregates];
  histogram: [HistogramQuery, Bin[]];
  ranking: [RankingOptions & { items: readonly RankingItem[] }, RankingRow[]];
  series: [
    SeriesQuery & { yAxisFilter?: readonly (string | number)[] },
    SeriesPoint[],
  ];
}

export type QueryMessage = {
  [Kind in keyof Queries]: { kind: Kind; query: Queries[Kind][0] };
}[keyof Queries];

/** Its `id` stays the same each time that it is asked. */
export type NumberedQuery = QueryMessage & { id: number };

export type Answer = { value: unknown; isPartial?: boolean } | { error: Error };

/** A layer to paint. */
export interface PaintTarget {
  layer: OwnLayer;
  /** Starts the name of each feature state that the view writes for it. */
  stateKey: string;
  /** The revision of the last paint that reached the map; 0 if the map holds none. */
  painted: number;
}

/** A layer that only hides what fails the filters. */
export interface LinkedTarget extends PaintTarget {
  /** Whether it draws another source layer, whose features are known only by their ids. */
  isApart: boolean;
}

export interface UpdateRequest extends PaintTarget {
  linked?: LinkedTarget[];
  /** The keys of the current tiles. */
  tiles: number[];
  /** `null` while the layer is not drawn. */
  viewport: ViewportPolygon | null;
  settings: Settings;
  queries: NumberedQuery[];
  /** False when only the queries are new. */
  paints: boolean;
}

export interface Report {
  count: number;
  isAnyInView: boolean;
  hasOnlyNulls: boolean;
  sizes: SizeEntry[];
  summary: Aggregates | null;
  legend: LegendEntry[];
  diagnostics: Diagnostic[];
  properties: string[];
}

/** One value that paint reads, such as a colour, for many features. */
export interface Attribute {
  key: string;
  /** `NaN` stands for `null`. Indexes come in the narrower kinds. */
  values: Float64Array | Float32Array | Uint8Array;
  /** If given, `values` are indexes into it. */
  labels?: readonly unknown[];
}

/** Expressions as JSON text, by paint property or `filter`. */
export type PaintPlan = Record<string, string>;

/** The features whose feature state must change, with all of their attributes. */
export interface StateChanges {
  addresses: Int32Array | Float64Array | FeatureId[];
  /** Whether some of `addresses` may not have been painted before. */
  hasNewAddresses: boolean;
  attributes: Attribute[];
  /** Features that are no longer loaded, and would come back from the cache in old colours. */
  stale: FeatureId[];
}

/** The row of each of a tile's fragments. */
export interface TileRows extends TileAddress {
  rows: Int32Array;
}

/** One paint property of every row. */
export interface PropertyCodes {
  /** See `paint-codes.ts`. There is one more than there are rows, which is for a feature that has no row yet. */
  codes: Uint8Array | Uint32Array;
  labels: readonly unknown[];
  /** The feature states from which the property's expression reads a label, and whether it is hidden. */
  valueKey?: string;
  hiddenKey?: string;
  /** Whether a feature that is not hidden keeps what the engine worked out for it. */
  keepsOwn: boolean;
}

/** What to write to the paint buffers. */
export interface BufferChanges {
  /** Differs whenever a feature that is not loaded may have changed its paint. */
  rules: number;
  /** Absent when the rows are unchanged. */
  tiles?: TileRows[];
  /** `null` for a property that is unchanged. */
  properties: Record<string, PropertyCodes | null>;
}

/** What must change on the map since the revision that it holds. Each paint strategy has a part. */
export interface PaintUpdate {
  revision: number;
  /** Absent when it is unchanged. */
  plan?: PaintPlan;
  /** Whether the plan lists features, so that each new tile changes it. */
  listsFeatures: boolean;
  /** The slowest way that it uses. */
  mode: PaintMode | null;
  buffers?: BufferChanges;
  states?: StateChanges;
  /** The same for each linked layer, by its `stateKey`. */
  linked?: Record<string, PaintUpdate>;
}

/** What a style function is called with. */
export interface FunctionInputs {
  /** The distinct values of its field. */
  values: readonly Value[];
  summary: Aggregates;
}

export interface UpdateReply {
  report: Report;
  /** `null` for a query that waits for values. The worker emits `answered`, with the binding, when it is worth asking again. */
  answers: (Answer | null)[];
  paint?: PaintUpdate;
  /** In place of `paint`, by paint property: what style functions owe their results for. */
  functionInputs?: Record<string, FunctionInputs>;
}

/** One worker serves one dataset. A binding joins a layer to it, under a number that the page chooses. */
export type DataWorkerApi = {
  setTable(table: TableMessage | null): void;
  bind(binding: number, schema: SourceSchema): void;
  /** With its last binding, the worker also forgets the table and what it has fetched. */
  unbind(binding: number): void;
  load(binding: number, tile: TileMessage): void;
  drop(binding: number, keys: number[]): void;
  setNulls(binding: number, nulls: NullProperties): void;
  /** Resolves to `null` if it was abandoned, or to the keys of the tiles that must be sent again first. */
  update(
    binding: number,
    request: UpdateRequest,
  ): Promise<UpdateReply | { resend: number[] } | null>;
  /** Gives up the current update, if it is still waiting for columns. */
  abandon(binding: number): void;
  /** Finishes the last update, given each style function's results by paint property. */
  paint(binding: number, outputs: Record<string, unknown[]>): PaintUpdate;
};
