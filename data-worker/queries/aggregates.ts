import { isAscending } from '../../addon/model/checks';
import { isList, must } from '../../addon/model/messages';
import type { Aggregates, AggregatesQuery } from '../../addon/model/types';
import type { Test } from '../columns/conditions';
import { summaryPlan, toSummary } from '../group/summary';
import type { Selection } from '../selection/selection';
import { resolveGrouping } from './arguments';
import type { GroupQuery } from './plan';

export function aggregates(
  selection: Selection,
  query: AggregatesQuery,
): GroupQuery<Aggregates> {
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
  return {
    group: {
      ...summaryPlan(measured, percentiles),
      where: tests.map((test) => ({ column: grouped, ...test })),
    },
    toAnswer: (groups) => toSummary(groups, percentiles),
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
