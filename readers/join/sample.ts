import { namesOf } from '../header';
import { cleanKey } from './keys';
import { scanUntil, type Table } from '../table';

const MOST_CELLS = 1_000_000;

/** The first rows of a table, each as wide as its header and with its cells cleaned. */
export interface Sample {
  table: Table;
  /** What a flag can call each column. */
  names: string[];
  rows: string[][];
  isWhole: boolean;
}

export const sampleLength = ({ columns }: Table): number =>
  Math.ceil(MOST_CELLS / columns.length);

export async function sampleOf(table: Table): Promise<Sample> {
  const { columns } = table;
  const rows: string[][] = [];
  const isCut = await scanUntil(table, (cells) => {
    const count = rows.push(columns.map((_, i) => cleanKey(cells[i] ?? '')));
    return count >= sampleLength(table);
  });
  return { table, names: namesOf(columns), rows, isWhole: !isCut };
}

/** How many different combinations these columns have. */
export function distinct(
  rows: readonly string[][],
  columns: readonly number[],
): number {
  const [only] = columns;
  const combinations = rows.map((cells) =>
    columns.length === 1
      ? cells[only!]
      : columns.map((i) => cells[i]).join('\0'),
  );
  return new Set(combinations).size;
}

/** The columns that have a name, or hold something. */
export const usedColumns = ({ table, rows }: Sample): number[] =>
  [...table.columns.keys()].filter(
    (i) => table.columns[i] || rows.some((cells) => cells[i]),
  );
