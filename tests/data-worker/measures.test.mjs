import assert from 'node:assert/strict';
import { test } from 'node:test';
import fc from 'fast-check';
import { encode, pipelineOver, points, SEEDED } from './harness.mjs';
import * as raw from './raw-rows.mjs';

const YEARS = ['1', '2', '3', '4', '5'];
const STORED = ['a', 'b', 'w'];
const DICT = { year: YEARS, kpi: STORED };
const MEASURES = {
  rate: { formula: '1000 * a / b' },
  gap: { formula: 'a - b' },
  a: { weight: 'w' },
};
const field = (kpi, year, rest) => ({
  property: 'data',
  filter: { kpi, year },
  ...rest,
});

const cell = fc.oneof(
  { weight: 6, arbitrary: fc.integer({ min: -20, max: 60 }) },
  { weight: 1, arbitrary: fc.constantFrom(0, null) },
);
const features = fc.array(
  fc.record({
    kind: fc.constantFrom('x', 'y'),
    cube: fc.array(cell, { minLength: 15, maxLength: 15 }),
  }),
  { minLength: 1, maxLength: 25 },
);

const stored = ({ cube }, name, year) =>
  cube[(year - 1) * 3 + STORED.indexOf(name)];

/** A feature's value and weight for a measure of `MEASURES`, in a year that may lie outside the level. */
function read(feature, name, year) {
  if (!YEARS.includes(String(year))) return undefined;
  const at = (member) => stored(feature, member, year);
  if (name === 'rate')
    return {
      value: raw.evaluate(['/', ['*', 1000, 'a'], 'b'], at),
      weight: at('b'),
    };
  if (name === 'gap') return { value: raw.evaluate(['-', 'a', 'b'], at) };
  return { value: at(name), weight: name === 'a' ? at('w') : undefined };
}

/** The same features as packed text, and from a `load` table. */
function pipelinesOver(list) {
  const plain = list.map(({ kind }) => ({ kind }));
  const packed = list.map(({ kind, cube }) => ({
    kind,
    data: JSON.stringify(cube),
  }));
  const askPage = async (_, { cells, ids }) =>
    cells.map(({ kpi, year }) =>
      Float64Array.from(ids, (id) => stored(list[id - 1], kpi, year) ?? NaN),
    );
  const served = pipelineOver([encode(points(plain))], {}, { askPage });
  served.dataset.setTable({ kind: 'server', revision: 1, dict: DICT });
  return [
    pipelineOver([encode(points(packed))], {
      dataProperty: 'data',
      dict: DICT,
    }),
    served,
  ];
}

function assertClose(actual, expected, what) {
  if (Array.isArray(expected)) {
    assert.equal(actual.length, expected.length, what);
    return expected.forEach((one, i) => assertClose(actual[i], one, what));
  }
  const isClose =
    expected === null || actual === null
      ? actual === expected
      : Math.abs(actual - expected) <= 1e-9 * Math.max(1, Math.abs(expected));
  assert.ok(isClose, `${what}: ${actual}, not ${expected}`);
}

const holds = (numRuns, ...parts) =>
  fc.assert(fc.asyncProperty(...parts), { ...SEEDED, numRuns });

const { tree } = fc.letrec((tie) => ({
  tree: fc.oneof(
    { maxDepth: 4 },
    fc.constantFrom(...STORED, 'gap', 0, 2, -3, 0.5),
    fc.tuple(
      fc.constantFrom('+', '-', '*', '/', 'min', 'max'),
      tie('tree'),
      tie('tree'),
    ),
    fc.tuple(fc.constantFrom('abs', 'sqrt', 'log'), tie('tree')),
  ),
}));

test('a formula gives what plain arithmetic does, for a column and for one feature', () =>
  holds(150, features, tree, async (list, formula) => {
    const measures = { ...MEASURES, f: { formula: raw.spell(formula) } };
    const expected = list.map((one) =>
      raw.evaluate(formula, (name) => read(one, name, 2).value),
    );
    for (const { ask } of pipelinesOver(list)) {
      const fields = [{ name: 'f', ...field('f', 2) }];
      assertClose(
        (await ask('feature', { id: 1, fields }, { measures })).f,
        expected[0],
        'one',
      );
      assertClose(
        await ask('values', field('f', 2), { measures }),
        expected,
        measures.f.formula,
      );
    }
  }));

const HUNDREDTHS = [0, 10, 25, 50, 70, 100];

