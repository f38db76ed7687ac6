import {
  cellColumn,
  columnKey,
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
import type { Need } from '../need';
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

  type Y = Totals | number | null;
  const toPoints = (found: Map<string, Y>, isBare: boolean): SeriesPoint[] =>
    xs.map((x, step) => {
      const ys = cellsByX[step]!.map((cell) => found.get(columnKey(cell))!);
      return {
        x,
        y: isBare
          ? ys[0]!
          : Object.fromEntries(members!.map((member, i) => [member, ys[i]!])),
      };
    });

  const ofFeature = async (need: Need): Promise<SeriesPoint[]> => {
    // A feature that is not loaded has no values.
    const row = table.rowOf(id!);
    const found = new Map<string, Y>();
    const rows = row === undefined ? [] : [row];
    await columns.loadInTurn({ columns: cellsByX.flat(), rows }, need, (cell) =>
      found.set(
        columnKey(cell),
        row === undefined
          ? null
          : (columns.valueAt(cell, row) as number | null),
      ),
    );
    return toPoints(found, firstCells.length === 1);
  };

  const ofAll = async (need: Need): Promise<SeriesPoint[]> => {
    const key = ['series', xAxis, members, firstCells];
    const found = selection.remember(key, query, () => new Map<string, Y>());
    const lacking = cellsByX.flat().filter((one) => !found.has(columnKey(one)));
    let scratch: Float64Array | undefined;
    await columns.loadInTurn({ columns: lacking }, need, (cell) => {
      const { values } = columns.read(cell, scratch);
      const rows = selection.rows({ ignoreFilter: query.ignoreFilter });
      found.set(
        columnKey(cell),
        totalsOf(presentValues((scratch = values), rows)),
      );
    });
    return toPoints(found, members === undefined);
  };

  return { columns: [], compute: (id ?? null) === null ? ofAll : ofFeature };
}
