// A tile's bucket holds a layer's vertices. For each paint property that data
// drives, it has a binder with one value for each vertex.
import type { TileManager } from './tile-managers';
import { tilesOf } from './tile-managers';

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

/**
 * Whether a tile was built for another kind of value of one of these properties: a constant, say, or one
 * that does not follow the zoom. An engine calls such a tile loaded if the paint changed while it was loading.
 */
export function hasOutdatedTile(
  manager: TileManager,
  layerId: string,
  properties: string[],
): boolean {
  return tilesOf(manager).some((tile) => {
    const bucket =
      tile.state === 'loaded' ? tile.buckets?.[layerId] : undefined;
    const layer = bucket?.layers?.find(({ id }) => id === layerId);
    if (!bucket || !layer) return false;
    return bindersOf(bucket, layerId).some((binders) =>
      properties.some(
        (name) =>
          binders[name] &&
          (binders[name].expression?.kind ?? 'constant') !==
            layer.paint.get(name).value?.kind,
      ),
    );
  });
}
