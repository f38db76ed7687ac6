import { InputError, quoteAll, Tally, type Notes } from '../messages';
import type { DateOrder } from '../../addon/data-view/shared/dates';
import { NumberReader, type NumberOptions } from '../read/numbers';
import { checkWidth, columnIndex, type Table } from '../read/table';
import type { Layout } from '../tile-set';
import { CubeBuilder, type Cube } from './cube';
import { Join, NO_SHAPE } from './join';
import { layoutOf, type TableLayoutOptions } from './layout';
import { PlainColumn, type Property } from './plain-column';

export interface RowOptions extends TableLayoutOptions, NumberOptions {
  layout: Layout;
  dates?: DateOrder;
  keyColumns: readonly number[];
  keep: readonly string[];
  isText?: (column: number) => boolean;
  onRow?: (rows: number) => void;
}

/** How a table's rows were matched to the shapes. */
export interface Matches {
  rows: number;
  rowsWithoutShape: Tally;
  shapesWithoutRow: Tally;
}

export interface Rows {
  cube?: Cube;
  properties: Property[];
  matches: Matches;
}

/** Streams a table, and sorts its numbers and kept columns by shape. */
export async function readRows(
  table: Table,
  shapeKeys: readonly string[],
  options: RowOptions,
  notes: Notes,
): Promise<Rows> {
  const { keyColumns, keep } = options;
  const keptColumns = keep.map((name) => columnIndex(table, name));
  const tableLayout =
    (options.values ?? options.columns) &&
    layoutOf(table, options, [...keyColumns, ...keptColumns], notes);
  const join = new Join(shapeKeys);
  const numbers = new NumberReader(table, options, notes);

  // A second pass is needed only if late rows change how early ones are read.
  for (;;) {
    const cube =
      tableLayout &&
      new CubeBuilder(table, tableLayout, shapeKeys.length, options.layout);
    const kept = keep.map(
      (name, i) =>
        new PlainColumn(table, name, keptColumns[i]!, shapeKeys.length),
    );
    const matches = {
      rows: 0,
      rowsWithoutShape: new Tally(),
      shapesWithoutRow: new Tally(),
    };
    await table.scan((cells, line) => {
      matches.rows++;
      options.onRow?.(matches.rows);
      const shape = join.match(cells, keyColumns);
      if (shape === NO_SHAPE) {
        matches.rowsWithoutShape.add(keyColumns.map((i) => cells[i]).join('+'));
        return;
      }
      checkWidth(table, cells, line, notes);
      cube?.add(shape, cells, line, numbers);
      for (const column of kept) column.add(shape, cells, line);
    });
    if (join.revise() || numbers.revise()) continue;

    checkAnyMatch(table, matches, shapeKeys);
    join.report(notes);
    shapeKeys.forEach((key, shape) => {
      if (!join.has(shape)) matches.shapesWithoutRow.add(key);
    });
    return {
      matches,
      cube: cube?.finish(options.dates, notes),
      properties: kept.map((each) =>
        each.toProperty(options.isText?.(each.column) ?? false, options, notes),
      ),
    };
  }
}

function checkAnyMatch(
  { path }: Table,
  { rows, rowsWithoutShape }: Matches,
  shapeKeys: readonly string[],
): void {
  if (rows === 0) throw new InputError(`${path} has a header but no rows.`);
  if (rows > rowsWithoutShape.count) return;
  throw new InputError(
    `No row of ${path} matches a shape. Its keys are like ${String(rowsWithoutShape)}, and the shapes' like ${quoteAll(shapeKeys, 5)}. Check --id and --table-id.`,
  );
}
