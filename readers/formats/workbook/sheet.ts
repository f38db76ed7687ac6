import { ReadError, type Notes } from '../../messages';
import { damaged, type InputFile } from '../../files/file';
import { pickHeader, tidy, type Candidate } from '../../header';
import { cellOf } from '../../records';
import { isBlank, scanUntil, type RowVisitor, type Table } from '../../table';
import type { Member } from '../../files/zip';
import { plain, type NumberFormat } from './number-formats';
import { RichText, scanXml, type Attributes } from './xml';

/** What the sheets of a workbook share. */
export interface Shared extends Pick<InputFile, 'timed'> {
  notes: Notes;
  texts: readonly string[];
  /** By a cell's style. */
  formats: readonly NumberFormat[];
}

const ROWS_SEARCHED = 1000;
const MOST_COLUMNS = 16_384;

/** `C7` is in column 2. */
function columnOf(reference: string): number {
  let column = 0;
  for (let i = 0; reference.charCodeAt(i) >= 65; i++) {
    column = column * 26 + reference.charCodeAt(i) - 64;
  }
  return column - 1;
}

function textOf(
  { t: type, s: style }: Attributes,
  value: string,
  { texts, formats }: Shared,
): string | undefined {
  switch (type) {
    case 's':
      return texts[Number(value)];
    case 'b':
      return value === '1' ? 'TRUE' : 'FALSE';
    case 'd':
      return value.replace(/T00:00:00[.0]*Z?$/, '');
    case 'e':
    case 'str':
    case 'inlineStr':
      return cellOf(value);
  }
  const number = Number(value);
  if (!Number.isFinite(number)) return undefined;
  return (formats[Number(style ?? 0)] ?? plain)(number);
}

function scanRows(
  path: string,
  member: Member,
  shared: Shared,
  visit: RowVisitor,
): Promise<void> {
  const inline = new RichText();
  let cells: string[] = [];
  let [line, column] = [0, -1];
  let cell: Attributes = {};
  let value = '';
  let hasFormula = false;

  const endCell = (): void => {
    if (hasFormula && !value && cell['t'] !== 'str') {
      throw new ReadError(
        'uncalculated',
        `${path}, row ${line}: a formula has no saved result. Open the workbook in a spreadsheet program, and save it again.`,
      );
    }
    if (!value) return;
    const text = textOf(cell, value, shared);
    if (text === undefined || !(column >= 0 && column < MOST_COLUMNS)) {
      throw damaged(path, 'workbook', `a cell of row ${line} cannot be read`);
    }
    while (cells.length < column) cells.push('');
    cells[column] = text;
  };

  return shared.timed(path, () =>
    scanXml(path, member, {
      open(name, attributes) {
        const reference = attributes['r'];
        if (name === 'row') {
          [cells, column] = [[], -1];
          line = reference ? Number(reference) : line + 1;
        } else if (name === 'c') {
          [cell, value, hasFormula] = [attributes, '', false];
          column = reference ? columnOf(reference) : column + 1;
        } else if (name === 'f') hasFormula = true;
        else inline.open(name);
      },
      close(name, text) {
        if (name === 'v') value = text;
        else if (name === 'is') value = inline.take();
        else if (name === 'c') endCell();
        else if (name !== 'row') inline.close(name, text);
        else if (!isBlank(cells)) visit(cells, line);
      },
    }),
  );
}

/** Eurostat names the key's columns in a row of their own, under the periods. */
function withStackedHeaders(rows: Candidate[]): Candidate[] {
  return rows.flatMap((row, i) => {
    const next = rows[i + 1];
    if (row.columns[0] !== 'TIME' || !next?.columns[0]?.startsWith('GEO (')) {
      return [row];
    }
    const columns = row.columns.map((name, j) => next.columns[j] || name);
    return [{ columns, line: next.line }, row];
  });
}

/** Opens a sheet whose header has the `wanted` columns. */
export async function openSheet(
  path: string,
  member: Member,
  shared: Shared,
  wanted: readonly string[],
): Promise<Table> {
  const scan = (visit: RowVisitor): Promise<void> =>
    scanRows(path, member, shared, visit);
  const rows: Candidate[] = [];
  await scanUntil(
    { scan },
    (cells, line) =>
      rows.push({ columns: cells.map(tidy), line }) >= ROWS_SEARCHED,
  );
  const header = pickHeader(path, withStackedHeaders(rows), wanted);
  const { columns } = header;
  return {
    path,
    columns,
    unit: 'row',
    scan: (visit) =>
      scan((cells, line) => {
        // A cell beside the table is a remark: in a sheet, nothing can have shifted.
        const row = columns.map((_, i) => cells[i] ?? '');
        if (line > header.line && !isBlank(row)) visit(row, line);
      }),
  };
}
