import { cleanKey } from './keys';
import { scanUntil, type Table } from '../table';

const MOST_CELLS = 1_000_000;

/** The first rows of a table, each as wide as its header and with its cells cleaned. */
export interface Sample {
  table: Table;
  rows: string[][];
  isWhole: boolean;
}

export async function sampleOf(table: Table): Promise<Sample> {
  const { columns } = table;
  const rows: string[][] = [];
  const isCut = await scanUntil(table, (cells) => {
    const count = rows.push(columns.map((_, i) => cleanKey(cells[i] ?? '')));
    return count * columns.length >= MOST_CELLS;
  });
  return { table, rows, isWhole: !isCut };
}

/** How many different combinations these columns have. */
export const distinct = (
  rows: readonly string[][],
  columns: readonly number[],
): number =>
  new Set(rows.map((cells) => columns.map((i) => cells[i]).join('\0'))).size;

/** The columns that a flag can name: those with a name of their own. */
export function namedColumns({ columns }: Table): number[] {
  const counts = new Map<string, number>();
  for (const name of columns) counts.set(name, (counts.get(name) ?? 0) + 1);
  return [...columns.keys()].filter(
    (i) => columns[i] && counts.get(columns[i]) === 1,
  );
}
