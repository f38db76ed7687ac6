import assert from 'node:assert/strict';
import { test } from 'node:test';
import { packedText } from '../../data-worker/columns/sources/packed-text.ts';
import { tileProperties } from '../../data-worker/columns/sources/tile-properties.ts';
import { encode, pipelineOver, points } from './harness.mjs';

const SCHEMA = { dataProperty: 'data', dict: { year: ['a', 'b', 'c', 'd'] } };
const tiles = () => [
  encode(
    points([
      { kind: 'x', data: '1,2,3,4' },
      { kind: 'y', data: '5,6,,8' },
    ]),
  ),
];
const cell = (filter) => ({ property: 'data', filter });

/** Packed text that arrives only when `arrive` resolves, and refuses to give what was not loaded. */
function remoteSource(arrive = () => new Promise(setImmediate)) {
  const loaded = new Set();
  const guard = (index, row) =>
    assert.ok(
      [index, `${index} ${row}`, `all ${row}`].some((key) => loaded.has(key)),
      `cell ${index} was read before it was loaded`,
    );
  return {
    loaded,
    provides: packedText.provides,
    async load(_, { columns, rows }, signal) {
      await arrive(signal);
      for (const index of columns === 'all'
        ? ['all']
        : columns.map((name) => name.index))
        for (const key of rows
          ? Array.from(rows, (row) => `${index} ${row}`)
          : [index])
          loaded.add(key);
    },
    read: (table, name, target) => (
      guard(name.index),
      packedText.read(table, name, target)
    ),
    valueAt: (table, name, row) => (
      guard(name.index, row),
      packedText.valueAt(table, name, row)
    ),
    record: (table, row) => (guard('all', row), packedText.record(table, row)),
  };
}

const STATE = {
  kpi: cell(1),
  filters: { default: [{ ...cell(3), op: '>', value: 4 }] },
};
const QUERIES = [
  ['values', cell(0), [0]],
  ['aggregates', { ...cell(0), groupByFilter: 2, range: [0, 9] }, [0, 2]],
  ['histogram', { ...cell(0), groupBy: 'kind' }, [0]],
  [
    'ranking',
    { items: [{ name: 'change', delta: { levelName: 'year' } }] },
    [0],
  ],
  ['series', { xAxis: 'year' }, [0, 2]],
  ['series', { xAxis: 'year', id: 1 }, ['0 0', '1 0', '2 0', '3 0']],
  ['features', {}, ['all 1']],
  ['feature', { id: 1 }, ['all 0']],
  ['firstDrawn', { candidates: [{ id: 1 }, { id: 2 }] }, ['all 1']],
  ['outline', { id: 1 }, []],
];

for (const [kind, query, needed] of QUERIES) {
  test(`${kind} ${JSON.stringify(query)} loads what it reads and no more, and answers as packed text does`, async () => {
    const source = remoteSource();
    assert.deepEqual(
      await pipelineOver(tiles(), SCHEMA, [source, tileProperties]).ask(
        kind,
        query,
        STATE,
      ),
      await pipelineOver(tiles(), SCHEMA).ask(kind, query, STATE),
    );
    assert.deepEqual(source.loaded, new Set([1, 3, ...needed]));
  });
}

test('an update that waits for a column can be abandoned, and the next one answers', async () => {
  const arrivals = [new Promise(() => {})];
  const source = remoteSource(() => arrivals.shift());
  const { update } = pipelineOver(tiles(), SCHEMA, [source, tileProperties]);
  const controller = new AbortController();
  const abandoned = update({ kpi: cell(0), signal: controller.signal });
  controller.abort();
  await assert.rejects(abandoned, { name: 'AbortError' });
  assert.equal((await update({ kpi: cell(3) })).report.summary.sum, 12);
});

test('a query may hold more columns than the cache does, update after update', async () => {
  const members = Array.from({ length: 30 }, (_, i) => String(i));
  const { ask } = pipelineOver([encode(points([{ data: members.join() }]))], {
    dataProperty: 'data',
    dict: { members },
  });
  for (const first of [0, 15, 5]) {
    const cells = members.slice(first, first + 15);
    const [row] = await ask('ranking', {
      items: cells.map((name) => ({ name, ...cell(Number(name)) })),
    });
    assert.deepEqual(
      cells.map((name) => row[name]),
      cells.map(Number),
    );
  }
});
