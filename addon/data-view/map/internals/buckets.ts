// A tile's bucket holds a layer's vertices. For each paint property that data
// drives, it has a binder with one value for each vertex.

export interface EngineExpression {
  kind: string;
  isStateDependent?: boolean;
}

interface VertexArray {
  float32: Float32Array;
  length: number;
  bytesPerElement: number;
  resize(length: number): void;
}

export interface Binder {
  /** Absent where the property is constant. */
  expression?: EngineExpression;
  paintVertexArray?: VertexArray;
  /** What a pattern or a dash has in place of `paintVertexArray`. */
  zoomInPaintVertexArray?: unknown;
  /** For a property that follows the zoom: the first of the two zooms that a vertex has a value for. */
  zoom?: number;
  /** How far picking must look. */
  maxValue?: number;
  updatePaintArray?(
    start: number,
    end: number,
    feature: object,
    state: object,
    options: object,
  ): void;
}

/** Where each feature's vertices are, in the order of its id as a number. */
export interface FeatureMap {
  ids: Float64Array;
  /** Three for each: its index in the tile, its first vertex and its end. */
  positions: Uint32Array;
  getPositions(id: unknown): { index: number }[];
}

interface Buffers {
  programConfigurations?: {
    programConfigurations: Record<
      string,
      { binders: Record<string, Binder> } | undefined
    >;
    _featureMap: FeatureMap;
    needsUpload: boolean;
  };
}

export interface EngineLayer {
  id: string;
  paint: { get(name: string): { value?: EngineExpression } };
  queryRadius?(bucket: Bucket): number;
}

export interface Bucket extends Buffers {
  text?: Buffers;
  icon?: Buffers;
  layers?: EngineLayer[];
  stateDependentLayers?: EngineLayer[];
}

export interface TileWithBuckets {
  buckets?: Record<string, Bucket | undefined>;
  queryPadding?: number;
}

/** A layer's binders by paint property. A bucket of symbols has two sets. */
export function bindersOf(
  bucket: Bucket,
  layer: string,
): Record<string, Binder>[] {
  return [bucket, bucket.text, bucket.icon].flatMap<Record<string, Binder>>(
    (buffers) =>
      buffers?.programConfigurations?.programConfigurations?.[layer]?.binders ??
      [],
  );
}
