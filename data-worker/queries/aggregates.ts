import { isAscending } from '../../addon/data-view/shared/checks';
import { isList, must } from '../../addon/data-view/shared/messages';
import type {
  Aggregates,
  AggregatesQuery,
} from '../../addon/data-view/shared/types';
import type { Selection } from '../selection';
import { aggregate } from '../statistics/aggregates';
import { applyTest, type Test } from '../columns/conditions';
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

  if (tests.length === 0) {
    const key = percentiles
      ? ['percentiles', measured, percentiles]
      : ['summary', measured];
    return {
      columns: [measured],
      compute: () =>
        selection.remember(key, query, (rows) =>
          aggregate(columns.get(measured), rows, percentiles),
        ),
    };
  }

  const key = [
    'range',
    measured,
    grouped,
    tests.map(({ op, value }) => `${op}${String(value)}`),
    percentiles,
  ];
  const aggregateRange = (rows: Uint32Array): Aggregates => {
    const inRange = new Uint8Array(selection.table.length).fill(1);
    for (const test of tests) applyTest(columns.get(grouped), test, inRange);
    return aggregate(
      columns.get(measured),
      rows.filter((row) => inRange[row]),
      percentiles,
    );
  };
  return {
    columns: [measured, grouped],
    compute: () => selection.remember(key, query, aggregateRange),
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
