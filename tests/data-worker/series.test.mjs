import assert from 'node:assert/strict';
import { test } from 'node:test';
import { encode, pipelineOver, points } from './harness.mjs';

const dict = { day: ['1', '2', '3'], kpi: ['cases', 'tests'] };
const { ask } = pipelineOver(
  [
    encode(
      points([
        { data: '[1,10,null,20,4,null]', beds: 1 },
        { data: '[100,null,200,2000,400,4000]', beds: 2 },
        { data: '[null,5,7,null,null,9]' },
      ]),
    ),
  ],
  { dict, dataProperty: 'data' },
);
const casesOn = (day) => ({ property: 'data', filter: { day, kpi: 'cases' } });
const sumsOf = (series, line) => series.map(({ y }) => (y[line] ?? y).sum);

test('with filterNulls, each member of a series is judged by its own values', async () => {
  for (const day of dict.day) {
    const state = { kpi: casesOn(day), filterNulls: true };
    const one = await ask('series', { xAxis: 'day' }, state);
    assert.deepEqual(sumsOf(one), [101, 207, 404]);
    const both = await ask('series', { xAxis: 'day', yAxis: 'kpi' }, state);
    assert.deepEqual(sumsOf(both, 'tests'), [15, 2020, 4009]);
  }
});

test('the filters hold for every member', async () => {
  const state = {
    kpi: casesOn('2'),
    filterNulls: true,
    filters: { small: [{ property: 'beds', op: '<', value: 2 }] },
  };
  const series = await ask('series', { xAxis: 'day' }, state);
  assert.deepEqual(sumsOf(series), [1, 0, 4]);
});
