import { hasColumn, NoTable } from '../header';
import { sampleOf, type Sample } from '../join/sample';
import { searchFor, sourceNamed } from '../open-table';
import { hasCube, type TableOptions } from '../options';
import { withLabelRow } from '../reshape/label-row';
import { transposed } from '../reshape/transpose';
import { filtered } from '../reshape/where';
import type { TableSource } from '../table';

/** One way to read a file. */
export interface Candidate extends Sample {
  /** The layer or sheet, where the file has several. */
  part?: string;
  source?: TableSource;
  coordinates?: [lon: number, lat: number];
  isTransposed?: boolean;
  /** Whether its header stands again among its rows, as where blocks lie one under another. */
  hasBlocks?: boolean;
}

const MOST_TRANSPOSED_ROWS = 2000;

/** Each sheet of a table, or the one that is named. */
export async function tablesIn(
  path: string,
  sources: readonly TableSource[],
  given: TableOptions,
): Promise<Candidate[]> {
  const { sheet, header, tableId = '#1', where = [] } = given;
  const search = hasCube(given)
    ? searchFor(tableId, given)
    : { wanted: [], header };
  const found = [];
  let fault = new NoTable(
    `${path} has only hidden sheets. Name one with --sheet.`,
  );
  for (const source of sheet
    ? [sourceNamed(path, sources, sheet)]
    : sources.filter(({ isHidden }) => !isHidden)) {
    try {
      const table = await withLabelRow(await source.open(search));
      const own = where.filter(({ column }) => hasColumn(table, column));
      const sample = await sampleOf(filtered(table, own));
      const part = sources.length > 1 ? source.name : undefined;
      if (sample.rows.length === 0)
        throw new NoTable(
          `${sample.table.path} has a header but no rows.`,
          'no-rows',
        );
      const hasBlocks = sample.rows.some((cells) =>
        cells.every((cell, i) => cell === table.columns[i]),
      );
      found.push({ ...sample, part, source, hasBlocks });
    } catch (error) {
      if (!(error instanceof NoTable)) throw error;
      fault = error;
    }
  }
  if (found.length > 0) return found;
  throw fault;
}

/** The same tables with their places across the header. */
export async function transposes(
  tables: readonly Candidate[],
  isAsked: boolean,
): Promise<Candidate[]> {
  const found = [];
  for (const each of tables) {
    if (!isAsked && !(each.isWhole && each.rows.length <= MOST_TRANSPOSED_ROWS))
      continue;
    const sample = await sampleOf(await transposed(each.table));
    found.push({ ...each, ...sample, isTransposed: true });
  }
  return found;
}