function assertWeighted(found, items) {
  const values = items.flatMap(({ value }) => value ?? []);
  assert.deepEqual([found.count, found.sum], [values.length, null]);
  assertClose(found.max, values.length > 0 ? Math.max(...values) : null, 'max');
  assertClose(found.avg, raw.mean(items), 'avg');
  if (!found.percentiles) return;
  assertClose(found.stddev, raw.deviation(items), 'stddev');
  assertClose(found.median, raw.weightedQuantile(items, 50), 'median');
  assertClose(
    found.percentiles,
    HUNDREDTHS.map((share) => raw.weightedQuantile(items, share)),
    'percentiles',
  );
}

const percentiles = HUNDREDTHS.map((share) => share / 100);

test('the summary and every query are weighted', () =>
  holds(80, features, fc.constantFrom('rate', 'a'), async (list, name) => {
    const state = { measures: MEASURES, kpi: field(name, 3) };
    const itemsOf = (some, year = 3) =>
      some.map((one) => read(one, name, year));
    const ofKind = (kind) => itemsOf(list.filter((one) => one.kind === kind));
    for (const { ask, update } of pipelinesOver(list)) {
      const kpi = { property: 'kpi_value' };
      assertWeighted((await update(state)).report.summary, itemsOf(list));
      assertWeighted(
        await ask('aggregates', { ...kpi, percentiles }, state),
        itemsOf(list),
      );
      assertWeighted(
        await ask(
          'aggregates',
          { ...kpi, percentiles, groupBy: 'kind', range: 'x' },
          state,
        ),
        ofKind('x'),
      );
      for (const bin of await ask(
        'histogram',
        { ...kpi, groupBy: 'kind' },
        state,
      ))
        assertWeighted(bin, ofKind(bin.category));
      const [low, high] = await ask(
        'histogram',
        { ...kpi, ranges: [-1e9, 10, 1e9] },
        state,
      );
      assertWeighted(
        low,
        itemsOf(list).filter(({ value }) => value < 10),
      );
      assertWeighted(
        high,
        itemsOf(list).filter(({ value }) => value >= 10),
      );
      for (const { x, y } of await ask('series', { xAxis: 'year' }, state))
        assertWeighted(y, itemsOf(list, x));
    }
  }));

test('weighted quantiles hold for thousands of values, with ties and far outliers', () =>
  holds(
    8,
    fc.integer({ min: 1, max: 1e6 }),
    fc.constantFrom(7, 1e3, 1e9),
    async (seed, spread) => {
      const next = () => (seed = (seed * 48_271) % 2_147_483_647);
      const items = Array.from({ length: 6000 }, (_, i) => ({
        value: (next() % spread) * (i % 1500 === 0 ? 1e9 : 1),
        weight: (next() % 12) - 1,
      }));
      const { ask } = pipelineOver([encode(points(items))]);
      const measures = { value: { weight: 'weight' } };
      assertWeighted(
        await ask(
          'aggregates',
          { property: 'value', percentiles },
          { measures },
        ),
        items,
      );
    },
  ));

const year = fc.integer({ min: 1, max: 5 });
const mode = fc.constantFrom(undefined, 'percent', 'absolute');
const over = fc
  .tuple(year, year, fc.constantFrom(undefined, 'sum', 'avg', 'min', 'max'))
  .map(([a, b, of]) => ({
    levelName: 'year',
    from: Math.min(a, b),
    to: Math.max(a, b),
    of,
  }));
const delta = fc
  .oneof(
    fc.record({ steps: fc.integer({ min: -1, max: 3 }), mode }),
    fc.record({ from: year, mode }),
  )
  .map((given) => ({ levelName: 'year', ...given }));

/** A feature's item for a field, `shift` years earlier. */
function periodOf(feature, { filter, over }, shift) {
  const { from, to } = over ?? { from: filter.year, to: filter.year };
  const items = Array.from({ length: to - from + 1 }, (_, i) =>
    read(feature, filter.kpi, from + i - shift),
  );
  if (items.includes(undefined)) return { value: null };
  return over ? raw.rollUp(items, over.of) : items[0];
}

function expectedOf(list, kpi) {
  const { delta, over, filter } = kpi;
  const items = list.map((one) => periodOf(one, kpi, 0));
  if (!delta)
    return { values: items.map(({ value }) => value), avg: raw.mean(items) };
  const shift = delta.steps ?? (over?.from ?? filter.year) - delta.from;
  const pairs = list.map((one, i) => ({
    now: items[i],
    before: periodOf(one, kpi, shift),
  }));
  return {
    values: pairs.map(({ now, before }) =>
      raw.change(now.value, before.value, delta.mode),
    ),
    avg: raw.overallChange(pairs, delta.mode),
  };
}

