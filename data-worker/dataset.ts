import { toError } from '../addon/model/messages';
import type { SourceSchema, ValueFiles } from '../addon/model/protocol';
import type { TableMessage } from '../addon/model/table-protocol';
import type { Dictionary } from '../addon/model/types';
import { Columns } from './columns/columns';
import { listedIds } from './columns/sources/listed-ids';
import { Memo } from './memo';
import type { Need } from './need';
import { ListedRows } from './rows/listed-rows';
import { Scope } from './selection/scope';
import { Downloads } from './values/downloads';
import { JoinedTables, type JoinSchema } from './values/joined-tables';
import type { AskPage } from './values/page';
import { ColumnFilesTable } from './values/tables/column-files';
import { ParquetFileTable } from './values/tables/parquet-file';
import { RowsTable } from './values/tables/rows';
import { ServerTable } from './values/tables/server';
import { ValueCache } from './values/value-cache';
import type { Fetching, ValueTable } from './values/value-table';

const CACHE_BYTES = 256 * 2 ** 20;
/** How many sources of different kinds keep their joins. */
const KEPT_JOINS = 16;
const APP_PREFIX = 'table ';

/** What all bindings share: the values that are kept apart from the tiles, what has been fetched of them, and the rows that they list. */
export class Dataset {
  private readonly cache: ValueCache;
  private readonly downloads = new Downloads();
  private readonly listed = new WeakMap<JoinedTables, Scope>();
  private joins = new Memo(KEPT_JOINS);
  private own: { revision: number; table?: ValueTable } | Error = {
    revision: 0,
  };

  constructor(
    private readonly askPage: AskPage,
    cacheBytes = CACHE_BYTES,
  ) {
    this.cache = new ValueCache(cacheBytes);
  }

  /** Replaces the app's table. One that cannot be read fails each update, until it is replaced in turn. */
  setTable(message: TableMessage | null): void {
    this.downloads.abort(APP_PREFIX);
    this.cache.deleteAll(APP_PREFIX);
    this.joins = new Memo(KEPT_JOINS);
    try {
      const table = message ? this.tableOf(message) : undefined;
      this.own = { revision: message?.revision ?? 0, table };
    } catch (error) {
      this.own = toError(error);
    }
  }

  /** The tables as one source's features join them, once their names are known. Sources that join alike get the same. */
  async tablesFor(schema: SourceSchema, need: Need): Promise<JoinedTables> {
    const { own } = this;
    if (own instanceof Error) throw own;
    const { files, dict, uniqueId, promoteId, dataProperty } = schema;
    const tables = this.joins.get(this.join, own, files, dict, {
      uniqueId,
      promoteId,
      dataProperty,
    });
    await own.table?.open?.(need);
    return tables;
  }

  /** Every row that these tables list. They must have a `listing`. */
  async everyRow(tables: JoinedTables, need: Need): Promise<Scope> {
    const { source, id } = tables.listing!;
    if (this.listed.has(tables)) return this.listed.get(tables)!;
    const keys = await source.values.allKeys!(need);
    // An update and its queries may all have waited here.
    if (!this.listed.has(tables)) {
      const rows = new ListedRows(keys, id);
      const columns = new Columns(rows, [...tables.sources, listedIds]);
      const all = new Uint8Array(rows.length).fill(1);
      this.listed.set(tables, new Scope(columns, all));
    }
    return this.listed.get(tables)!;
  }

  close(): void {
    this.downloads.abort('');
  }

  private readonly join = (
    { revision, table }: { revision: number; table?: ValueTable },
    files: ValueFiles | undefined,
    dict: Dictionary | null,
    schema: JoinSchema,
  ): JoinedTables => {
    const fetching = this.fetching(`files ${files?.release} ${files?.url} `);
    return new JoinedTables(
      { revision, own: table, cacheBytes: this.cache.capacity },
      files && new ColumnFilesTable(files, dict, fetching),
      schema,
    );
  };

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
        return new ServerTable(message.dict, revision, fetching, message.id);
    }
  }

  private fetching(prefix: string): Fetching {
    const { askPage, cache, downloads } = this;
    return { askPage, cache, downloads, prefix };
  }
}
