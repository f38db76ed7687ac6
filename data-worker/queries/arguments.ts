import { checkField } from '../../addon/model/checks';
import type { ColumnName } from '../../addon/model/column-name';
import type { ResolvedField } from '../../addon/model/fields';
import { must } from '../../addon/model/messages';
import type { HistogramQuery } from '../../addon/model/types';
import type { Selection } from '../selection/selection';

/** The field that a query aggregates, and the column that it groups by. */
export function resolveGrouping(
  selection: Selection,
  query: HistogramQuery,
): [measured: ResolvedField, grouped: ColumnName] {
  const { property, groupBy, groupByFilter } = query;
  const measured = selection.resolve(checkField(query));
  if (groupBy === undefined && groupByFilter === undefined)
    return [measured, measured.column];
  const field =
    typeof groupBy === 'object' && groupBy
      ? groupBy
      : { property: groupBy ?? property };
  const grouped = checkField({ filter: groupByFilter, ...field });
  return [measured, selection.resolve(grouped).column];
}

export function checkPage({
  limit = Infinity,
  offset = 0,
}: {
  limit?: number;
  offset?: number;
}): [start: number, end: number] {
  must(
    limit === Infinity || (Number.isInteger(limit) && limit >= 0),
    'A limit',
    'a whole number',
    limit,
  );
  must(
    Number.isInteger(offset) && offset >= 0,
    'An offset',
    'a whole number',
    offset,
  );
  return [offset, offset + limit];
}
