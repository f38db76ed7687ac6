import { tidy } from '../header';
import { scanUntil, type Table } from '../table';

/** The Census Bureau writes the parts of a label with these between them. */
const BETWEEN_PARTS = '!!';

function isLabelRow({ columns }: Table, cells: readonly string[]): boolean {
  const key = cells[columns.indexOf('GEO_ID')] ?? '';
  if (/^(id|geography)$/i.test(key)) return true;
  const hasNumber = cells.some((cell) => /^-?[\d.]+$/.test(cell));
  return !hasNumber && cells.some((cell) => /^\w[^!]*!!\w/.test(cell));
}

/** Takes a second header row, as data.census.gov writes one, for the columns' labels. */
export async function withLabelRow(table: Table): Promise<Table> {
  // Parquet and JSON have one header, and the first row of a large one is slow to fetch.
  if (table.unit === 'row' && !table.columns.includes('GEO_ID')) return table;
  let first = { cells: [] as string[], line: 0 };
  await scanUntil(table, (cells, line) => {
    first = { cells, line };
    return true;
  });
  if (!isLabelRow(table, first.cells)) return table;
  return {
    ...table,
    labels: first.cells.map((cell) =>
      tidy(cell)
        .split(BETWEEN_PARTS)
        .map((part) => part.trim().replace(/:$/, ''))
        .filter(Boolean)
        .join(': '),
    ),
    scan: (visit, needed) =>
      table.scan((cells, line) => {
        if (line !== first.line) visit(cells, line);
      }, needed),
  };
}
