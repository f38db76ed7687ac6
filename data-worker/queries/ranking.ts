import type { ColumnName } from '../../addon/model/column-name';
import { mustBeOneOf } from '../../addon/model/messages';
import type { Queries } from '../../addon/model/protocol';
import type { FeatureId, RankingRow } from '../../addon/model/types';
import type { Selection } from '../selection/selection';
import type { Subset } from '../selection/subset';
import { valueAtRank } from '../statistics/quantiles';
import { valueAt } from '../columns/column';
import { checkPage } from './arguments';
import { resolveItems } from './items';
import type { RowQuery } from './plan';

interface Ranking {
  names: string[];
  sources: ColumnName[];
  /** The place of the item that gives the order. Without one, the ids do. */
  sortedBy?: number;
  direction: number;
  page: [start: number, end: number];
}

export function ranking(
  selection: Selection,
  query: Queries['ranking'][0],
): RowQuery<RankingRow[]> {
  const { items, order = 'desc', byId = false } = query;
  const sources = resolveItems(selection, items, 'Ranking items', 1);
  mustBeOneOf('order', order, ['asc', 'desc']);
  const page = checkPage(query);
  const sortedBy = Math.max(
    0,
    items.findIndex((item) => item.isDefaultSort),
  );
  const spec: Ranking = {
    names: items.map((item) => item.name),
    sources,
    sortedBy: byId ? undefined : sortedBy,
    direction: order === 'asc' ? 1 : -1,
    page,
  };
  const { subset } = selection;
  return {
    columns: sources,
    compute: () => subset.results.get(rank, subset, spec),
  };
}

function rank(
  subset: Subset,
  { names, sources, sortedBy, direction, page: [start, end] }: Ranking,
): RankingRow[] {
  const { ids } = subset.scope.rowSet;
  const columns = sources.map((source) => subset.scope.columns.get(source));
  const values = sortedBy === undefined ? undefined : columns[sortedBy]!.values;
  const ranked = firstRows(subset.rows(), values, direction, ids, end);
  return ranked.slice(start).map((row) => ({
    id: ids[row] ?? null,
    ...Object.fromEntries(
      names.flatMap((name, i) =>
        name === 'id' ? [] : [[name, valueAt(columns[i]!, row)]],
      ),
    ),
  }));
}

/** The first `count` rows in order, with missing values last. Only the contenders are sorted. Without values, the ids give the order. */
function firstRows(
  rows: Uint32Array,
  values: Float64Array | undefined,
  direction: number,
  ids: readonly (FeatureId | null)[],
  count: number,
): number[] {
  if (!values)
    return [...rows]
      .sort((a, b) => compareIds(ids[a]!, ids[b]!) * direction)
      .slice(0, count);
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
