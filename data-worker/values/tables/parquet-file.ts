import type {
  StoredName,
  PropertyName,
} from '../../../addon/model/column-name';
import { unknownName } from '../../../addon/model/messages';
import {
  LoadError,
  type TableColumn,
} from '../../../addon/model/table-protocol';
import type { FeatureId } from '../../../addon/model/types';
import { checkTableRows } from '../../limits';
import type { Need } from '../../need';
import type { Join } from '../join';
import { Keys } from '../keys';
import { Parquet } from '../parquet';
import { RemoteFile } from '../remote-file';
import { bytesOf } from '../value-cache';
import type { Fetching, ValueTable } from '../value-table';

/** An app's Parquet file, with a row for each feature. A column is fetched when it is first read. */
export class ParquetFileTable implements ValueTable {
  readonly dict = null;
  private opened?: { file: RemoteFile; parquet: Parquet };
  private keyed?: { keys: Keys; placeOfRow: Int32Array };

  constructor(
    private readonly url: string,
    readonly id: string,
    private readonly revision: number,
    private readonly fetching: Fetching,
  ) {}

  get properties(): string[] {
    return this.opened?.parquet.names ?? [];
  }

  get keys(): FeatureId[] | undefined {
    return this.keyed?.keys.ids;
  }

  get chunkBytes(): number {
    return this.opened!.parquet.length * Float64Array.BYTES_PER_ELEMENT;
  }

  async open(need: Need): Promise<void> {
    if (this.opened) return;
    const { url, id, revision: table } = this;
    const { askPage, downloads, prefix } = this.fetching;
    await downloads.share(`${prefix}footer`, need, async (signal) => {
      const file = await RemoteFile.open(askPage, { url, table }, signal);
      const parquet = await Parquet.open(url, file.reader(signal));
      if (!parquet.names.includes(id))
        throw new LoadError(
          `The table's id must be a column of ${url}. ${unknownName('column', id, parquet.names).message}`,
        );
      checkTableRows(parquet.length);
      this.opened = { file, parquet };
    });
  }

  async allKeys(need: Need): Promise<FeatureId[]> {
    await this.loadKeys(undefined, need);
    return this.keys!;
  }

  join(ids: readonly (FeatureId | null)[]): Join {
    return this.keyed!.keys.join(ids);
  }

  likelyBlocks(): number[] {
    return [0];
  }

  async load(
    names: readonly PropertyName[],
    parts: readonly unknown[],
    need: Need,
  ): Promise<void> {
    if (parts.length === 0) return;
    const { cache, downloads } = this.fetching;
    await Promise.all([
      this.loadKeys(undefined, need),
      ...names.flatMap(({ name }) => {
        const key = this.keyOf(name);
        if (cache.pin(key, need)) return [];
        return downloads.share(key, need, async (signal) => {
          const column = await this.read(name, signal);
          cache.set(key, { column }, bytesOf(column));
        });
      }),
    ]);
    // A column may arrive before the keys, so it is put in their order here.
    for (const { name } of names) {
      const held = cache.get<Held>(this.keyOf(name))!;
      const { keys, placeOfRow } = this.keyed!;
      if (!held.isByKey)
        held.column = keys.collapse(name, held.column, placeOfRow);
      held.isByKey = true;
    }
  }

  chunk(name: StoredName): TableColumn {
    const key = this.keyOf((name as PropertyName).name);
    return this.fetching.cache.get<Held>(key)!.column;
  }

  private keyOf(name: string): string {
    return `${this.fetching.prefix}.${name}`;
  }

  async loadKeys(_: unknown, need: Need): Promise<void> {
    if (this.keyed) return;
    const { downloads, prefix } = this.fetching;
    await downloads.share(`${prefix}keys`, need, async (signal) => {
      const column = await this.read(this.id, signal);
      const keys = new Keys(column.length);
      const placeOfRow = new Int32Array(column.length);
      for (let row = 0; row < column.length; row++)
        placeOfRow[row] = keys.add(column[row]);
      this.keyed ??= { keys, placeOfRow };
    });
  }

  private read(name: string, signal: AbortSignal): Promise<TableColumn> {
    const { file, parquet } = this.opened!;
    return parquet.read(file.reader(signal), name);
  }
}

interface Held {
  column: TableColumn;
  isByKey?: boolean;
}
