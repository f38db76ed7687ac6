import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { max, mean, min, sum } from 'd3-array';
import fc from 'fast-check';
import { dayOf, periodName } from '../../readers/periods.ts';
import { packed, refused, squares } from './helpers.mjs';

const KEYS = ['a', 'b', 'c', 'none'];
const files = (t) => ({ s: squares(...KEYS), t });
const pack = (table, flags) => packed(files(table), `s t ${flags}`);

describe('events', { concurrency: 2 }, () => {
  const events = fc.sample(
    fc.record({
      key: fc.constantFrom('a', 'b', 'c'),
      time: fc.date({
        min: new Date('2020-01-01'),
        max: new Date('2020-04-30'),
        noInvalidDate: true,
      }),
      kind: fc.constantFrom('x', 'y', 'z'),
      cost: fc.option(
        fc.integer({ min: -9999, max: 9999 }).map((cents) => cents / 100),
      ),
    }),
    { seed: 7, numRuns: 300 },
  );
  const table = [
    'key,time,kind,cost',
    ...events.map(({ key, time, kind, cost }) => [
      key,
      time.toISOString(),
      kind,
      cost,
    ]),
  ].join('\n');

  for (const [aggregate, oracle] of Object.entries({
    sum,
    avg: mean,
    min,
    max,
  })) {
    it(`give the ${aggregate} and the count of each place and month`, async () => {
      const { data, manifest } = await pack(
        table,
        `--bucket time=month --where kind=x --where kind=y --values cost --aggregate ${aggregate} --count n`,
      );
      assert.deepEqual(manifest.dict, {
        time: ['2020-01', '2020-02', '2020-03', '2020-04'],
        kpi: ['cost', 'n'],
      });
      for (const key of KEYS) {
        const cells = data[key].split(',');
        for (const month of [0, 1, 2, 3]) {
          const rows = events.filter(
            (event) =>
              event.key === key &&
              event.kind !== 'z' &&
              event.time.getUTCMonth() === month,
          );
          const costs = rows.flatMap(({ cost }) => cost ?? []);
          const [cost, count] = cells.slice(2 * month);
          assert.equal(count, String(rows.length));
          if (costs.length === 0) assert.equal(cost, '');
          else
            assert.ok(Math.abs(cost - oracle(costs)) < 1e-9, `${key} ${month}`);
        }
      }
    });
  }

  it('sum without rounding error', async () => {
    assert.equal(
      (await pack('key,n\na,0.1\na,0.2', '--values n --aggregate sum')).data.a,
      '0.3',
    );
  });

  it('can be counted from their keys alone', async () => {
    assert.deepEqual((await pack('key\na\na\nb', '--count n')).data, {
      a: '2',
      b: '1',
      c: '0',
      none: '0',
    });
  });

  it('never count as one in silence', async () => {
    const { stdout } = await pack('key,n\na,1\na,1\na,1', '--values n');
    assert.match(
      stdout,
      /2 lines of t repeated .* --aggregate sum, or --count/,
    );
    await refused(
      files('key,n\na,10\na,25'),
      's t --values n',
      /--aggregate .* --count/,
    );
  });

  it('can be kept by a property of the shapes', async () => {
    const shapes = squares('a', 'b');
    shapes.features[0].properties.state = 'UT';
    const { data } = await packed(
      { s: shapes, t: 'key,n\na,1\nb,2' },
      's t --values n --where state=UT',
    );
    assert.deepEqual(data, { a: '1' });
  });

  it('refuse a --where that no row has', () =>
    refused(
      files('key,unit,n\na,EUR,1'),
      's t --values n --where unit=eur',
      /no row of t with "eur" .* "EUR"/,
    ));
});

describe('--bucket', { concurrency: 2 }, () => {
  const bucket = (...dates) =>
    ['key,date', ...dates.map((date) => `a,${date}`)].join('\n');
  const FLAGS = '--bucket date=month --count n';

  it('names periods as ISO 8601 does', () => {
    const name = (day, period) => periodName(dayOf(day, 'ymd'), period);
    assert.deepEqual(
      ['2021-01-03', '2021-01-04', '2024-12-30', '20200105'].map((day) =>
        name(day, 'week'),
      ),
      ['2020-W53', '2021-W01', '2025-W01', '2020-W01'],
    );
    assert.deepEqual(
      [name('2020-06-30', 'quarter'), name('2020-06-30', 'year')],
      ['2020-Q2', '2020'],
    );
  });

  it('takes the day as it is written, whatever its zone', async () => {
    const { manifest } = await pack(bucket('2020-01-31T23:30:00-05:00'), FLAGS);
    assert.deepEqual(manifest.dict.date, ['2020-01']);
  });

  it('keeps the periods in which nothing happened', async () => {
    const { data } = await pack(
      bucket('2019-12-05', Date.UTC(2020, 2, 5)),
      FLAGS,
    );
    assert.equal(data.a, '1,0,0,1');
  });

  it('learns the order of day and month from a later row', async () => {
    assert.equal(
      (await pack(bucket('01/02/2020', '13/02/2020'), FLAGS)).data.a,
      '2',
    );
  });

  for (const [date, message] of [
    ['01/02/2020', /line 2: .* ambiguous. Give --dates/],
    ['43835', /count of days. Give --dates serial/],
    ['Q2 2020', /does not say which month/],
    ['soon', /"soon" under "date" is not a date/],
  ]) {
    it(`names the trouble with ${date}`, () =>
      refused(files(bucket(date)), `s t ${FLAGS}`, message));
  }
});
