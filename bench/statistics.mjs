// The data view's worker beside libraries that filter and summarise rows.
import { withPage } from './lib/browser.mjs';

export default async function ({ quick }) {
  const { here, inWorker, carto, crossfilter } = await withPage(
    { entry: 'bench/statistics/page.mjs' },
    (page) =>
      page.evaluate(
        (rounds) => window.bench.run(100_000, rounds),
        quick ? 11 : 61,
      ),
  );
  const work = 'Filter, mean, histogram and categories of 100,000 rows';
  return [
    {
      work: `${work}, in the same thread`,
      peer: '@carto/api-client',
      ours: here,
      theirs: carto,
      unit: 'ms',
      target: 8,
    },
    {
      work: `${work}, through the worker`,
      peer: '@carto/api-client',
      ours: inWorker,
      theirs: carto,
      unit: 'ms',
      target: 4,
    },
    {
      work: `${work}, in the same thread`,
      peer: 'crossfilter2, indexed',
      ours: here,
      theirs: crossfilter,
      unit: 'ms',
    },
  ];
}
