import {
  cellColumn,
  type ColumnName,
} from '../../addon/data-view/shared/column-name';
import {
  indexOf,
  membersOf,
  positionOf,
} from '../../addon/data-view/shared/dictionary';
import { isList, must } from '../../addon/data-view/shared/messages';
import type { Queries } from '../../addon/data-view/shared/protocol';
import type { SeriesPoint, Totals } from '../../addon/data-view/shared/types';
import { presentValues } from '../columns/column';
import type { Selection } from '../selection';
import { totalsOf } from '../statistics/totals';
import { activeLevels } from './levels';
import type { QueryPlan } from './plan';

export function series(
  selection: Selection,
  query: Queries['series'][0],
): QueryPlan<SeriesPoint[]> {
  const { table, columns } = selection;
  const { xAxis, yAxis, yAxisFilter, id } = query;
  const { dict, active } = activeLevels(selection);
  const xs = membersOf(dict, xAxis);
  must(
    yAxis !== xAxis,
    "A series' yAxis",
    'another level than its xAxis',
    yAxis,
  );
  must(
    yAxisFilter === undefined || isList(yAxisFilter),
    'A yAxisFilter',
    'a list or a predicate',
    yAxisFilter,
  );

  const ys = yAxis === undefined ? undefined : membersOf(dict, yAxis);
  const wanted =
    ys && yAxisFilter
      ? new Set(
          yAxisFilter.map((member) => ys[positionOf(dict, yAxis!, member)]!),
        )
      : undefined;
  const members = ys?.filter((member) => wanted?.has(member) ?? true);

  const cellAt = (x: string, y?: string): number =>
    indexOf(dict, {
      ...active,
      [xAxis]: x,
      ...(y !== undefined && { [yAxis!]: y }),
    });
  const firstCells = (members ?? [undefined]).map((y) => cellAt(xs[0]!, y));
  const stride =
    xs.length > 1 && firstCells.length > 0
      ? cellAt(xs[1]!, members?.[0]) - firstCells[0]!
      : 0;

  const cellsByX = xs.map((_, step) =>
    firstCells.map((cell) => cellColumn(cell + step * stride)),
  );

  const toPoints = (
    read: (cell: ColumnName) => Totals | number | null,
    isBare: boolean,
  ): SeriesPoint[] =>
    xs.map((x, step) => {
      const found = cellsByX[step]!.map(read);
      return {
        x,
        y: isBare
          ? found[0]!
          : Object.fromEntries(
              members!.map((member, i) => [member, found[i]!]),
            ),
      };
    });

  if (id !== undefined && id !== null) {
    // A feature that is not loaded has no values.
    const row = table.rowOf(id);
    const valueOf = (cell: ColumnName): number | null =>
      row === undefined ? null : (columns.valueAt(cell, row) as number | null);
    return {
      columns: cellsByX.flat(),
      rows: () => (row === undefined ? [] : [row]),
      compute: () => toPoints(valueOf, firstCells.length === 1),
    };
  }

  const totalsAlong = (rows: Uint32Array): SeriesPoint[] => {
    const scratch = new Float64Array(table.length);
    return toPoints(
      (cell) =>
        totalsOf(presentValues(columns.read(cell, scratch).values, rows)),
      members === undefined,
    );
  };
  const key = ['series', xAxis, members, firstCells];
  return {
    columns: cellsByX.flat(),
    compute: () => selection.remember(key, query, totalsAlong),
  };
}
