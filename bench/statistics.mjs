// The data view's worker beside libraries that filter and summarise rows.
import { takeTurns } from './lib/against.mjs';
import { withPage } from './lib/browser.mjs';

const WORK = 'Filter, mean, histogram and categories of 100,000 rows';
const WAYS = {
  here: `${WORK}, in the same thread`,
  inWorker: `${WORK}, through the worker`,
};

/** The page speaks to the worker's internals, so each side runs its own. */
const measure = (quick, side) =>
  withPage({ entry: 'bench/statistics/page.mjs', side }, (page) =>
    page.evaluate(
      (rounds) => window.bench.run(100_000, rounds),
      quick ? 11 : 61,
    ),
  );

export default async function ({ quick }) {
  const { here, inWorker, carto, crossfilter } = await measure(quick);
  return [
    {
      work: WAYS.here,
      peer: '@carto/api-client',
      ours: here,
      theirs: carto,
      unit: 'ms',
      target: 8,
    },
    {
      work: WAYS.inWorker,
      peer: '@carto/api-client',
      ours: inWorker,
      theirs: carto,
      unit: 'ms',
      target: 4,
    },
    {
      work: WAYS.here,
      peer: 'crossfilter2, indexed',
      ours: here,
      theirs: crossfilter,
      unit: 'ms',
    },
  ];
}

export async function against(commit, { quick }) {
  const [ours, theirs] = await takeTurns(commit, (side) =>
    measure(quick, side),
  );
  return Object.entries(WAYS).map(([way, work]) => ({
    work,
    peer: commit.ref,
    ours: ours[way],
    theirs: theirs[way],
    unit: 'ms',
    target: 1,
  }));
}
