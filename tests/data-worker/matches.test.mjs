import assert from 'node:assert/strict';
import { test } from 'node:test';
import { encode, pipelineOver, points } from './harness.mjs';

const PLACES = [
  ['Cook', 'Illinois', 'Chicago', 1],
  ['Cook', 'Georgia', 'Adel', 1],
  ['Cooke', 'Texas', 'Gainesville', 1],
  ['St. Bernard', 'Louisiana', 'Chalmette', 1],
  ['St. Charles', 'Louisiana', 'Hahnville', 1],
  ['St. Louis', 'Missouri', 'Clayton', 1],
  ['Clayton', 'Iowa', 'Elkader'],
  ['Jefferson', 'Texas', 'Beaumont', 1],
  ['Jefferson Davis', 'Louisiana', 'Jennings', 1],
  ['De Kalb', 'Indiana', 'Auburn', 1],
  ["Queen Anne's", 'Maryland', 'Centreville', 1],
  ['Orange County Line', 'Florida', 'Orlando', 1],
].map(([name, state, seat, n]) => ({ name, state, seat, ...(n && { n }) }));

const { ask } = pipelineOver([encode(points(PLACES))]);

async function found(text, query, settings) {
  const records = await ask(
    'matches',
    { property: 'name', detailProperty: 'state', text, ...query },
    settings,
  );
  return records.map(({ name, state }) => `${name}, ${state}`);
}

for (const [text, expected] of Object.entries({
  cook: ['Cook, Georgia', 'Cook, Illinois', 'Cooke, Texas'],
  'Cook County': ['Cook, Georgia', 'Cook, Illinois'],
  'Cook County, Ill': ['Cook, Illinois'],
  'Cook County, Iowa': [],
  'Jefferson Davis Parish': ['Jefferson Davis, Louisiana'],
  'st louis': [
    'St. Louis, Missouri',
    'St. Bernard, Louisiana',
    'St. Charles, Louisiana',
  ],
  dekalb: ['De Kalb, Indiana'],
  annes: ["Queen Anne's, Maryland"],
  'davis jeff': ['Jefferson Davis, Louisiana'],
  "'": ["Queen Anne's, Maryland"],
  texas: [],
  chicago: [],
}))
  test(`a search for "${text}"`, async () => {
    assert.deepEqual(await found(text), expected);
  });

test('other properties are searched too, after the name', async () => {
  const query = { otherProperties: ['seat'] };
  assert.deepEqual(await found('chicago il', query), ['Cook, Illinois']);
  assert.deepEqual(await found('clayton', query), [
    'Clayton, Iowa',
    'St. Louis, Missouri',
  ]);
  await assert.rejects(found('a', { otherProperties: 'seat' }), /a list/);
  await assert.rejects(found('a', { otherProperties: ['town'] }), /"town"/);
});

test('a place without a value is found, but not one that a filter leaves out', async () => {
  const settings = { kpi: { property: 'n' }, filterNulls: true };
  assert.deepEqual(await found('clay', {}, settings), ['Clayton, Iowa']);
  const filters = { f: [{ property: 'state', op: '==', value: 'Texas' }] };
  assert.deepEqual(await found('clay', {}, { ...settings, filters }), []);
});
