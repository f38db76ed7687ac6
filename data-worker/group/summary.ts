import type { FieldColumns } from '../../addon/model/fields';
import type { Aggregates } from '../../addon/model/types';
import { TOTALS, totalsAt, valueIn } from './group';
import type { GroupPlan, Groups } from './plan';

const MEDIAN = 0.5;

export const summaryPlan = (
  field: FieldColumns,
  percentiles: readonly number[] = [],
): GroupPlan => ({
  field,
  reducers: ['rows', ...TOTALS, 'stddev', MEDIAN, ...percentiles],
});

export function toSummary(
  { reduced }: Groups,
  percentiles?: readonly number[],
): Aggregates {
  const { count, ...totals } = totalsAt(reduced);
  return {
    count,
    missing: valueIn(reduced, 'rows')! - count,
    ...totals,
    median: valueIn(reduced, MEDIAN),
    stddev: valueIn(reduced, 'stddev'),
    ...(percentiles && {
      percentiles: percentiles.map((fraction) => valueIn(reduced, fraction)),
    }),
  };
}
