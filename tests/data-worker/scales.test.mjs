import assert from 'node:assert/strict';
import { test } from 'node:test';
import fc from 'fast-check';
import {
  niceBreaks,
  niceEqualBreaks,
} from '../../data-worker/statistics/nice.ts';
import { encode, pipelineOver, points, SEEDED } from './harness.mjs';

const breaksOf = ({ legend }) => [
  legend[0].range[0],
  ...legend.map(({ range }) => range[1]),
];

async function reportOf(values, style) {
  const { update } = pipelineOver([encode(points(values.map((v) => ({ v }))))]);
  const styles = [{ property: 'circle-color', ...style }];
  return (await update({ kpi: { property: 'v' }, styles })).report;
}

test('nice breaks are round', async () => {
  const values = [3.1, 11.7, 19.6, 31.2, 48.9, 77.7, 96.4];
  const nice = async (classify, classes) =>
    breaksOf(await reportOf(values, { classify, classes, nice: true }));
  assert.deepEqual(await nice('equal', 5), [0, 20, 40, 60, 80, 100]);
  assert.deepEqual(await nice('quantile', 3), [0, 20, 50, 100]);
});

test('nice breaks ascend and cover the values, and the counts are of the rounded classes', () =>
  fc.assert(
    fc.asyncProperty(
      fc.array(fc.integer({ min: -500, max: 5000 }), {
        minLength: 1,
        maxLength: 40,
      }),
      fc.constantFrom(1e-7, 0.013, 1, 7e9),
      fc.constantFrom('equal', 'quantile', 'jenks'),
      fc.integer({ min: 1, max: 9 }),
      async (digits, scale, classify, classes) => {
        const values = digits.map((value) => value * scale);
        const report = await reportOf(values, {
          classify,
          classes,
          nice: true,
        });
        const breaks = breaksOf(report);
        assert.deepEqual(
          breaks,
          breaks.toSorted((a, b) => a - b),
        );
        assert.ok(
          breaks[0] <= Math.min(...values) &&
            breaks.at(-1) >= Math.max(...values),
        );
        assert.ok(report.legend.length <= classes);
        report.legend.forEach(({ range: [from, to], count }, i) => {
          const isLast = i === report.legend.length - 1;
          assert.equal(
            count,
            values.filter((v) => v >= from && (isLast || v < to)).length,
          );
        });
      },
    ),
    SEEDED,
  ));

test('across gives every member the same breaks, even under filters that follow the KPI', async () => {
  const dict = { year: ['a', 'b', 'c'] };
  const cubes = ['1,10,100', '2,,200', '3,30,900'];
  const { update } = pipelineOver(
    [encode(points(cubes.map((data) => ({ data }))))],
    { dataProperty: 'data', dict },
  );
  for (const [year, counts] of [
    ['b', [1, 1]],
    ['a', [2, 0]],
    ['c', [0, 2]],
  ]) {
    const { report } = await update({
      kpi: { property: 'data', filter: { year } },
      filters: {
        default: [{ property: 'kpi_value', op: 'between', value: [2, 500] }],
      },
      styles: [
        {
          property: 'circle-color',
          classify: 'quantile',
          classes: 2,
          across: 'year',
        },
      ],
    });
    assert.deepEqual(breaksOf(report), [2, 20, 200]);
    assert.deepEqual(
      report.legend.map(({ count }) => count),
      counts,
    );
  }
});

test('across more than a million values keeps the extremes, and the quantiles nearly', async () => {
  const dict = { day: Array.from({ length: 300 }, (_, i) => String(i)) };
  const askPage = async (_, { cells, ids }) =>
    cells.map(({ day }) => Float64Array.from(ids, (id) => day * 4000 + id));
  const { dataset, update } = pipelineOver(
    [encode(points(Array(4000).fill({})))],
    {},
    { askPage },
  );
  dataset.setTable({ kind: 'server', revision: 1, dict });
  const { report } = await update({
    kpi: { property: 'data', filter: 0 },
    styles: [
      {
        property: 'circle-color',
        classify: 'quantile',
        classes: 2,
        across: 'day',
      },
    ],
  });
  const [min, median, max] = breaksOf(report);
  assert.deepEqual([min, max], [1, 1_200_000]);
  assert.ok(Math.abs(median - 600_000) < 6000, `${median}`);
});

test('values that differ only as binary fractions do make one nice bin, and one nice class', async () => {
  const values = [0.1 + 0.2, 0.3, 0.3];
  const { ask } = pipelineOver([encode(points(values.map((v) => ({ v }))))]);
  const countsOf = (list) => list.map(({ count }) => count);
  assert.deepEqual(
    countsOf(await ask('histogram', { property: 'v', nice: true })),
    [3],
  );
  for (const classify of ['equal', 'quantile', 'jenks', 'zscore']) {
    const { legend } = await reportOf(values, { classify, nice: true });
    assert.deepEqual(countsOf(legend), [3], classify);
  }
});

test('nice breaks cover values that are only a few last digits apart', () =>
  fc.assert(
    fc.property(
      fc.constantFrom(0.3, -0.7, 1, 1e-9, 123_456.789, 1.7e15, -4e21),
      fc.array(fc.nat(3000), { minLength: 2, maxLength: 6 }),
      fc.integer({ min: 1, max: 12 }),
      (base, offsets, classes) => {
        const values = offsets
          .map((offset) => base * (1 + offset * Number.EPSILON))
          .sort((a, b) => a - b);
        const [min, max] = [values[0], values.at(-1)];
        for (const breaks of [
          niceEqualBreaks(min, max, classes),
          niceBreaks([...new Set(values.slice(0, -1)), max]),
        ]) {
          assert.ok(breaks.length >= 2, String(breaks));
          assert.ok(breaks[0] <= min && breaks.at(-1) >= max, String(breaks));
          assert.deepEqual(
            breaks,
            breaks.toSorted((a, b) => a - b),
          );
        }
      },
    ),
    { ...SEEDED, numRuns: 2000 },
  ));
