import type { Value } from 'ember-vector-data-view/core';

type Cell = Value | null | undefined;

/** Text that a spreadsheet would run as a formula. Numbers are never text here, so -5 stays -5. */
const FORMULA = /^(\s*[=+\-@]|[\t\r\n])/;

function writeCell(cell: Cell): string {
  if (typeof cell !== 'string') return String(cell ?? '');
  const text = FORMULA.test(cell) ? `'${cell}` : cell;
  return `"${text.replaceAll('"', '""')}"`;
}

export function toCsv(rows: Cell[][]): string {
  return rows.map((row) => `${row.map(writeCell).join()}\r\n`).join('');
}

export function downloadCsv(fileName: string, rows: Cell[][]): void {
  // The byte-order mark tells Excel that this is UTF-8.
  const file = new Blob(['\uFEFF', toCsv(rows)], { type: 'text/csv' });
  const link = document.createElement('a');
  link.download = fileName;
  link.href = URL.createObjectURL(file);
  link.click();
  URL.revokeObjectURL(link.href);
}
