import {
  ReadError,
  readTable,
  type ReadChoices,
  type ReadOptions,
  type ReadResult,
} from 'ember-vector-data-view/read';
import { expose } from 'ember-vector-data-view/worker';
import type { Geography } from 'dummy/utils/places';

/** The page takes each message in one task, which this many cells keep short. */
const BATCH_CELLS = 10_000;

/** Places that a table may be about. */
interface Candidate {
  geography: Geography;
  keys: object[];
}

type Found = ReadResult & { geography: Geography };

/** The result with its two long lists empty, and then those lists in batches. */
type Part =
  | { found: Found; matched: Set<unknown> }
  | { rows: ReadResult['table']['rows'] }
  | { unmatched: ReadResult['unmatched'] };

/** Joins the file to the first of the candidates for which it has a key. */
async function readAsAny(
  file: Blob,
  [first, ...others]: Candidate[],
  options: ReadOptions,
): Promise<Found> {
  const { geography, keys } = first!;
  try {
    return { ...(await readTable(file, { ...options, keys })), geography };
  } catch (error) {
    const hasNoKey =
      error instanceof ReadError && ['no-key', 'no-match'].includes(error.code);
    if (!hasNoKey || others.length === 0) throw error;
    return readAsAny(file, others, options);
  }
}

function* batchesOf<Row extends object>(rows: Row[]): Generator<Row[]> {
  const size = Math.ceil(BATCH_CELLS / Object.keys(rows[0] ?? {}).length);
  for (let at = 0; at < rows.length; at += size)
    yield rows.slice(at, at + size);
}

const tableReader = expose({
  async *read(
    file: Blob,
    candidates: Candidate[],
    choices: ReadChoices,
  ): AsyncGenerator<Part> {
    const found = await readAsAny(file, candidates, {
      ...choices,
      signal: this.signal,
      onProgress: (share) => this.progress(share),
    });
    const { table } = found;
    const matched = new Set<unknown>();
    for (const row of table.rows) matched.add(row[table.id]);
    yield {
      found: { ...found, table: { ...table, rows: [] }, unmatched: [] },
      matched,
    };
    for (const rows of batchesOf(table.rows)) yield { rows };
    for (const unmatched of batchesOf(found.unmatched)) yield { unmatched };
  },
});

export default tableReader;
export type TableReader = typeof tableReader;
