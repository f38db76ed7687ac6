import { LIMITS } from '../limits';
import { counted, ReadError } from '../messages';
import { tidy } from '../header';
import { isBlank, type Table } from '../table';

/** Swaps rows and columns, for a table whose places run across its header. */
export async function transposed(table: Table): Promise<Table> {
  const rows = [table.columns];
  await table.scan((cells) => {
    if (rows.push(cells) * table.columns.length <= LIMITS.transposedCells)
      return;
    throw new ReadError(
      'too-large',
      `${table.path} has more than the ${counted(LIMITS.transposedCells, 'cell')} that --transpose takes. Save it with a row for each place.`,
    );
  });
  const column = (index: number): string[] =>
    rows.map((row) => row[index] ?? '');
  return {
    path: table.path,
    columns: column(0).map(tidy),
    header: table.header,
    delimiter: table.delimiter,
    unit: 'column',
    scan(visit) {
      for (let index = 1; index < table.columns.length; index++) {
        const cells = column(index);
        if (!isBlank(cells)) visit(cells, index + 1);
      }
      return Promise.resolve();
    },
  };
}
