// Everything that crosses between a view and its worker.
import type {
  Aggregates,
  AggregatesQuery,
  Bin,
  BreaksStyle,
  ClassifyStyle,
  Diagnostic,
  Dictionary,
  FeatureId,
  FeatureRecord,
  Field,
  Filters,
  HistogramQuery,
  LegendEntry,
  PageOptions,
  RankingItem,
  RankingOptions,
  RankingRow,
  SeriesPoint,
  SeriesQuery,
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
  globalState?: Record<string, unknown>;
}

interface ComputedStyle {
  property: string;
  noDataColor?: string;
  /** Absent for a style function, which stays on the page. */
  expr?: unknown;
}

export type StyleMessage = BreaksStyle | ClassifyStyle | ComputedStyle;

/** What the view's setters chose. */
export interface Settings {
  kpi: Field | null;
  filters: Filters;
  filterNulls: boolean;
  filterMode: 'paint' | 'layer';
  styles: StyleMessage[];
}

export interface Outline {
  points: number[][];
  lines: number[][][];
}

/** Each query's argument and answer. */
export interface Queries {
  values: [Field & ValuesOptions, (Value | null)[]];
  features: [PageOptions, FeatureRecord[]];
  feature: [{ id: FeatureId }, FeatureRecord | undefined];
  firstDrawn: [{ candidates: MapFeature[] }, FeatureRecord | undefined];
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

export type Answer = { value: unknown } | { error: string };

export interface UpdateRequest {
  /** The keys of the current tiles. */
  tiles: number[];
  /** `null` while the layer is not drawn. */
  viewport: ViewportPolygon | null;
  layer: OwnLayer;
  settings: Settings;
  queries: QueryMessage[];
  /** False when only the queries are new. */
  paints: boolean;
  /** Starts the name of each feature state that this view writes. */
  stateKey: string;
  /** The revision of the last paint that reached the map; 0 if the map holds none. */
  painted: number;
}

export interface Report {
  count: number;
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
}

/** What must change on the map since the revision that it holds. Each paint strategy has a part. */
export interface PaintUpdate {
  revision: number;
  /** Absent when it is unchanged. */
  plan?: PaintPlan;
  /** Whether the plan lists features, so that each new tile changes it. */
  listsFeatures: boolean;
  states?: StateChanges;
}

export interface UpdateReply {
  report: Report;
  answers: Answer[];
  paint?: PaintUpdate;
  /** In place of `paint`: the KPI's distinct values, for which style functions owe their results. */
  functionInputs?: readonly Value[];
}

export type DataWorkerApi = {
  /** Starts afresh on a source. */
  open(schema: SourceSchema): void;
  load(tile: TileMessage): void;
  drop(keys: number[]): void;
  /** Resolves to `null` if it was abandoned. */
  update(request: UpdateRequest): Promise<UpdateReply | null>;
  /** Gives up the current update, if it is still waiting for columns. */
  abandon(): void;
  /** Finishes the last update, given each style function's results by paint property. */
  paint(outputs: Record<string, unknown[]>): PaintUpdate;
};
