import { type Notes } from '../../messages';
import { damaged, type InputFile } from '../../files/file';
import { findHeader, isUnder, type Candidate } from '../../find-header';
import { tidy } from '../../header';
import { withEurostatHeaders } from '../../stacked-header';
import { cellOf } from '../../records';
import {
  isBlank,
  scanUntil,
  type HeaderSearch,
  type RowVisitor,
  type Table,
} from '../../table';
import type { Member } from '../../files/zip';
import { UNCALCULATED, uncalculated } from '../../uncalculated';
import { plain, type NumberFormat } from './number-formats';
import { columnOf, readOutline, type Outline } from './outline';
import { Remarks } from './remarks';
import { RichText } from './rich-text';
import { scanXml, type Attributes } from './xml';

/** What the sheets of a workbook share. */
export interface Shared extends Pick<InputFile, 'timed'> {
  notes: Notes;
  texts: readonly string[];
  /** The raised marks that were taken off those texts. */
  footnotes: ReadonlyMap<number, string>;
  /** The program that wrote it left its formulas for a spreadsheet to work out. */
  awaitsCalculation: boolean;
  /** By a cell's style. */
  formats: readonly NumberFormat[];
}

const ROWS_SEARCHED = 1000;
const MOST_COLUMNS = 16_384;

const outlines = new WeakMap<Member, Outline>();

const isSet = (flag?: string): boolean => flag === '1' || flag === 'true';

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
  const remarks = new Remarks(path);
  let outline: Outline;
  let merged: { column: number; lastRow: number; text: string }[] = [];
  let cells: string[] = [];
  let [line, column] = [0, -1];
  let cell: Attributes = {};
  let value = '';
  let footnote: string | undefined;
  let [hasFormula, isHidden] = [false, false];

  const put = (at: number, text: string): void => {
    while (cells.length < at) cells.push('');
    cells[at] = text;
  };

  const endCell = (): void => {
    if (hasFormula && !value && cell['t'] !== 'str')
      throw uncalculated(`${path}, row ${line}`);
    // Programs that cannot calculate save 0 for every formula.
    const isInDoubt =
      hasFormula && shared.awaitsCalculation && Number(value) === 0;
    if (isInDoubt && !outline.hasResults) return put(column, UNCALCULATED);
    if (!value) return;
    const text = textOf(cell, value, shared);
    if (text === undefined) throw unreadable();
    if (isInDoubt) remarks.add('zero-formulas', line);
    if (cell['t'] === 's') footnote = shared.footnotes.get(Number(value));
    if (footnote) remarks.add('raised-marks', line, footnote);
    put(column, text);
  };

  const unreadable = (): Error =>
    damaged(path, 'workbook', `a cell of row ${line} cannot be read`);

  const endRow = (): void => {
    if (isBlank(cells)) return;
    if (merged.length > 0)
      merged = merged.filter(({ lastRow }) => lastRow >= line);
    for (const { column: at, text } of merged) {
      if (cells[at]) continue;
      put(at, text);
      if (Number.isFinite(Number(text)))
        remarks.add('merged-numbers', line, text);
    }
    for (const merge of outline.merges.get(line) ?? []) {
      const text = cells[merge.column];
      if (text) merged.push({ ...merge, text });
    }
    if (isHidden) remarks.add('hidden-rows', line);
    visit(cells, line);
  };

  return shared.timed(path, async () => {
    outline =
      outlines.get(member) ??
      (await readOutline(path, member, shared.awaitsCalculation));
    outlines.set(member, outline);
    await scanXml(path, member, {
      open(name, attributes) {
        const reference = attributes['r'];
        if (name === 'row') {
          [cells, column] = [[], -1];
          line = reference ? Number(reference) : line + 1;
          isHidden = isSet(attributes['hidden']);
        } else if (name === 'c') {
          cell = attributes;
          value = '';
          hasFormula = false;
          footnote = undefined;
          column = reference ? columnOf(reference) : column + 1;
          if (!(column >= 0 && column < MOST_COLUMNS)) throw unreadable();
        } else if (name === 'f') hasFormula = true;
        else if (name !== 'v') inline.open(name, attributes);
      },
      close(name, text) {
        if (name === 'v') value = text;
        else if (name === 'c') endCell();
        else if (name === 'row') endRow();
        else if (name === 'is') ({ text: value, footnote } = inline.take());
        else inline.close(name, text);
      },
    });
    remarks.report(shared.notes);
  });
}

/** Opens a sheet under the header that fits the search. */
export async function openSheet(
  path: string,
  member: Member,
  shared: Shared,
  search: HeaderSearch,
): Promise<Table> {
  const scan = (visit: RowVisitor): Promise<void> =>
    scanRows(path, member, shared, visit);
  const rows: Candidate[] = [];
  await scanUntil(
    { scan },
    (cells, line) =>
      rows.push({ columns: cells.map(tidy), line }) >= ROWS_SEARCHED,
  );
  const header = findHeader(path, withEurostatHeaders(rows), search);
  const { columns } = header;
  return {
    path,
    columns,
    header: header.rows,
    unit: 'row',
    scan: (visit) =>
      scan((cells, line) => {
        // A cell beside the table is a remark: in a sheet, nothing can have shifted.
        const row = columns.map((_, i) => cells[i] ?? '');
        if (isUnder(header, line) && !isBlank(row)) visit(row, line);
      }),
  };
}
