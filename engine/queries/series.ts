import {
  indexOf,
  membersOf,
  positionOf,
} from '../../addon/data-view/dictionary';
import { isList, must } from '../../addon/data-view/messages';
import type { Queries } from '../../addon/data-view/protocol';
import type {
  FeatureId,
  SeriesPoint,
  Totals,
} from '../../addon/data-view/types';
import type { Selection } from '../selection';
import { totalsOf } from '../statistics/totals';
import type { Table } from '../table/table';
import { activeLevels } from './levels';

export function series(
  selection: Selection,
  query: Queries['series'][0],
): SeriesPoint[] {
  const { table } = selection;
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

  const toPoints = (
    read: (cell: number) => Totals | number | null,
    isBare: boolean,
  ): SeriesPoint[] =>
    xs.map((x, step) => {
      const found = firstCells.map((cell) => read(cell + step * stride));
      return {
        x,
        y: isBare
          ? found[0]!
          : Object.fromEntries(
              members!.map((member, i) => [member, found[i]!]),
            ),
      };
    });

  if (id !== undefined && id !== null)
    return toPoints(featureReader(table, id), firstCells.length === 1);
  return selection.remember(
    ['series', xAxis, members, firstCells],
    query,
    (rows) => {
      const scratch = new Float64Array(table.length);
      return toPoints(
        (cell) => totalsOf(table.cell(cell, scratch), rows),
        members === undefined,
      );
    },
  );
}

/** A feature that is not loaded has no values. */
function featureReader(
  table: Table,
  id: FeatureId,
): (cell: number) => number | null {
  const row = table.rowOf(id);
  const leader = row === undefined ? undefined : table.leaderOf(row);
  return (cell) => {
    const value = leader?.tile.packed?.cube.get(leader.piece, cell) ?? NaN;
    return Number.isNaN(value) ? null : value;
  };
}
