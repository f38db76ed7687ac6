import { Writable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { CsvError, parse } from 'csv-parse';
import { LIMITS } from '../limits';
import { InputError, quote, quoteAll, type Notes } from '../messages';
import { CSV_DIALECT, findColumns, findHeader, type Header } from './header';
import type { TextFile } from './text';

type RowVisitor = (cells: string[], line: number) => void;

/** Rows of text under named columns, which can be streamed more than once. */
export interface Table {
  path: string;
  columns: readonly string[];
  delimiter: string;
  /** What messages call a row, before its number. */
  unit: 'line' | 'feature';
  /** Visits each row that is not empty. */
  scan(visit: RowVisitor): Promise<void>;
}

/** `sales.csv, line 7` */
export const placeOf = (table: Table, line: number): string =>
  `${table.path}, ${table.unit} ${line}`;

export function columnIndex(table: Table, name: string): number {
  const [index, ...others] = findColumns(table.columns, name);
  if (index === undefined) {
    throw new InputError(
      `${table.path} has no column ${quote(name)}. Its columns are ${quoteAll(table.columns)}.`,
    );
  }
  if (others.length > 0) {
    throw new InputError(
      `${table.path} has more than one column ${quote(name)}. Rename all but one.`,
    );
  }
  return index;
}

/** Refuses a row whose cells may have shifted, and notes one that ends early. */
export function checkWidth(
  table: Table,
  cells: readonly string[],
  line: number,
  notes: Notes,
): void {
  const width = table.columns.length;
  if (cells.length < width) {
    notes.add(
      `Some rows of ${table.path} are shorter than its header. Their last cells count as missing.`,
    );
  } else if (cells.length > width && !isBlank(cells.slice(width))) {
    throw new InputError(
      `${placeOf(table, line)} has ${cells.length} cells under a header of ${width}. Put quotes around text that holds ${quote(table.delimiter)}.`,
    );
  }
}

const isBlank = (cells: readonly string[]): boolean =>
  cells.every((cell) => cell.trim() === '');

function lineBreaksIn(cells: readonly string[]): number {
  let breaks = 0;
  for (const cell of cells) {
    if (cell.includes('\n')) breaks += cell.split('\n').length - 1;
  }
  return breaks;
}

async function* fromHeader(
  file: TextFile,
  header: Header,
): AsyncIterable<string> {
  let skip = header.offset;
  for await (const chunk of file.read()) {
    // Old DOS programs end a file with Ctrl-Z.
    if (chunk.length > skip) yield chunk.slice(skip).replace('\x1a', '');
    skip = Math.max(0, skip - chunk.length);
  }
}

async function scanCsv(
  file: TextFile,
  header: Header,
  visit: RowVisitor,
): Promise<void> {
  let line = header.line;
  const parser = parse({
    ...CSV_DIALECT,
    delimiter: header.delimiter,
    max_record_size: LIMITS.rowCharacters,
  });
  const rows = new Writable({
    objectMode: true,
    write(cells: string[], _encoding, done): void {
      try {
        if (line > header.line && !isBlank(cells)) visit(cells, line);
      } catch (error) {
        return done(error as Error);
      }
      line += 1 + lineBreaksIn(cells);
      done();
    },
  });
  try {
    await pipeline(fromHeader(file, header), parser, rows);
  } catch (error) {
    if (!(error instanceof CsvError)) throw error;
    throw new InputError(
      `${file.path} has a quote that is never closed, or an endless row, at or after line ${line}. Mend that row.`,
    );
  }
}

/** Opens delimited text whose header has the `wanted` columns. */
export async function openTable(
  file: TextFile,
  wanted: readonly string[],
): Promise<Table> {
  const header = await findHeader(file, wanted);
  return {
    path: file.path,
    columns: header.columns,
    delimiter: header.delimiter,
    unit: 'line',
    scan: (visit) => scanCsv(file, header, visit),
  };
}
