import assert from 'node:assert/strict';
import { test } from 'node:test';
import * as d3 from 'd3-array';
import fc from 'fast-check';
import { encode, pipelineOver, points, SEEDED } from './harness.mjs';

const DICT = { year: ['a', 'b', 'c'] };
const value = fc.oneof(
  fc.constant(null),
  fc.integer({ min: -3, max: 3 }),
  fc
    .double({ min: -1e6, max: 1e6, noNaN: true })
    .map((x) => Number(x.toFixed(8)) + 0),
);
const rows = fc.array(
  fc.record({
    cube: fc.tuple(value, value, value),
    kind: fc.constantFrom('x', 'y', 'z'),
  }),
  { minLength: 1, maxLength: 60, size: 'max' },
);
const KPI = { property: 'data', filter: 1 };

function over(table) {
  const tile = encode(
    points(table.map(({ cube, kind }) => ({ kind, data: cube.join() }))),
  );
  return pipelineOver([tile], { dict: DICT, dataProperty: 'data' });
}

function assertClose(actual, expected, label) {
  if (expected === undefined) return assert.equal(actual, null, label);
  assert.ok(
    actual !== null &&
      Math.abs(actual - expected) <= 1e-9 * Math.max(1, Math.abs(expected)),
    `${label}: ${actual} is not ${expected}`,
  );
}

function assertTotals(actual, values) {
  const present = values.filter((x) => x !== null);
  const expected = {
    count: present.length,
    min: d3.min(present),
    max: d3.max(present),
    sum: d3.fsum(present),
    avg: d3.mean(present),
  };
  for (const [name, number] of Object.entries(expected))
    assertClose(actual[name], number, name);
}

const kpis = (table) => table.map(({ cube }) => cube[1]);

test('aggregates agree with d3-array', async () => {
  await fc.assert(
    fc.asyncProperty(
      rows,
      fc.array(fc.double({ min: 0, max: 1, noNaN: true })),
      async (table, percentiles) => {
        const actual = await over(table).ask('aggregates', {
          ...KPI,
          percentiles,
        });
        const present = kpis(table).filter((x) => x !== null);
        const n = present.length;
        assertTotals(actual, present);
        assert.equal(actual.missing, table.length - n);
        assertClose(actual.median, d3.median(present), 'median');
        assertClose(
          actual.stddev,
          n === 0
            ? undefined
            : Math.sqrt(((d3.variance(present) ?? 0) * (n - 1)) / n),
          'stddev',
        );
        percentiles.forEach((p, i) =>
          assertClose(
            actual.percentiles[i],
            d3.quantile(present, p),
            `quantile ${p}`,
          ),
        );
      },
    ),
    SEEDED,
  );
});

test('quantiles of many values agree with d3-array', async () => {
  const table = Array.from({ length: 5000 }, (_, i) => ({
    kind: 'x',
    cube: [0, ((i * 7919) % 1013) / 4, 0],
  }));
  const percentiles = d3.range(0, 1.001, 0.125);
  assert.deepEqual(
    (await over(table).ask('aggregates', { ...KPI, percentiles })).percentiles,
    percentiles.map((p) => d3.quantile(kpis(table), p)),
  );
});

test('many values, with far outliers, fall in the bins that a search finds', async () => {
  const values = [
    -1e9,
    1e9,
    ...d3.range(5000).map((i) => ((i * 7919) % 1013) / 10),
  ];
  const { ask } = over(values.map((x) => ({ kind: 'x', cube: [0, x, 0] })));
  const ranges = [-Infinity, 0, 0.1, 0.3, 33.3, 33.3, 101.2, Infinity];
  const expected = d3.rollup(
    values,
    (group) => group.length,
    (x) => d3.bisectRight(ranges, x) - 1,
  );
  assert.deepEqual(
    (await ask('histogram', { ...KPI, ranges })).map((bin) => bin.count),
    d3.range(7).map((bin) => expected.get(bin) ?? 0),
  );
  assert.equal((await ask('aggregates', KPI)).median, d3.median(values));
});

test('sums and deviations stay exact where plain arithmetic loses them', async () => {
  const of = async (values) =>
    await over(values.map((x) => ({ kind: 'x', cube: [0, x, 0] }))).ask(
      'aggregates',
      KPI,
    );
  assert.equal((await of([1e16, 1, -1e16])).sum, 1);
  assert.equal((await of([1e12 + 1, 1e12 + 3])).stddev, 1);
  assert.equal((await of([0.1, 0.1, 0.1])).stddev, 0);
});

