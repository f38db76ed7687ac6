import type { Catalog } from '../../addon/model/catalog';
import { toError } from '../../addon/model/messages';
import type { SourceSchema } from '../../addon/model/protocol';
import type { TableMessage } from '../../addon/model/table-protocol';
import type { Need } from '../need';
import { Downloads } from './downloads';
import { JoinedSource } from './joined-source';
import type { AskPage } from './page';
import { ColumnFilesTable } from './tables/column-files';
import { ParquetFileTable } from './tables/parquet-file';
import { RowsTable } from './tables/rows';
import { ServerTable } from './tables/server';
import { ValueCache } from './value-cache';
import type { Fetching, ValueTable } from './value-table';

const CACHE_BYTES = 256 * 2 ** 20;
/** A query of many columns holds this share of the cache at a time. */
const BATCH_SHARE = 1 / 4;
const APP_PREFIX = 'table ';

/** The tables that are joined to one source: the app's, and the files that came with the tiles. */
export class JoinedTables {
  /** Changes whenever the app's table does. */
  revision = 0;
  /** The app's table. */
  own?: JoinedSource;
  private readonly files?: JoinedSource;
  private readonly cache: ValueCache;
  private readonly downloads = new Downloads();
  private failure?: Error;

  constructor(
    private readonly schema: SourceSchema,
    private readonly askPage: AskPage,
    cacheBytes = CACHE_BYTES,
  ) {
    const { files, dict } = schema;
    this.cache = new ValueCache(cacheBytes);
    if (files)
      this.files = this.sourceOf(
        new ColumnFilesTable(files, dict, this.fetching('files ')),
      );
  }

  /** The first that has a column wins. */
  get sources(): JoinedSource[] {
    return [this.own ?? [], this.files ?? []].flat();
  }

  /** The cube's names, if a table has one. */
  get cube(): Pick<Catalog, 'dict' | 'dataProperty'> | undefined {
    const dict = this.sources.find(({ values }) => values.dict)?.values.dict;
    return dict ? { dict, dataProperty: this.dataProperty } : undefined;
  }

  /** The table whose rows are all the features, and the property that its keys stand for. */
  get listing(): { source: JoinedSource; id: string } | undefined {
    const { files, uniqueId, promoteId } = this.schema;
    if (this.files && (uniqueId ?? files!.id) === files!.id)
      return { source: this.files, id: files!.id };
    const { own } = this;
    return (
      own?.values.allKeys && {
        source: own,
        id: uniqueId ?? promoteId ?? own.values.id!,
      }
    );
  }

  get properties(): string[] {
    return this.sources.flatMap((source) => source.properties);
  }

  /** A table that cannot be read fails each update, until it is replaced. */
  set(message: TableMessage | null): void {
    this.revision = message?.revision ?? 0;
    this.downloads.abort(APP_PREFIX);
    this.cache.deleteAll(APP_PREFIX);
    this.own = this.failure = undefined;
    try {
      if (message) this.own = this.sourceOf(this.tableOf(message));
    } catch (error) {
      this.failure = toError(error);
    }
  }

  /** Resolves once the tables' names are known. */
  async open(need: Need): Promise<void> {
    if (this.failure) throw this.failure;
    await this.own?.values.open?.(need);
  }

  close(): void {
    this.downloads.abort('');
  }

  private get dataProperty(): string {
    return this.schema.dataProperty ?? 'data';
  }

  private tableOf(message: TableMessage): ValueTable {
    const { revision } = message;
    const fetching = this.fetching(`${APP_PREFIX}${revision} `);
    switch (message.kind) {
      case 'rows':
        return new RowsTable(message);
      case 'parquet':
        return new ParquetFileTable(
          message.url,
          message.id,
          revision,
          fetching,
        );
      case 'server':
        return new ServerTable(message.dict, revision, fetching);
    }
  }

  private sourceOf(values: ValueTable): JoinedSource {
    const { uniqueId, promoteId } = this.schema;
    return new JoinedSource(
      values,
      this.dataProperty,
      uniqueId ?? promoteId ?? values.id,
      this.cache.capacity * BATCH_SHARE,
    );
  }

  private fetching(prefix: string): Fetching {
    const { askPage, cache, downloads } = this;
    return { askPage, cache, downloads, prefix };
  }
}
