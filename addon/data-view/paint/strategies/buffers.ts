import type { FeatureMap } from '../../map/internals/buckets';
import {
  LayerBuffers,
  type PaintBuffer,
  type TileBuffers,
} from '../../map/internals/paint-buffers';
import { Patches } from '../../map/internals/patches';
import type { LayerInfo } from '../../map/layer';
import type { MapApi } from '../../map/types';
import type { PaintUpdate } from '../../shared/protocol';
import { PropertyWriter } from '../buffers/property-writer';
import { RowFinder } from '../buffers/row-finder';
import { readProperty } from '../layer-property';
import type { PaintOutcome, PaintStrategy } from './strategy';

/** What every tile should show. */
interface Paint {
  rules: string;
  finder: RowFinder;
  writers: [property: string, writer: PropertyWriter][];
}

/** What one tile was last given. */
interface Written {
  paint: Paint;
  vertexRows: Int32Array;
}

/**
 * Writes each feature's paint straight into the engine's buffers. It does so
 * inside the map's frame, just before the upload, so a tile is never drawn
 * before it has been brought up to date.
 */
export class BufferStrategy implements PaintStrategy {
  private readonly patches = new Patches();
  private readonly written = new WeakMap<FeatureMap, Written>();
  private readonly isOwnByExpression = new WeakMap<object, boolean>();
  private paint?: Paint;
  private hasFailed = false;

  /** `onFailure` is called if the buffers turn out not to be as expected. */
  constructor(
    private readonly map: MapApi,
    private readonly stateKey: string,
    private readonly onFailure: () => void,
  ) {}

  /** Once any tile has looked wrong, this stays false. */
  isSupported({ id, type, source }: LayerInfo): boolean {
    if (this.hasFailed || type === 'symbol' || source.encoding === 'mlt')
      return false;
    const tiles = LayerBuffers.find(this.map, source.id, id)?.tiles;
    this.hasFailed = tiles?.some((tile) => !tile.isSound) ?? false;
    return tiles !== undefined && !this.hasFailed;
  }

  apply({ buffers: changes }: PaintUpdate, layer: LayerInfo): PaintOutcome {
    const buffers =
      changes && LayerBuffers.find(this.map, layer.source.id, layer.id);
    if (!changes || !buffers) {
      this.leaveSource();
      return changes ? 'interrupted' : 'shown';
    }
    const { rules, tiles, properties } = changes;
    if (!properties && rules === this.paint?.rules) return 'shown';

    const noRow = properties && Object.values(properties)[0]!.codes.length - 1;
    this.paint = {
      rules,
      finder: tiles ? new RowFinder(tiles, noRow!) : this.paint!.finder,
      writers: properties
        ? Object.entries(properties).map(([property, codes]) => [
            property,
            new PropertyWriter(codes),
          ])
        : this.paint!.writers,
    };
    this.paint.finder.learn(buffers.tiles);
    buffers.beforeEachUpload(this.patches, () =>
      this.writeAll(buffers, layer.id),
    );
    buffers.addToState(this.patches, layer.sourceLayer, (id) =>
      this.stateOf(id),
    );
    this.map.triggerRepaint();
    return 'shown';
  }

  leaveSource(): void {
    this.paint = undefined;
    this.patches.restore();
  }

  private stateOf(id: unknown): object | undefined {
    const row = this.paint?.finder.rowOf(id);
    if (row === undefined) return undefined;
    return this.paint!.writers.reduce(
      (state, [, writer]) => ({ ...state, ...writer.stateOf(row) }),
      {},
    );
  }

  private writeAll(buffers: LayerBuffers, layerId: string): void {
    const paint = this.paint!;
    try {
      const due = buffers.tiles.filter(
        (tile) =>
          tile.wasWritten || this.written.get(tile.features)?.paint !== paint,
      );
      if (due.length === 0) return;
      if (!due.every((tile) => tile.isSound))
        throw new Error("A tile's buffers are not as expected.");
      paint.finder.learn(due);
      const wrote = due.map((tile) => this.writeTile(tile, paint, layerId));
      if (wrote.includes(true)) buffers.redrawTerrain();
    } catch {
      // An error here would end the map's frame. The view paints another way instead, and its `paintMode` says so.
      this.hasFailed = true;
      this.leaveSource();
      this.onFailure();
    }
  }

  /** Returns whether the tile had anything to write to. */
  private writeTile(tile: TileBuffers, paint: Paint, layerId: string): boolean {
    const { finder, rules, writers } = paint;
    const before = this.written.get(tile.features);
    let vertexRows =
      before?.paint.finder === finder ? before.vertexRows : undefined;
    // A tile back from the cache is still right where the worker has forgotten its features, unless the rules have changed.
    const skipped = before?.paint.rules === rules ? finder.noRow : -1;

    for (const [property, writer] of writers) {
      const buffers = tile.buffersOf(property);
      const [first] = buffers;
      if (!first?.floats.length || !this.isOwn(first, layerId, property))
        continue;
      vertexRows ??= finder.vertexRows(
        tile,
        first.floats.length / first.stride,
      );
      writer.write(buffers, vertexRows, skipped);
    }
    if (!vertexRows) return false;
    this.written.set(tile.features, { paint, vertexRows });
    tile.upload();
    return true;
  }

  /** The app, or a later view, may have given the property another expression. */
  private isOwn(
    { expression }: PaintBuffer,
    layerId: string,
    property: string,
  ): boolean {
    if (!this.isOwnByExpression.has(expression)) {
      const text =
        JSON.stringify(readProperty(this.map, layerId, property)) ?? '';
      this.isOwnByExpression.set(expression, text.includes(this.stateKey));
    }
    return this.isOwnByExpression.get(expression)!;
  }
}
