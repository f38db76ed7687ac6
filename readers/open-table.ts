import { ReadError, quote, quoteAll, type Notes } from './messages';
import { openCsv } from './formats/csv';
import type { InputFile } from './files/file';
import { formatOf, refuseNames } from './files/format';
import { findColumns, MissingColumn, NoTable, pickHeader } from './header';
import { isJson } from './formats/json';
import { openJsonRows } from './formats/json-rows';
import { withLabelRow } from './reshape/label-row';
import type { Table, TableSource } from './table';
import { decodeText } from './files/text';

const TABLE_NAME = /\.(csv|tsv|txt|xlsx|json|ndjson|jsonl|parquet)(\.gz)?$/i;

/** A table whose columns need no searching for. */
function ready(name: string, table: Table): TableSource {
  return {
    name,
    open(wanted) {
      const header = { columns: [...table.columns], line: 0 };
      if (wanted.length > 0) pickHeader(table.path, [header], wanted);
      return Promise.resolve(table);
    },
  };
}

async function sourcesInArchive(
  file: InputFile,
  encoding: string | undefined,
  notes: Notes,
  isNested: boolean,
): Promise<TableSource[]> {
  const { isWorkbook, openZip } = await import('./files/zip');
  const members = await openZip(file);
  if (isWorkbook(members)) {
    const { openWorkbook } = await import('./formats/workbook/workbook');
    return openWorkbook(file, members, notes);
  }
  const tables = members.filter(({ name }) => TABLE_NAME.test(name));
  if (tables.length === 0 || isNested) {
    const names = members.map(({ name }) => name);
    if (!names.some((name) => /\.shp$/i.test(name)))
      refuseNames(file.path, names);
    throw new ReadError(
      'no-table',
      `${file.path} holds no table, only ${quoteAll(names, 8)}. If these are shapes, name them first.`,
    );
  }
  const sourcesIn = async ([member] = tables): Promise<TableSource[]> =>
    sourcesOf(await member!.open(), encoding, notes, true);
  if (tables.length === 1) return sourcesIn();
  return tables.map((member) => ({
    name: member.name,
    open: async (wanted) =>
      choose(file.path, await sourcesIn([member]), wanted, notes, 'sheet'),
  }));
}

/** The tables that a file holds. The library for a format is loaded only here. */
export async function sourcesOf(
  file: InputFile,
  encoding: string | undefined,
  notes: Notes,
  isNested = false,
): Promise<TableSource[]> {
  const { path } = file;
  const format = formatOf(file);
  if (format === 'zip')
    return sourcesInArchive(file, encoding, notes, isNested);
  if (format === 'parquet') {
    const { ParquetFile } = await import('./formats/parquet');
    return [ready('', (await ParquetFile.open(file)).toTable())];
  }
  if (format !== 'text') {
    throw new ReadError(
      'no-table',
      `${path} holds shapes where a table is expected. Name the shapes first, and give them no --lon or --lat.`,
    );
  }
  const text = await decodeText(file, encoding, notes);
  if (isJson(text)) return [ready('', await openJsonRows(text))];
  return [{ name: '', open: (wanted) => openCsv(text, wanted) }];
}

const closeness = (error: NoTable): number =>
  error instanceof MissingColumn
    ? error.columns.length - 1e6 * error.lacking.length
    : -Infinity;

/** The one table that has the `wanted` columns. */
async function choose(
  path: string,
  sources: readonly TableSource[],
  wanted: readonly string[],
  notes: Notes,
  flag: string,
): Promise<Table> {
  const shown = sources.filter(({ isHidden }) => !isHidden);
  if (shown.length <= 1) return (shown[0] ?? sources[0]!).open(wanted);
  const fitting = new Map<string, Table>();
  const faults: NoTable[] = [];
  for (const source of shown) {
    try {
      fitting.set(source.name, await source.open(wanted));
    } catch (error) {
      if (!(error instanceof NoTable)) throw error;
      faults.push(error);
    }
  }
  if (fitting.size > 1) {
    throw new ReadError(
      'several-tables',
      `${path} has those columns in ${quoteAll([...fitting.keys()])}. Name one with --${flag}.`,
    );
  }
  for (const [name, table] of fitting) {
    notes.add(
      'chosen-table',
      `Of ${path}, only ${quote(name)} has those columns, so it was read.`,
    );
    return table;
  }
  throw faults.sort((a, b) => closeness(b) - closeness(a))[0]!;
}

/**
 * Opens a table of any format whose header has the `wanted` columns. `part`
 * names a sheet, or a file in an archive, and says which flag gave that name.
 */
export async function openTable(
  file: InputFile,
  wanted: readonly string[],
  part: { flag: 'sheet' | 'object'; name?: string },
  encoding: string | undefined,
  notes: Notes,
): Promise<Table> {
  const { path } = file;
  let sources = await sourcesOf(file, encoding, notes);
  const names = sources.map(({ name }) => name);
  if (part.name !== undefined && (names[0] || part.flag === 'sheet')) {
    const [index] = findColumns(names, part.name);
    if (index === undefined) {
      throw new ReadError(
        'bad-option',
        names[0]
          ? `${path} has no sheet ${quote(part.name)}. It has ${quoteAll(names)}.`
          : `${path} has no sheets. Leave out --sheet.`,
      );
    }
    sources = [sources[index]!];
  }
  return withLabelRow(await choose(path, sources, wanted, notes, part.flag));
}
