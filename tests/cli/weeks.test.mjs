import assert from 'node:assert/strict';
import { test } from 'node:test';
import { parseDate } from '../../addon/model/dates.ts';
import { packed, refused, squares } from './helpers.mjs';

const filesOf = (weeks) => ({
  's.json': squares('a'),
  't.csv': `key,week,v\n${weeks.map((week, i) => `a,${week},${10 ** i}\n`).join('')}`,
});
const ARGS = 's.json t.csv --values v --aggregate sum';

async function totals(weeks, args) {
  const { manifest, data } = await packed(filesOf(weeks), `${ARGS} ${args}`);
  const values = data.a.split(',');
  const { week } = manifest.dict;
  return week.map((member, i) => `${member}=${values[i]}`).join(' ');
}

test('a week starts on its Monday, as in ISO 8601', () => {
  for (const [week, monday] of [
    ['2021-W01', '2021-01-04'],
    ['2020-W01', '2019-12-30'],
    ['2020-W53', '2020-12-28'],
    ['W10 2023', '2023-03-06'],
  ])
    assert.equal(parseDate(week, 'ymd'), Date.parse(monday), week);
});

test('weeks stay as they are written, and fall in the year that they name', async () => {
  assert.equal(
    await totals(['2021-W01', '2021W2', 'W03 2021'], '--bucket week=week'),
    '2021-W01=1 2021-W02=10 2021-W03=100',
  );
  assert.equal(
    await totals(['2020-W01', '2020-W53', '2021-W01'], '--bucket week=year'),
    '2020=11 2021=100',
  );
});

test('the weeks 0 and 53 of other calendars keep their place', async () => {
  const weeks = ['2022-W01', '2022-W00', '2021-W53', '2021-W52'];
  for (const args of ['--bucket week=week', '--levels week'])
    assert.equal(
      await totals(weeks, args),
      '2021-W52=1000 2021-W53=100 2022-W00=10 2022-W01=1',
    );
});

test('a week that no calendar has is refused', () =>
  refused(
    filesOf(['2021-W54']),
    `${ARGS} --bucket week=week`,
    /"2021-W54" under "week" is not a date/,
  ));
