import type { TileAddress } from '../../../model/protocol';
import type { MapApi } from '../types';
import {
  type Binder,
  bindersOf,
  type Bucket,
  type EngineExpression,
  type FeatureMap,
} from './buckets';
import type { Patches } from './patches';
import { type TileManager, tileManagerOf, tilesOf } from './tile-managers';
import { type Bytes, bytesOf, type InternalTile } from './tiles';

const NO_FEATURE = { type: 0, properties: {} };

/** One paint property of one tile, which can be written. */
export class PaintBuffer {
  /** `stride` floats for each vertex. */
  readonly floats: Float32Array;
  readonly stride: number;

  constructor(
    private readonly binder: Binder,
    /** The layer's expression for it, which may be newer than the tile. */
    readonly expression: EngineExpression,
  ) {
    const { float32, length, bytesPerElement } = binder.paintVertexArray!;
    this.stride = bytesPerElement / 4;
    this.floats = float32.subarray(0, length * this.stride);
  }

  /** Stays the same for as long as the tile keeps this buffer. */
  get identity(): object {
    return this.binder;
  }

  /** Buffers with the same expression and zoom evaluate alike. */
  get zoom(): number | undefined {
    return this.binder.zoom;
  }

  /** What the engine itself would write for each of `count` feature states, and the largest of it. */
  evaluate(
    count: number,
    stateAt: (index: number) => object,
  ): { floats: Float32Array; max: number } {
    const Vertices = this.binder.paintVertexArray!
      .constructor as new () => NonNullable<Binder['paintVertexArray']>;
    const vertices = new Vertices();
    vertices.resize(count);
    const copy = Object.assign(Object.create(this.binder) as Required<Binder>, {
      expression: this.expression,
      paintVertexArray: vertices,
      maxValue: 0,
    });
    for (let i = 0; i < count; i++)
      copy.updatePaintArray(i, i + 1, NO_FEATURE, stateAt(i), {});
    return {
      floats: vertices.float32.slice(0, count * this.stride),
      max: copy.maxValue,
    };
  }

  /** Lets picking reach as far as a radius or width that has been written. */
  reach(max: number): void {
    this.binder.maxValue = Math.max(this.binder.maxValue ?? 0, max);
  }
}

/** One layer of one loaded tile. */
export class TileBuffers {
  constructor(
    private readonly tile: InternalTile,
    private readonly bucket: Bucket,
    private readonly layerId: string,
  ) {}

  get address(): TileAddress {
    return this.tile.tileID.canonical;
  }

  get bytes(): Bytes | undefined {
    return bytesOf(this.tile);
  }

  /** A reload makes a new one. */
  get features(): FeatureMap {
    return this.bucket.programConfigurations!._featureMap;
  }

  /** Whether the engine has written to the buffers since the last frame, as it does for an app's feature state. */
  get wasWritten(): boolean {
    return this.bucket.programConfigurations!.needsUpload;
  }

  /** Whether everything is where and as it is expected. */
  get isSound(): boolean {
    const { bucket } = this;
    const { _featureMap: features, needsUpload } =
      bucket.programConfigurations ?? {};
    const [binders] = bindersOf(bucket, this.layerId);
    return (
      typeof needsUpload === 'boolean' &&
      features?.ids instanceof Float64Array &&
      features.positions instanceof Uint32Array &&
      features.positions.length === features.ids.length * 3 &&
      typeof features.getPositions === 'function' &&
      Boolean(bucket.layers?.some(({ id }) => id === this.layerId)) &&
      binders !== undefined &&
      Object.values(binders).every(
        (binder) =>
          !binder.expression?.isStateDependent ||
          binder.zoomInPaintVertexArray ||
          isWritable(binder),
      )
    );
  }

  /** The buffers that a property fills: its own, and any that copy it, such as a fill's outline. None if the tile must reload first. */
  buffersOf(property: string): PaintBuffer[] {
    const { paint } = this.layer;
    const expression = paint.get(property).value;
    return Object.entries(bindersOf(this.bucket, this.layerId)[0]!).flatMap(
      ([name, binder]) =>
        binder.expression?.isStateDependent &&
        binder.expression.kind === expression?.kind &&
        paint.get(name).value === expression
          ? new PaintBuffer(binder, expression)
          : [],
    );
  }

  /** Has this frame upload what has been written. */
  upload(): void {
    const { tile, bucket } = this;
    bucket.programConfigurations!.needsUpload = true;
    tile.queryPadding = Math.max(
      tile.queryPadding ?? 0,
      this.layer.queryRadius?.(bucket) ?? 0,
    );
  }

  private get layer(): NonNullable<Bucket['layers']>[number] {
    return this.bucket.layers!.find(({ id }) => id === this.layerId)!;
  }
}

function isWritable(binder: Binder): boolean {
  const {
    float32,
    length = NaN,
    bytesPerElement = NaN,
  } = binder.paintVertexArray ?? {};
  return (
    typeof binder.updatePaintArray === 'function' &&
    [4, 8, 16].includes(bytesPerElement) &&
    (length === 0 ||
      (float32 instanceof Float32Array &&
        float32.byteLength >= length * bytesPerElement))
  );
}

interface StateStore {
  revision?: number;
  coalesceChanges?: unknown;
  getState?: unknown;
}

interface Internals {
  terrain?: { sourceCache?: { freeRtt?(): void } } | null;
}

/** The paint buffers of one layer. */
export class LayerBuffers {
  private constructor(
    private readonly map: MapApi,
    private readonly manager: TileManager,
    private readonly layerId: string,
  ) {}

  /** `undefined` on an engine that does not show them. */
  static find(
    map: MapApi,
    source: string,
    layerId: string,
  ): LayerBuffers | undefined {
    const manager = tileManagerOf(map, source);
    const { coalesceChanges, getState } = (manager?._state ?? {}) as StateStore;
    const isKnown =
      typeof coalesceChanges === 'function' &&
      typeof getState === 'function' &&
      tilesOf(manager!).every((tile) => tile.buckets);
    return isKnown ? new LayerBuffers(map, manager!, layerId) : undefined;
  }

  get tiles(): TileBuffers[] {
    return tilesOf(this.manager).flatMap((tile) => {
      const bucket = tile.buckets?.[this.layerId];
      return bucket ? new TileBuffers(tile, bucket, this.layerId) : [];
    });
  }

  /** Calls `write` in each frame, after the engine has applied feature state and before it uploads. */
  beforeEachUpload(patches: Patches, write: () => void): void {
    patches.wrap(
      this.manager._state!,
      'coalesceChanges',
      (next, ...args: unknown[]) => {
        next(...args);
        write();
      },
    );
  }

  /** Picking evaluates a radius or width from feature state, so `stateOf` adds what the buffers stand for. */
  addToState(
    patches: Patches,
    sourceLayer: string | undefined,
    stateOf: (id: unknown) => object | undefined,
  ): void {
    patches.wrap(
      this.manager._state!,
      'getState',
      (next, layer: string, id: unknown) => {
        const own = next(layer, id) as object;
        return sourceLayer === undefined || layer === sourceLayer
          ? { ...own, ...stateOf(id) }
          : own;
      },
    );
  }

  /** With terrain, MapLibre draws layers into textures, which it keeps until told of a change. */
  redrawTerrain(): void {
    const store = this.manager._state as StateStore;
    if (store.revision === undefined)
      (this.map as Internals).terrain?.sourceCache?.freeRtt?.();
    else store.revision++;
  }
}
