import { LoadError } from '../addon/model/table-protocol';

const MAX_FRAGMENTS = 2_000_000;
const MAX_CELLS = 500_000_000;
const MAX_TABLE_ROWS = 10_000_000;
const MAX_TABLE_CELLS = 100_000_000;

export class LimitError extends Error {}

export interface Size {
  fragments: number;
  cells: number;
}

/** Refuses data before there is memory to hold it. */
export function checkLimits({ fragments, cells }: Size): void {
  const refuse = (count: number, what: string, limit: number): never => {
    throw new LimitError(
      `The loaded tiles hold ${count.toLocaleString('en')} ${what}, and a view takes at most ${limit.toLocaleString('en')}. ` +
        'Give the layer a higher minzoom, or split the data over several sources.',
    );
  };
  if (fragments > MAX_FRAGMENTS) refuse(fragments, 'features', MAX_FRAGMENTS);
  if (cells > MAX_CELLS) refuse(cells, 'values', MAX_CELLS);
}

export const checkTableRows = (count: number): void =>
  checkTable(count, 'rows', MAX_TABLE_ROWS);

export const checkTableCells = (count: number): void =>
  checkTable(count, 'values (keys × KPIs)', MAX_TABLE_CELLS);

function checkTable(count: number, what: string, limit: number): void {
  if (count <= limit) return;
  throw new LoadError(
    `The table has ${count.toLocaleString('en')} ${what}, and a view takes at most ${limit.toLocaleString('en')}. Serve it with \`load\`, or pack it with --layout columns.`,
  );
}
