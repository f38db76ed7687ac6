import { isList, must } from '../../addon/model/messages';
import type { Bin, HistogramQuery } from '../../addon/model/types';
import { TOTALS, totalsAt, valueIn } from '../group/group';
import type { Selection } from '../selection/selection';
import { resolveGrouping } from './arguments';
import type { GroupQuery } from './plan';

const MAX_BINS = 10_000;

export function histogram(
  selection: Selection,
  query: HistogramQuery,
): GroupQuery<Bin[]> {
  const { ranges, bins = 10, categorical = false, nice = false } = query;
  const [measured, grouped] = resolveGrouping(selection, query);
  must(
    ranges === undefined || (isList(ranges) && ranges.length <= MAX_BINS + 1),
    'Ranges',
    `a list of up to ${MAX_BINS} breaks or categories`,
    ranges,
  );
  must(
    Number.isInteger(bins) && bins >= 1 && bins <= MAX_BINS,
    'Bins',
    `a whole number from 1 to ${MAX_BINS}`,
    bins,
  );
  return {
    group: {
      field: measured,
      by: { column: grouped, ranges, bins, nice, categorical },
      reducers: ['rows', ...TOTALS],
    },
    toAnswer: ({ bins: names, reduced }) =>
      names.flatMap((name, bin) =>
        // Of the categories that were not asked for, only those with a row are listed.
        ranges || name.range || valueIn(reduced, 'rows', bin)
          ? { ...totalsAt(reduced, bin), ...name }
          : [],
      ),
  };
}
