import { titleOf } from '../header';
import { NO_SHAPE } from '../join/join';
import { Matches } from '../join/matches';
import type { Notes } from '../messages';
import type { NumberOptions } from '../numbers/reader';
import { ValueReader } from '../numbers/values';
import { checkWidth, columnIndex, type Table } from '../table';
import { Conflict, explainConflict } from './conflict';
import { CubeBuilder, type Cube, type CubeOptions } from './cube';
import {
  checkUnnamed,
  layoutOf,
  unnamedAmong,
  type TableLayoutOptions,
} from './layout';
import { PlainColumn, type Property } from './plain-column';

/** Finds the shape of each row. */
export interface Matcher {
  keyColumns: readonly number[];
  match(cells: readonly string[], line: number): number;
  /** If this returns true, the rows must be matched again. */
  revise?(): boolean;
}

export interface RowOptions
  extends TableLayoutOptions, NumberOptions, CubeOptions {
  keep: readonly string[];
  isText?: (column: number) => boolean;
  onRow?: (rows: number) => void;
  /** Whether to list every row that finds no shape. */
  listsUnmatched?: boolean;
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
  matcher: Matcher,
  options: RowOptions,
  notes: Notes,
): Promise<Rows> {
  const { keep } = options;
  const { keyColumns } = matcher;
  const keptColumns = keep.map((name) => columnIndex(table, name));
  const tableLayout =
    (options.values ?? options.columns ?? options.count) === undefined
      ? undefined
      : layoutOf(table, options, [...keyColumns, ...keptColumns], notes);
  const { measures = [], rowLevels = [] } = tableLayout ?? {};
  const unnamed = options.columns ? unnamedAmong(table, measures) : [];
  const used = [
    ...keyColumns,
    ...keptColumns,
    ...unnamed,
    ...[...rowLevels, ...measures].map(({ column }) => column),
  ];
  const weighed = options.count ? undefined : measures[0]?.column;
  const reader = new ValueReader(table, options, notes);

  // A second pass is needed only if late rows change how early ones are read.
  for (;;) {
    const cube =
      tableLayout &&
      new CubeBuilder(table, tableLayout, shapeKeys.length, options);
    const kept = keep.map(
      (name, i) =>
        new PlainColumn(
          table,
          titleOf(table.columns, name),
          keptColumns[i]!,
          shapeKeys.length,
        ),
    );
    const matches = new Matches(table, keyColumns, weighed, options);
    const visit = (cells: string[], line: number): void => {
      const shape = matcher.match(cells, line);
      matches.add(cells, line, shape !== NO_SHAPE);
      options.onRow?.(matches.rows);
      if (shape === NO_SHAPE) return;
      checkWidth(table, cells, line, notes);
      for (const column of unnamed) checkUnnamed(table, cells, column, line);
      cube?.add(shape, cells, line, reader);
      for (const column of kept) column.add(shape, cells, line);
    };
    try {
      await table.scan(visit, used.length > 0 ? used : undefined);
    } catch (error) {
      if (!(error instanceof Conflict)) throw error;
      throw await explainConflict(table, error, shapeKeys[error.shape]!, used);
    }
    if (matcher.revise?.()) {
      reader.restart();
      continue;
    }
    if (reader.revise()) continue;
    const isEmpty = matches.rows === matches.unmatched;
    return {
      matches,
      cube: isEmpty ? undefined : cube?.finish(notes),
      properties: kept.map((each) =>
        each.toProperty(options.isText?.(each.column) ?? false, options, notes),
      ),
    };
  }
}
