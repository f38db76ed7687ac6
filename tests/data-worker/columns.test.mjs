import assert from 'node:assert/strict';
import { test } from 'node:test';
import { encode, pipelineOver, points } from './harness.mjs';

const DICT = { year: ['a', 'b', 'c', 'd'] };
const CUBES = { 1: [1, 2, 3, 4], 2: [5, 6, null, 8] };
const cell = (filter) => ({ property: 'data', filter });
const tileOf = (...rows) => [encode(points(rows))];

const packed = () =>
  pipelineOver(
    tileOf(
      { kind: 'x', data: CUBES[1].join() },
      { kind: 'y', data: CUBES[2].join() },
    ),
    { dataProperty: 'data', dict: DICT },
  );

/** A pipeline whose values come from a `load` table. `asked` lists each value that it was asked for, as member and id. */
function served({
  dict = DICT,
  tiles = tileOf({ kind: 'x' }, { kind: 'y' }),
  read = (id, year) => CUBES[id][DICT.year.indexOf(year)],
  arrive = () => new Promise(setImmediate),
  cacheBytes,
} = {}) {
  const asked = [];
  const askPage = async (_, { cells, ids }, signal) => {
    asked.push(...cells.flatMap(({ year }) => ids.map((id) => year + id)));
    await arrive(signal);
    return cells.map(({ year }) =>
      Float64Array.from(ids, (id) => read(id, year) ?? NaN),
    );
  };
  const harness = pipelineOver(tiles, {}, { askPage, cacheBytes });
  harness.dataset.setTable({ kind: 'server', revision: 1, dict });
  return { ...harness, asked };
}

const STATE = {
  kpi: cell(1),
  filters: { default: [{ ...cell(3), op: '>', value: 4 }] },
};
const QUERIES = [
  ['values', cell(0), 'a1 a2'],
  [
    'aggregates',
    { ...cell(0), groupByFilter: 2, range: [0, 9] },
    'a1 a2 c1 c2',
  ],
  ['histogram', { ...cell(0), groupBy: 'kind' }, 'a1 a2'],
  [
    'ranking',
    { items: [{ name: 'up', delta: { levelName: 'year' } }] },
    'a1 a2',
  ],
  ['series', { xAxis: 'year' }, 'a1 a2 c1 c2'],
  ['series', { xAxis: 'year', id: 1 }, 'a1 c1'],
  ['features', {}, 'a2 c2'],
  ['feature', { id: 1 }, 'a1 c1'],
  ['feature', { id: 1, fields: [{ name: 'c', ...cell(2) }] }, 'c1'],
  ['firstDrawn', { candidates: [{ id: 1 }, { id: 2 }] }, 'a2 c2'],
  ['outline', { id: 1 }, ''],
];

for (const [kind, query, needed] of QUERIES) {
  test(`${kind} ${JSON.stringify(query)} loads what it reads, once, and answers as packed text does`, async () => {
    const { ask, asked } = served();
    assert.deepEqual(
      await ask(kind, query, STATE),
      await packed().ask(kind, query, STATE),
    );
    assert.deepEqual(
      asked.sort(),
      `b1 b2 d1 d2 ${needed}`.match(/\w+/g).sort(),
    );
  });
}

test('an update that waits for a column can be abandoned, and the next one answers', async () => {
  const { promise: isAsked, resolve } = deferred();
  const arrivals = [(signal) => (resolve(signal), new Promise(() => {}))];
  const { update } = served({ arrive: (one) => arrivals.shift()?.(one) });
  const controller = new AbortController();
  const abandoned = update({ kpi: cell(0), signal: controller.signal });
  const fetching = await isAsked;
  controller.abort();
  await assert.rejects(abandoned, { name: 'AbortError' });
  const isAborted = new Promise((done) => (fetching.onabort = done));
  assert.equal((await update({ kpi: cell(3) })).report.summary.sum, 12);
  await isAborted;
});

function deferred() {
  let resolve;
  return { promise: new Promise((given) => (resolve = given)), resolve };
}

const MANY = { year: Array.from({ length: 40 }, (_, i) => `${i}.`) };
const byYear = (id, year) => Number(year) * id;

test('a query may hold more columns than the cache does, update after update', async () => {
  const { ask } = pipelineOver(tileOf({ data: MANY.year.map(Number).join() }), {
    dataProperty: 'data',
    dict: MANY,
  });
  for (const first of [0, 15, 5]) {
    const cells = MANY.year.slice(first, first + 15);
    const [row] = await ask('ranking', {
      items: cells.map((name) => ({ name, ...cell(Number(name)) })),
    });
    assert.deepEqual(
      cells.map((name) => row[name]),
      cells.map(Number),
    );
  }
});

test('a series longer than the cache is right, and only the values used longest ago are fetched again', async () => {
  const { ask, update, asked } = served({
    dict: MANY,
    read: byYear,
    cacheBytes: 100_000,
  });
  const series = await ask('series', { xAxis: 'year' }, { kpi: cell(39) });
  assert.deepEqual(
    series.map(({ y }) => y.sum),
    MANY.year.map((year) => 3 * year),
  );
  asked.length = 0;
  await update({ kpi: cell(35) });
  assert.deepEqual(asked, []);
  await update({ kpi: cell(3) });
  assert.deepEqual(asked, ['3.1', '3.2']);
});

test('a level that plays is fetched ahead, each value once, and one click is not', async () => {
  const { update, asked } = served({ dict: MANY, read: byYear });
  await update({ kpi: cell(0) });
  await update({ kpi: cell(1) });
  assert.equal(asked.length, 4);
  await update({ kpi: cell(2) });
  for (let year = 3; year < 40; year++) {
    assert.ok(asked.includes(`${year}.1`), `${year} was asked for in time`);
    const { report } = await update({ kpi: cell(year) });
    assert.equal(report.summary.sum, 3 * year);
  }
  assert.equal(asked.length, 80);
});

test('many features are asked for in batches, and a new tile only for its own', async () => {
  const many = (first, length) =>
    encode(
      points(Array(length).fill({})).map((one) => ({
        ...one,
        id: one.id + first,
      })),
    );
  const calls = [];
  const { update, asked } = served({
    tiles: [many(0, 25_000), { x: 1, z: 1, data: many(24_990, 20) }],
    read: (id) => id,
    arrive: () => calls.push(asked.length),
  });
  const { report } = await update({ kpi: cell(0), keys: [0] });
  assert.equal(report.summary.sum, (25_000 * 25_001) / 2);
  await update({ kpi: cell(0) });
  assert.deepEqual(calls, [10_000, 20_000, 25_000, 25_010]);
});
