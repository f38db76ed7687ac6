import { transfer } from '../../workers/transfer';
import type { BoundLayer, Connection } from '../dataset/connection';
import type { LoadedTile } from '../map/tiles';
import type { NullProperties } from '../../model/protocol';

/** What one worker has been given of one layer's source. Each method sends at once, and rejects if that did not arrive. */
export class WorkerSession {
  /** The number by which the worker knows the binding. */
  readonly id: number;
  private readonly bound: Promise<void>;
  private readonly tiles = new Map<number, Promise<void>>();
  private nulls?: NullProperties;

  constructor(
    readonly connection: Connection,
    readonly layer: BoundLayer,
  ) {
    ({ id: this.id, bound: this.bound } = connection.bind(layer));
    // The update that follows reports it.
    this.bound.catch(() => {});
  }

  end(): void {
    this.connection.unbind(this.id);
  }

  load(tile: LoadedTile): Promise<void> {
    if (!this.tiles.has(tile.key)) {
      const sending = this.send(tile);
      this.tiles.set(tile.key, sending);
      sending.catch(() => this.forget([tile.key]));
    }
    return this.tiles.get(tile.key)!;
  }

  /** Drops every other tile. */
  async keepOnly(tiles: LoadedTile[]): Promise<void> {
    const kept = new Set(tiles.map((tile) => tile.key));
    const gone = [...this.tiles.keys()].filter((key) => !kept.has(key));
    this.forget(gone);
    await Promise.all([
      this.bound,
      gone.length > 0 && this.connection.handle.api.drop(this.id, gone),
    ]);
  }

  /** The next `load` of these tiles sends them again. */
  forget(keys: number[]): void {
    for (const key of keys) this.tiles.delete(key);
  }

  async setNulls(nulls: NullProperties | undefined): Promise<void> {
    if (nulls === this.nulls) return;
    this.nulls = nulls;
    await this.connection.handle.api.setNulls(this.id, nulls ?? {});
  }

  private async send(tile: LoadedTile): Promise<void> {
    const { key, z, x, y, filterZoom, isRecut, stamp } = tile;
    const data = tile.read();
    await this.connection.handle.api.load(
      this.id,
      transfer(
        { key, z, x, y, filterZoom, isRecut, stamp, data },
        Array.isArray(data) ? [] : [data],
      ),
    );
  }
}
