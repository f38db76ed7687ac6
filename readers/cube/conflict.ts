import { flag, ReadError, quote, quoteAll } from '../messages';
import { tidy } from '../header';
import { scanUntil, type Table } from '../table';

/** Two rows give different values for one cell. */
export class Conflict extends Error {
  constructor(
    readonly lines: [earlier: number, later: number],
    readonly shape: number,
    readonly column: number,
  ) {
    super('Two rows differ.');
  }
}

/** Names the column that tells the two rows apart, for which it reads them again whole. */
export async function explainConflict(
  table: Table,
  { lines, column }: Conflict,
  key: string,
  used: readonly number[],
): Promise<ReadError> {
  const rows: string[][] = [];
  await scanUntil(table, (cells, line) => {
    if (lines.includes(line))
      rows.push(table.columns.map((_, i) => tidy(cells[i] ?? '')));
    return rows.length === 2;
  });
  const [earlier = [], later = []] = rows;
  const isAmount = (i: number): boolean =>
    /^-?[\d.,]*$/.test(earlier[i]!) && !/^(19|20)\d\d$/.test(earlier[i]!);
  const differing = [...table.columns.keys()].filter(
    (i) => table.columns[i] && !used.includes(i) && earlier[i] !== later[i],
  );
  const wordy = differing.filter((i) => !isAmount(i));
  const telling = wordy.length > 0 ? wordy : differing;
  const names = telling.map((i) => table.columns[i]!);
  const asEvents =
    'give --aggregate sum, avg, min or max; --count only counts them';
  const mend =
    names.length > 0
      ? `They also differ under ${quoteAll(names, 4)}: give ${flag('levels', [names[0]!])} as well, or ${flag('where', `${names[0]}=${earlier[telling[0]!]}`)} to keep one. If the rows are events, ${asEvents}.`
      : `Remove one or, if the rows are events, ${asEvents}.`;
  return new ReadError(
    'conflict',
    `${table.path}, ${table.unit}s ${lines[0]} and ${lines[1]} have the same key, ${quote(key)}, and the same levels, but differ under ${quote(table.columns[column]!)}. ${mend.replace(/\p{Cc}/gu, ' ')}`,
  );
}
