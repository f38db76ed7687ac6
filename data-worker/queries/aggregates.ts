import { isAscending } from '../../addon/model/checks';
import { columnKey } from '../../addon/model/column-name';
import { columnsOf } from '../../addon/model/fields';
import { isList, must } from '../../addon/model/messages';
import type { Aggregates, AggregatesQuery } from '../../addon/model/types';
import type { Selection } from '../selection';
import { aggregate } from '../statistics/aggregates';
import { applyTest, type Test } from '../columns/conditions';
import { fieldKey } from '../columns/field-values';
import { resolveGrouping } from './arguments';
import type { QueryPlan } from './plan';

export function aggregates(
  selection: Selection,
  query: AggregatesQuery,
): QueryPlan<Aggregates> {
  const { columns } = selection;
  const { percentiles } = query;
  const [measured, grouped] = resolveGrouping(selection, query);
  const tests = testsOf(query.range);
  must(
    percentiles === undefined ||
      (isList(percentiles) &&
        percentiles.every(
          (fraction) =>
            typeof fraction === 'number' && fraction >= 0 && fraction <= 1,
        )),
    'Percentiles',
    'a list of fractions from 0 to 1',
    percentiles,
  );

  if (tests.length === 0 && !percentiles)
    return {
      columns: columnsOf(measured),
      compute: () => selection.summaryOf(measured),
    };

  const key = [
    'aggregates',
    fieldKey(measured),
    columnKey(grouped),
    tests.map(({ op, value }) => `${op}${String(value)}`),
    percentiles,
  ];
  const inRange = (rows: Uint32Array): Uint32Array => {
    if (tests.length === 0) return rows;
    const mask = new Uint8Array(selection.table.length).fill(1);
    for (const test of tests) applyTest(columns.get(grouped), test, mask);
    return rows.filter((row) => mask[row]);
  };
  return {
    columns: [...columnsOf(measured), ...(tests.length > 0 ? [grouped] : [])],
    compute: () =>
      selection.remember(key, (rows) =>
        aggregate(columns.getField(measured), inRange(rows), percentiles),
      ),
  };
}

function testsOf(range: AggregatesQuery['range']): Test[] {
  if (range === undefined || range === null) return [];
  if (!isList(range)) return [{ op: '==', value: range }];
  must(
    range.length === 2 && isAscending(range),
    'A range',
    '[from, to] or a category',
    range,
  );
  return [
    { op: '>=', value: range[0]! },
    { op: '<', value: range[1]! },
  ];
}
