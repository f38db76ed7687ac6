import { readDictionary } from '../../model/dictionary';
import { isRecord, must } from '../../model/messages';
import type { TableMessage } from '../../model/table-protocol';
import type {
  Dictionary,
  ParquetTable,
  RowsTable,
  ServerTable,
  Table,
} from '../../model/types';
import { isText } from '../../model/checks';
import { Rows } from './rows';

export const DEFAULT_TIMEOUT = 30_000;

/** An app's table, checked. Reading the same table again gives another revision. */
export interface CheckedTable {
  revision: number;
  dict: Dictionary | null;
  timeout: number;
  load?: ServerTable['load'];
  /** What the worker is given. `uniqueId` names the key unless the table does. */
  toMessage(uniqueId: string): TableMessage | Promise<TableMessage>;
}

let lastRevision = 0;

export function checkTable(table: Table): CheckedTable {
  const forms = ['rows', 'url', 'load'].filter(
    (key) => isRecord(table) && table[key as keyof Table] !== undefined,
  );
  must(
    forms.length === 1,
    'A table',
    'an object with one of `rows`, `url` and `load`',
    isRecord(table) ? Object.keys(table) : typeof table,
  );
  const { id, timeout = DEFAULT_TIMEOUT } = table as ParquetTable;
  must(id === undefined || isText(id), "A table's id", "a column's name", id);
  must(
    typeof timeout === 'number' && timeout > 0,
    "A table's timeout",
    'a number of milliseconds',
    timeout,
  );
  const revision = ++lastRevision;
  const common = { revision, timeout, dict: null };

  if (forms[0] === 'rows') {
    const rows = new Rows(table as RowsTable);
    return {
      ...common,
      dict: rows.dict,
      toMessage: async (uniqueId) => ({
        revision,
        ...(await rows.toColumns(id ?? uniqueId)),
      }),
    };
  }
  if (forms[0] === 'url') {
    const { url: given } = table as ParquetTable;
    must(
      isText(given) || given instanceof URL,
      "A table's url",
      'a URL',
      given,
    );
    const url = String(given);
    return {
      ...common,
      toMessage: (uniqueId) => ({
        revision,
        kind: 'parquet',
        url: new URL(url, document.baseURI).href,
        id: id ?? uniqueId,
      }),
    };
  }
  const server = table as ServerTable;
  must(
    typeof server.load === 'function',
    "A table's load",
    'a function',
    typeof server.load,
  );
  const dict = readDictionary(server.dict);
  return {
    ...common,
    dict,
    load: (request) => server.load(request),
    toMessage: () => ({ revision, kind: 'server', dict, id }),
  };
}
