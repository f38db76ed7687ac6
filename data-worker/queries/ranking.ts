import { checkField } from '../../addon/data-view/shared/checks';
import { indexOf, membersOf } from '../../addon/data-view/shared/dictionary';
import {
  cellColumn,
  type ColumnName,
} from '../../addon/data-view/shared/column-name';
import {
  isList,
  must,
  mustBeOneOf,
} from '../../addon/data-view/shared/messages';
import type { Queries } from '../../addon/data-view/shared/protocol';
import type {
  Delta,
  FeatureId,
  RankingItem,
  RankingRow,
} from '../../addon/data-view/shared/types';
import type { Selection } from '../selection';
import { valueAtRank } from '../statistics/quantiles';
import { type Column, valueAt } from '../columns/column';
import { checkPage } from './arguments';
import { activeLevels } from './levels';
import type { QueryPlan } from './plan';

/** The change between two cells. There is no `earlier` one before a level's first member. */
interface Change {
  kind: 'change';
  now: ColumnName;
  earlier: ColumnName | null;
  isAbsolute: boolean;
}

export function ranking(
  selection: Selection,
  query: Queries['ranking'][0],
): QueryPlan<RankingRow[]> {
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

  const rank = (rows: Uint32Array): RankingRow[] => {
    const columns = sources.map((source) =>
      source.kind === 'change'
        ? changeColumn(selection, source)
        : selection.columns.get(source),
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
        names.flatMap((name, i) =>
          name === 'id' ? [] : [[name, valueAt(columns[i]!, row)]],
        ),
      ),
    }));
  };
  const key = ['ranking', sources, names, sortedBy, order, start, end];
  return {
    columns: sources.flatMap((source) =>
      source.kind === 'change'
        ? [source.now, source.earlier ?? source.now]
        : source,
    ),
    compute: () => selection.remember(key, query, rank),
  };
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
  const now = cellColumn(indexOf(dict, active));
  const member = members[members.indexOf(active[levelName]!) - steps];
  return {
    kind: 'change',
    now,
    earlier:
      member === undefined
        ? null
        : cellColumn(indexOf(dict, { ...active, [levelName]: member })),
    isAbsolute: mode === 'absolute',
  };
}

function changeColumn(
  { table, columns }: Selection,
  { now, earlier, isAbsolute }: Change,
): Column {
  if (earlier === null)
    return { values: new Float64Array(table.length).fill(NaN) };
  const current = columns.get(now).values;
  const values = columns.read(earlier).values;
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
