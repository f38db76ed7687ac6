import { checkField } from '../../addon/data-view/checks';
import { indexOf, membersOf } from '../../addon/data-view/dictionary';
import type { ColumnName } from '../../addon/data-view/fields';
import { isList, must, mustBeOneOf } from '../../addon/data-view/messages';
import type { Queries } from '../../addon/data-view/protocol';
import type {
  Delta,
  FeatureId,
  RankingItem,
  RankingRow,
} from '../../addon/data-view/types';
import type { Selection } from '../selection';
import { valueAtRank } from '../statistics/quantiles';
import { type Column, valueAt } from '../table/column';
import type { Table } from '../table/table';
import { checkPage } from './arguments';
import { activeLevels } from './levels';

/** The change between two cells. There is no `earlier` one before a level's first member. */
interface Change {
  now: number;
  earlier: number | null;
  isAbsolute: boolean;
}

export function ranking(
  selection: Selection,
  query: Queries['ranking'][0],
): RankingRow[] {
  const { table } = selection;
  const { items, order = 'desc' } = query;
  must(
    isList(items) &&
      items.length > 0 &&
      items.every((item) => typeof item?.name === 'string'),
    'Ranking items',
    'a list of { name, property } or { name, delta }',
    items,
  );
  mustBeOneOf('order', order, ['asc', 'desc']);
  const [start, end] = checkPage(query);
  const sources = items.map((item) => sourceOf(selection, item));
  const names = items.map((item) => item.name);
  const sortedBy = Math.max(
    0,
    items.findIndex((item) => item.isDefaultSort),
  );

  return selection.remember(
    ['ranking', sources, names, sortedBy, order, start, end],
    query,
    (rows) => {
      const columns = sources.map((source) =>
        typeof source === 'object'
          ? changeColumn(table, source)
          : table.column(source),
      );
      const ranked = firstRows(
        rows,
        columns[sortedBy]!.values,
        order === 'asc' ? 1 : -1,
        table.identity.ids,
        end,
      );
      return ranked.slice(start).map((row) => ({
        id: table.identity.ids[row] ?? null,
        ...Object.fromEntries(
          names.map((name, i) => [name, valueAt(columns[i]!, row)]),
        ),
      }));
    },
  );
}

function sourceOf(
  selection: Selection,
  item: RankingItem,
): ColumnName | Change {
  return 'delta' in item
    ? changeOf(selection, item.delta)
    : selection.resolve(checkField(item));
}

function changeOf(
  selection: Selection,
  { levelName, steps = 1, mode = 'percent' }: Delta,
): Change {
  const { dict, active } = activeLevels(selection);
  const members = membersOf(dict, levelName);
  mustBeOneOf('delta mode', mode, ['percent', 'absolute']);
  must(Number.isInteger(steps), "A delta's steps", 'a whole number', steps);
  const now = indexOf(dict, active);
  const member = members[members.indexOf(active[levelName]!) - steps];
  return {
    now,
    earlier:
      member === undefined
        ? null
        : indexOf(dict, { ...active, [levelName]: member }),
    isAbsolute: mode === 'absolute',
  };
}

function changeColumn(
  table: Table,
  { now, earlier, isAbsolute }: Change,
): Column {
  if (earlier === null)
    return { values: new Float64Array(table.length).fill(NaN) };
  const current = table.column(now).values;
  const values = table.cell(earlier);
  for (let row = 0; row < values.length; row++) {
    const before = values[row]!;
    const difference = current[row]! - before;
    values[row] = isAbsolute
      ? difference
      : before === 0
        ? NaN
        : (difference / Math.abs(before)) * 100;
  }
  return { values };
}

/** The first `count` rows in order, with missing values last. Only the contenders are sorted. */
function firstRows(
  rows: Uint32Array,
  values: Float64Array,
  direction: number,
  ids: (FeatureId | null)[],
  count: number,
): number[] {
  const keyOf = (row: number): number =>
    Number.isNaN(values[row]) ? Infinity : values[row]! * direction;
  const keys = new Float64Array(rows.length);
  for (let i = 0; i < rows.length; i++) keys[i] = keyOf(rows[i]!);
  const cutOff = count < rows.length ? valueAtRank(keys, count) : Infinity;

  const contenders: number[] = [];
  for (let i = 0; i < rows.length; i++)
    if (keyOf(rows[i]!) <= cutOff) contenders.push(rows[i]!);
  return contenders
    .sort((a, b) => keyOf(a) - keyOf(b) || compareIds(ids[a]!, ids[b]!))
    .slice(0, count);
}

/** Numbers, then absent ids, then text. */
function compareIds(a: FeatureId | null, b: FeatureId | null): number {
  if (typeof a !== typeof b) return typeof a < typeof b ? -1 : 1;
  return a === b ? 0 : a! < b! ? -1 : 1;
}
