import assert from 'node:assert/strict';
import { createRequire } from 'node:module';
import { test } from 'node:test';
import { max, mean, min, range, sum } from 'd3-array';
import fc from 'fast-check';
import { group, TOTALS, valueIn } from '../../data-worker/group/group.ts';
import { encode, pipelineOver, points, SEEDED } from './harness.mjs';

// The worker's files require each other, and an import would give another copy.
const { Columns } = createRequire(import.meta.url)(
  '../../data-worker/columns/columns.ts',
);

test('rows roll up into any parents as d3-array has it, and a missing value is only counted as a row', () => {
  const row = fc.record({
    parent: fc.integer({ min: -1, max: 3 }),
    value: fc.option(fc.integer({ min: -99, max: 99 }), { nil: NaN }),
    isTaken: fc.boolean(),
  });
  fc.assert(
    fc.property(fc.array(row, { size: 'medium' }), (all) => {
      const reducers = ['rows', ...TOTALS];
      const reduced = group(
        { values: Float64Array.from(all, ({ value }) => value) },
        Uint32Array.from(range(all.length).filter((i) => all[i].isTaken)),
        reducers,
        { length: 4, ofRow: Int32Array.from(all, ({ parent }) => parent) },
      );
      for (const parent of range(4)) {
        const own = all.filter((one) => one.isTaken && one.parent === parent);
        const values = own.map(({ value }) => value).filter(Number.isFinite);
        assert.deepEqual(
          reducers.map((reducer) => valueIn(reduced, reducer, parent)),
          [
            own.length,
            values.length,
            ...[min, max, sum, mean].map((of) => of(values) ?? null),
          ],
        );
      }
    }),
    SEEDED,
  );
});

test('the summary, the breaks, the percentiles and the extent of a histogram share one pass', async (t) => {
  const { update } = pipelineOver([
    encode(points(range(101).map((n) => ({ n })))),
  ]);
  // Each pass starts by reading its field.
  const { mock: passes } = t.mock.method(Columns.prototype, 'getField');
  const state = {
    kpi: { property: 'n' },
    styles: [{ property: 'circle-color', classify: 'quantile', classes: 4 }],
    queries: [
      { kind: 'aggregates', query: { property: 'n', percentiles: [0.9] } },
      { kind: 'histogram', query: { property: 'kpi_value', bins: 2 } },
    ],
  };
  const { report, answers } = await update(state);
  assert.equal(report.summary.median, 50);
  assert.deepEqual(
    report.legend.map((entry) => entry.range[1]),
    [25, 50, 75, 100],
  );
  assert.deepEqual(answers[0].value.percentiles, [90]);
  assert.deepEqual(
    answers[1].value.map(({ count }) => count),
    [50, 51],
  );
  assert.equal(passes.callCount(), 2, 'one for those, and one for the bins');

  await update(structuredClone(state));
  assert.equal(passes.callCount(), 2);
});
