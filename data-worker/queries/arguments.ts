import { checkField } from '../../addon/data-view/shared/checks';
import type { ColumnName } from '../../addon/data-view/shared/column-name';
import { must } from '../../addon/data-view/shared/messages';
import type { HistogramQuery } from '../../addon/data-view/shared/types';
import type { Selection } from '../selection';

/** The column that a query aggregates, and the one that it groups by. */
export function resolveGrouping(
  selection: Selection,
  query: HistogramQuery,
): [measured: ColumnName, grouped: ColumnName] {
  const { property, groupBy, groupByFilter } = query;
  const measured = selection.resolve(checkField(query));
  const isOwnGroup = groupBy === undefined && groupByFilter === undefined;
  return [
    measured,
    isOwnGroup
      ? measured
      : selection.resolve(
          checkField({ property: groupBy ?? property, filter: groupByFilter }),
        ),
  ];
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