test('histograms by range and by category agree with d3-array', async () => {
  await fc.assert(
    fc.asyncProperty(
      rows,
      fc.integer({ min: 1, max: 12 }),
      async (table, bins) => {
        const { ask } = over(table);
        const actual = await ask('histogram', { ...KPI, bins });
        const present = kpis(table).filter((x) => x !== null);
        const starts = actual.map(({ range }) => range[0]);
        const expected = d3.group(
          present,
          (x) => d3.bisectRight(starts, x) - 1,
        );
        actual.forEach((bin, i) => assertTotals(bin, expected.get(i) ?? []));
        assert.deepEqual(
          [starts[0], actual.at(-1)?.range[1]],
          d3.extent(present),
        );

        const kinds = d3.group(table, (row) => row.kind);
        const byKind = await ask('histogram', { ...KPI, groupBy: 'kind' });
        assert.deepEqual(
          byKind.map((bin) => bin.category),
          d3.sort(kinds.keys()),
        );
        for (const bin of byKind)
          assertTotals(bin, kpis(kinds.get(bin.category)));
      },
    ),
    SEEDED,
  );
});

const TESTS = {
  '==': (x, [a]) => x === a,
  '!=': (x, [a]) => x !== a,
  '<': (x, [a]) => x < a,
  '<=': (x, [a]) => x <= a,
  '>': (x, [a]) => x > a,
  '>=': (x, [a]) => x >= a,
  between: (x, [a, b]) => x >= a && x <= b,
  in: (x, list) => list.includes(x),
  'not-in': (x, list) => !list.includes(x),
};
const small = fc.integer({ min: -3, max: 3 });
const conditions = fc.array(
  fc.tuple(
    fc.constantFrom(...Object.keys(TESTS)),
    fc.nat(2),
    fc.tuple(small, small),
  ),
  { maxLength: 3 },
);

test('filters, and the series and ranking that they leave, agree with plain code', async () => {
  await fc.assert(
    fc.asyncProperty(
      rows,
      conditions,
      fc.nat(20),
      async (table, tests, limit) => {
        const filter = tests.map(([op, cell, pair]) => ({
          property: 'data',
          filter: cell,
          op,
          value: /^[a-z]/.test(op) ? pair : pair[0],
        }));
        const state = { kpi: KPI, filters: { default: filter } };
        const kept = table
          .map((row, i) => ({ ...row, id: i + 1 }))
          .filter(({ cube }) =>
            tests.every(
              ([op, cell, pair]) =>
                cube[cell] !== null && TESTS[op](cube[cell], pair),
            ),
          );
        const { ask } = over(table);

        assert.deepEqual(await ask('values', KPI, state), kpis(kept));
        (await ask('series', { xAxis: 'year' }, state)).forEach(({ y }, i) =>
          assertTotals(
            y,
            kept.map(({ cube }) => cube[i]),
          ),
        );
        const ranked = d3.sort(
          kept,
          ({ cube }) => (cube[1] === null ? Infinity : -cube[1]),
          ({ id }) => id,
        );
        assert.deepEqual(
          await ask(
            'ranking',
            { items: [{ name: 'kpi', ...KPI }], limit },
            state,
          ),
          ranked.slice(0, limit).map(({ id, cube }) => ({ id, kpi: cube[1] })),
        );
      },
    ),
    SEEDED,
  );
});

test('a legend counts what lies between its breaks, and quantile breaks are those of d3-array', async () => {
  await fc.assert(
    fc.asyncProperty(
      rows,
      fc.constantFrom('quantile', 'equal', 'jenks', 'zscore'),
      fc.integer({ min: 1, max: 7 }),
      async (table, classify, classes) => {
        const { legend } = (
          await over(table).update({
            kpi: KPI,
            styles: [{ property: 'circle-color', classify, classes }],
          })
        ).report;
        const present = kpis(table).filter((x) => x !== null);
        const inner = legend.slice(1).map(({ range }) => range[0]);
        assert.deepEqual(
          legend.map(({ count }) => count),
          legend.map(
            (_, i) =>
              present.filter((x) => d3.bisectRight(inner, x) === i).length,
          ),
        );
        assert.equal(
          d3.sum(legend, ({ count }) => count),
          present.length,
        );
        if (classify !== 'quantile') return;
        const expected = d3
          .range(classes + 1)
          .map((i) => d3.quantile(present, i / classes));
        for (const edge of inner)
          assertClose(
            edge,
            d3.least(expected, (x) => Math.abs(x - edge)),
            'break',
          );
      },
    ),
    SEEDED,
  );
});

test('natural breaks fall in the gaps', async () => {
  const table = [1, 2, 3, 50, 51, 900].map((x) => ({
    kind: 'x',
    cube: [0, x, 0],
  }));
  const { legend } = (
    await over(table).update({
      kpi: KPI,
      styles: [{ property: 'circle-color', classify: 'jenks', classes: 3 }],
    })
  ).report;
  assert.deepEqual(
    legend.map(({ range, count }) => [range[0], count]),
    [
      [1, 3],
      [50, 2],
      [900, 1],
    ],
  );
});
