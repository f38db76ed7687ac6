import type { Value } from '../../../model/types';
import { inSlices } from '../../../data-view/slices';

/** Text that a spreadsheet would run as a formula. Numbers are never text here, so -5 stays -5. */
const FORMULA = /^(\s*[=+\-@＝＋－＠]|[\t\r\n])/;
const BATCH = 500;

/** Drops the last digits of 24.800000000000004, which are the errors of arithmetic. A difference has more of them. */
function withoutNoise(value: number): number {
  if (Number.isInteger(value)) return value;
  const rounded = Number(value.toPrecision(12));
  const isShort = rounded === Number(value.toPrecision(9));
  return isShort ? rounded : Number(value.toPrecision(15));
}

/** Written as the locale's spreadsheets read it: with semicolons where decimals take a comma. */
export async function toCsv<Row>(
  headings: string[],
  rows: readonly Row[],
  cellsOf: (row: Row) => (Value | null | undefined)[],
  locale: string | undefined,
): Promise<Blob> {
  const hasCommas = (1.5).toLocaleString(locale).includes(',');
  const writeCell = (cell: Value | null | undefined): string => {
    if (typeof cell === 'number')
      return String(withoutNoise(cell)).replace('.', hasCommas ? ',' : '.');
    if (typeof cell !== 'string') return String(cell ?? '');
    return `"${FORMULA.test(cell) ? "'" : ''}${cell.replaceAll('"', '""')}"`;
  };
  const writeLine = (cells: ReturnType<typeof cellsOf>): string =>
    `${cells.map(writeCell).join(hasCommas ? ';' : ',')}\r\n`;

  // The byte-order mark tells Excel that this is UTF-8.
  const parts = ['\uFEFF', writeLine(headings)];
  await inSlices(
    rows.length,
    BATCH,
    (start, end) =>
      parts.push(
        rows
          .slice(start, end)
          .map((row) => writeLine(cellsOf(row)))
          .join(''),
      ),
    () => true,
  );
  return new Blob(parts, { type: 'text/csv' });
}

export function save(file: Blob, name: string): void {
  const link = document.createElement('a');
  link.download = name;
  link.href = URL.createObjectURL(file);
  link.click();
  URL.revokeObjectURL(link.href);
}
