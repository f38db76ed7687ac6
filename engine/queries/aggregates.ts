import { isAscending } from '../../addon/data-view/checks';
import { isList, must } from '../../addon/data-view/messages';
import type { Aggregates, AggregatesQuery } from '../../addon/data-view/types';
import type { Selection } from '../selection';
import { aggregate } from '../statistics/aggregates';
import { applyTest, type Test } from '../table/conditions';
import { resolveGrouping } from './arguments';

export function aggregates(
  selection: Selection,
  query: AggregatesQuery,
): Aggregates {
  const { table } = selection;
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

  if (tests.length === 0) {
    const question = percentiles
      ? ['percentiles', measured, percentiles]
      : ['summary', measured];
    return selection.remember(question, query, (rows) =>
      aggregate(table.column(measured), rows, percentiles),
    );
  }
  return selection.remember(
    [
      'range',
      measured,
      grouped,
      tests.map(({ op, value }) => `${op}${String(value)}`),
      percentiles,
    ],
    query,
    (rows) => {
      const inRange = new Uint8Array(table.length).fill(1);
      for (const test of tests) applyTest(table.column(grouped), test, inRange);
      return aggregate(
        table.column(measured),
        rows.filter((row) => inRange[row]),
        percentiles,
      );
    },
  );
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