const fields = fc
  .tuple(
    fc.constantFrom('rate', 'gap', 'a', 'b'),
    year,
    fc.oneof(
      fc.record({ delta }),
      fc.record({ over }),
      fc.record({ delta, over }),
    ),
  )
  .map((parts) => field(...parts));

test('changes and periods, of rates too, can be summarised, binned, ranked and filtered by', () =>
  holds(250, features, fields, async (list, kpi) => {
    const state = { measures: MEASURES, kpi };
    const { values, avg } = expectedOf(list, kpi);
    const LIMIT = 1.2345;
    for (const { ask, update } of pipelinesOver(list)) {
      assertClose(
        await ask('values', kpi, { measures: MEASURES }),
        values,
        'values',
      );
      assertClose((await update(state)).report.summary.avg, avg, 'avg');

      for (const bin of await ask(
        'histogram',
        { property: 'kpi_value', groupBy: 'kind' },
        state,
      )) {
        const own = list.filter(({ kind }) => kind === bin.category);
        assertClose(bin.avg, expectedOf(own, kpi).avg, 'bin');
      }
      const ranked = await ask(
        'ranking',
        { items: [{ name: 'v', property: 'kpi_value' }] },
        state,
      );
      const sorted = values.toSorted((a, b) => (b ?? -1e99) - (a ?? -1e99));
      assertClose(
        ranked.map(({ v }) => v),
        sorted,
        'ranking',
      );

      const filters = { default: [{ ...kpi, op: '>', value: LIMIT }] };
      const { report } = await update({ measures: MEASURES, filters });
      assert.equal(
        report.count,
        values.filter((value) => value > LIMIT).length,
      );
    }
  }));

test('a series follows a change, and steps through the members of a period', () =>
  holds(40, features, fields, async (list, kpi) => {
    const state = { measures: MEASURES, kpi };
    const at = (x) => ({
      ...kpi,
      over: undefined,
      filter: { ...kpi.filter, year: Number(x) },
    });
    for (const { ask } of pipelinesOver(list)) {
      for (const { x, y } of await ask('series', { xAxis: 'year' }, state))
        assertClose(y.avg, expectedOf(list, at(x)).avg, 'all');
      for (const { x, y } of await ask(
        'series',
        { xAxis: 'year', id: 1 },
        state,
      ))
        assertClose(y, expectedOf(list, at(x)).values[0], 'one');
    }
  }));

test('only a quotient, or a multiple of one, is weighted by itself', async () => {
  const { ask } = pipelineOver([
    encode(
      points([
        { a: 1, b: 1 },
        { a: 6, b: 3 },
      ]),
    ),
  ]);
  const avgOf = async (f) =>
    (
      await ask(
        'aggregates',
        { property: 'f' },
        { measures: { f, share: { formula: 'a / b' } } },
      )
    ).avg;
  for (const [formula, avg] of [
    ['a / b', 7 / 4],
    ['-a / b * 8 / 2', -7],
    ['a / (b / 4)', 7],
    ['(a + b) / (2 * b)', 11 / 8],
    ['100 * share', 175],
    ['a / 2', 7 / 4],
    ['a / b + 1', 2.5],
    ['a / b * a', 6.5],
  ])
    assertClose(await avgOf({ formula }), avg, formula);
  assert.equal(await avgOf({ formula: 'a / b', weight: null }), 1.5);
  assertClose(await avgOf({ formula: 'a / b', weight: 'a' }), 13 / 7, 'by a');
});

test('a field fetches its inputs and no others', async () => {
  const asked = [];
  const askPage = async (_, { cells }) => {
    asked.push(...cells.map(({ kpi, year }) => kpi + year));
    return cells.map(() => Float64Array.of(1));
  };
  const { dataset, ask } = pipelineOver(
    [encode(points([{}]))],
    {},
    { askPage },
  );
  dataset.setTable({ kind: 'server', revision: 1, dict: DICT });
  const askedFor = async (kind, query) => {
    await ask(kind, query, { measures: MEASURES });
    return asked.splice(0).sort().join(' ');
  };
  assert.equal(await askedFor('values', field('a', 1)), 'a1');
  assert.equal(await askedFor('aggregates', field('a', 1)), 'w1');
  const over = { levelName: 'year', from: 2, to: 3 };
  assert.equal(
    await askedFor('aggregates', field('rate', 5, { over })),
    'a2 a3 b2 b3',
  );
});
