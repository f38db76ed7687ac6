import { transfer } from '../../workers/transfer';
import type { WorkerHandle } from '../../workers/types';
import type { LoadedTile } from '../map/tiles';
import type {
  DataWorkerApi,
  NullProperties,
  SourceSchema,
} from '../../model/protocol';
import type { CheckedTable } from '../values/table';

/** What one worker has been given of one source. Each method sends at once, and rejects if that did not arrive. */
export class WorkerSession {
  private readonly opened: Promise<void>;
  private readonly tiles = new Map<number, Promise<void>>();
  private nulls?: NullProperties;
  private table?: { revision: number; sent: Promise<void> };

  constructor(
    readonly handle: WorkerHandle<DataWorkerApi>,
    readonly schema: SourceSchema,
  ) {
    this.opened = handle.api.open(schema);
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
      this.opened,
      gone.length > 0 && this.handle.api.drop(gone),
    ]);
  }

  /** The next `load` of these tiles sends them again. */
  forget(keys: number[]): void {
    for (const key of keys) this.tiles.delete(key);
  }

  async setNulls(nulls: NullProperties | undefined): Promise<void> {
    if (nulls === this.nulls) return;
    this.nulls = nulls;
    await this.handle.api.setNulls(nulls ?? {});
  }

  /** Rejects, each time, for a table that cannot be read. */
  setTable(table: CheckedTable | null): Promise<void> | undefined {
    const revision = table?.revision ?? 0;
    if (revision !== (this.table?.revision ?? 0))
      this.table = { revision, sent: this.sendTable(table) };
    return this.table?.sent;
  }

  private async sendTable(table: CheckedTable | null): Promise<void> {
    const { uniqueId, promoteId } = this.schema;
    const message = await table?.toMessage(uniqueId ?? promoteId ?? 'id');
    await this.handle.api.setTable(message ?? null);
  }

  private async send(tile: LoadedTile): Promise<void> {
    const { key, z, x, y, filterZoom, isRecut } = tile;
    const data = tile.read();
    await this.handle.api.load(
      transfer(
        { key, z, x, y, filterZoom, isRecut, data },
        Array.isArray(data) ? [] : [data],
      ),
    );
  }
}
