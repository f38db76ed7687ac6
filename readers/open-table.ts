import { ReadError, quote, quoteAll, type Notes } from './messages';
import { openCsv } from './formats/csv';
import type { InputFile } from './files/file';
import { formatOf, refuseNames } from './files/format';
import { checkColumns, refuseHeader } from './find-header';
import { findColumns, MissingColumn, NoTable } from './header';
import { isJson } from './formats/json';
import { openJsonRows } from './formats/json-rows';
import { withLabelRow } from './reshape/label-row';
import type { HeaderSearch, Table, TableSource } from './table';
import type { TableOptions } from './options';
import { transposed } from './reshape/transpose';
import { decodeText } from './files/text';

const TABLE_NAME = /\.(csv|tsv|txt|xlsx|json|ndjson|jsonl|parquet)(\.gz)?$/i;

interface Opening {
  encoding?: string;
  /** Whether the properties of shapes count as a table. */
  takesShapes?: boolean;
}

/** A sheet, or a file in an archive, and the flag that names it. */
interface Part {
  flag: 'sheet' | 'object';
  name?: string;
}

/** A table whose columns need no searching for. */
function ready(name: string, table: Table): TableSource {
  return {
    name,
    open(search) {
      refuseHeader(table.path, search);
      checkColumns(table.path, table.columns, search.wanted);
      return Promise.resolve(table);
    },
  };
}

async function sourcesInArchive(
  file: InputFile,
  opening: Opening,
  notes: Notes,
  isNested: boolean,
): Promise<TableSource[]> {
  const { isWorkbook, openZip } = await import('./files/zip');
  const members = await openZip(file);
  if (isWorkbook(members)) {
    const { openWorkbook } = await import('./formats/workbook/workbook');
    return openWorkbook(file, members, notes);
  }
  if (opening.takesShapes && members.some(({ name }) => /\.dbf$/i.test(name))) {
    const { dbfTables } = await import('./formats/dbf-tables');
    const found = await dbfTables(members, opening.encoding, notes);
    return found.map(({ name, table }) => ready(name, table));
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
    sourcesOf(await member!.open(), opening, notes, true);
  if (tables.length === 1) return sourcesIn();
  return tables.map((member) => ({
    name: member.name,
    open: async (search) =>
      choose(file.path, await sourcesIn([member]), search, notes, 'sheet'),
  }));
}

/** The tables that a file holds. The library for a format is loaded only here. */
export async function sourcesOf(
  file: InputFile,
  opening: Opening,
  notes: Notes,
  isNested = false,
): Promise<TableSource[]> {
  const { path } = file;
  const format = formatOf(file);
  if (format === 'zip') return sourcesInArchive(file, opening, notes, isNested);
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
  const text = await decodeText(file, opening.encoding, notes);
  if (isJson(text))
    return [ready('', await openJsonRows(text, opening.takesShapes))];
  return [{ name: '', open: (search) => openCsv(text, search) }];
}

const closeness = (error: NoTable): number =>
  error instanceof MissingColumn
    ? error.columns.length - 1e6 * error.lacking.length
    : -Infinity;

/** The one table that has the wanted columns. */
async function choose(
  path: string,
  sources: readonly TableSource[],
  search: HeaderSearch,
  notes: Notes,
  flag: string,
): Promise<Table> {
  const shown = sources.filter(({ isHidden }) => !isHidden);
  if (shown.length <= 1) return (shown[0] ?? sources[0]!).open(search);
  const fitting = new Map<string, Table>();
  const faults: NoTable[] = [];
  for (const source of shown) {
    try {
      fitting.set(source.name, await source.open(search));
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

/** Throws, with the names that there are, if none has this one. */
export function sourceNamed(
  path: string,
  sources: readonly TableSource[],
  name: string,
): TableSource {
  const names = sources.map((source) => source.name);
  const [index] = findColumns(names, name);
  if (index !== undefined) return sources[index]!;
  throw new ReadError(
    'bad-option',
    names[0]
      ? `${path} has no sheet ${quote(name)}. It has ${quoteAll(names)}.`
      : `${path} has no sheets. Leave out --sheet.`,
  );
}

/** Opens the one of a file's tables that is named, or that has the wanted columns. */
export async function openTable(
  path: string,
  sources: readonly TableSource[],
  search: HeaderSearch,
  part: Part,
  notes: Notes,
): Promise<Table> {
  if (part.name !== undefined && (sources[0]?.name || part.flag === 'sheet'))
    sources = [sourceNamed(path, sources, part.name)];
  return withLabelRow(await choose(path, sources, search, notes, part.flag));
}

/** What the header must have for these options. */
export function searchFor(
  key: string,
  { levels = [], values = [], columns, header, transpose }: TableOptions,
): HeaderSearch {
  return transpose
    ? { wanted: [key], header }
    : { wanted: [key, ...levels, ...values], columns, header };
}

/** Opens the table that has this key and what the options name, with a row for each key. */
export async function openKeyed(
  path: string,
  sources: readonly TableSource[],
  key: string,
  options: TableOptions,
  notes: Notes,
): Promise<Table> {
  const search = searchFor(key, options);
  const part = { flag: 'sheet', name: options.sheet } as const;
  const table = await openTable(path, sources, search, part, notes);
  return options.transpose ? transposed(table) : table;
}
