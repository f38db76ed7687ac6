import type { FeatureMap } from '../../map/internals/buckets';
import {
  LayerBuffers,
  type PaintBuffer,
  type TileBuffers,
} from '../../map/internals/paint-buffers';
import { Patches } from '../../map/internals/patches';
import type { LayerInfo } from '../../map/layer';
import type { MapApi } from '../../map/types';
import type { Scene } from '../../map/watcher';
import type { PaintUpdate } from '../../../model/protocol';
import { PropertyWriter } from '../buffers/property-writer';
import { RowFinder } from '../buffers/row-finder';
import { readProperty } from '../layer-property';
import type { PaintOutcome, PaintStrategy } from './strategy';

/** What every tile should show. */
interface Paint {
  rules: number;
  finder: RowFinder;
  /** By paint property. A writer stays the same for as long as its codes do. */
  writers: Map<string, PropertyWriter>;
}

/** What one tile was last given. */
interface Written {
  paint: Paint;
  rows: Int32Array;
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
  /** Whether an id stands for the same feature in all tiles, old and new. */
  private trustsIds = true;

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

  apply(
    { buffers: changes }: PaintUpdate,
    layer: LayerInfo,
    scene: Scene,
  ): PaintOutcome {
    this.trustsIds ||= scene.isFinal;
    const buffers =
      changes && LayerBuffers.find(this.map, layer.source.id, layer.id);
    // A reply may have been on its way when the buffers failed.
    if (!changes || !buffers || this.hasFailed) {
      this.leaveSource();
      return changes ? 'interrupted' : 'shown';
    }
    const { rules, tiles, properties } = changes;
    const before = this.paint;
    const codes = Object.entries(properties);
    const isSame =
      rules === before?.rules &&
      !tiles &&
      codes.length === before.writers.size &&
      codes.every(([, changed]) => !changed);
    if (isSame) return 'shown';

    this.paint = {
      rules,
      finder: tiles
        ? new RowFinder(tiles, scene.tiles, codes[0]![1]!.codes.length - 1)
        : before!.finder,
      writers: new Map(
        codes.map(([property, changed]) => [
          property,
          changed
            ? new PropertyWriter(changed)
            : before!.writers.get(property)!,
        ]),
      ),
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

  forgetIds(): void {
    this.trustsIds = false;
  }

  leaveSource(): void {
    this.paint = undefined;
    this.patches.restore();
  }

  private stateOf(id: unknown): object | undefined {
    const row = this.paint?.finder.rowOf(id);
    if (row === undefined) return undefined;
    return [...this.paint!.writers.values()].reduce(
      (state, writer) => ({ ...state, ...writer.stateOf(row) }),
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
    const rows =
      before?.paint.finder === finder
        ? before.rows
        : finder.rowsIn(tile, this.trustsIds);
    // A tile back from the cache is still right where the worker has forgotten its features, unless the rules have changed.
    const skipped = before?.paint.rules === rules ? finder.noRow : -1;
    const runs = { positions: tile.features.positions, rows, skipped };
    const isIntact = !tile.wasWritten && !rows.includes(finder.noRow);
    this.written.set(tile.features, { paint, rows });

    let hasWritten = false;
    for (const [property, writer] of writers) {
      if (isIntact && before?.paint.writers.get(property) === writer) continue;
      const buffers = tile.buffersOf(property);
      if (
        !buffers[0]?.floats.length ||
        !this.isOwn(buffers[0], layerId, property)
      )
        continue;
      writer.write(buffers, runs);
      hasWritten = true;
    }
    if (!hasWritten) return false;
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
