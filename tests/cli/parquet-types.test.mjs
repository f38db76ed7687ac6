import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import fc from 'fast-check';
import { timeText, UTC, zoneNamed } from '../../addon/model/time-zones.ts';
import { Parquet } from '../../data-worker/values/parquet.ts';
import { decimalOf } from '../../data-worker/values/parquet-types/decimals.ts';
import { packed, refused, squares } from './helpers.mjs';
import { parquet } from './writers.mjs';

const KEY = { name: 'key', type: 'BYTE_ARRAY', converted_type: 'UTF8' };

/** Each column is its schema element and its values. */
const fileOf = (columns, options) =>
  parquet(
    columns.map(([{ name }, data]) => ({ name, data })),
    {
      schema: [
        { name: 'root', num_children: columns.length },
        ...columns.map(([element]) => ({
          repetition_type: 'OPTIONAL',
          ...element,
        })),
      ],
      statistics: false,
      ...options,
    },
  );

async function inView(bytes, name) {
  const file = new Uint8Array(bytes).buffer;
  return [...(await (await Parquet.open('t.parquet', file)).read(file, name))];
}

const withShapes = (bytes, ...keys) => ({
  's.json': squares(...keys),
  't.parquet': bytes,
});

describe('times', () => {
  /** Midnight on the first days of January and July, in Berlin. */
  const TIMES = ['2019-12-31T23:00:00Z', '2020-06-30T22:00:00Z'];
  /** Arrow's schema of `key`, `at` in Europe/Berlin, and `v`, as pyarrow writes it. */
  const ARROW =
    '//////AAAAAQAAAAAAAKAAwABgAFAAgACgAAAAABBAAMAAAACAAIAAAABAAIAAAABAAAAAMAAACYAAAAPAAAAAQAAACE////AAABAhAAAAAcAAAABAAAAAAAAAABAAAAdgAAAAgADAAIAAcACAAAAAAAAAEgAAAAuP///wAAAQoQAAAAHAAAAAQAAAAAAAAAAgAAAGF0AAAIAAwABgAIAAgAAAAAAAEABAAAAA0AAABFdXJvcGUvQmVybGluAAAAEAAUAAgABgAHAAwAAAAQABAAAAAAAAEFEAAAABgAAAAEAAAAAAAAAAMAAABrZXkABAAEAAQAAAA=';
  const PANDAS = JSON.stringify({
    columns: [
      {
        name: 'at',
        pandas_type: 'datetimetz',
        metadata: { timezone: 'Europe/Berlin' },
      },
    ],
  });
  const timed = ({ times = TIMES, isAdjustedToUTC = true, ...footer } = {}) =>
    fileOf(
      [
        [KEY, ['a', 'a']],
        [
          {
            name: 'at',
            type: 'INT64',
            logical_type: {
              type: 'TIMESTAMP',
              unit: 'MILLIS',
              isAdjustedToUTC,
            },
          },
          times.map((time) => BigInt(Date.parse(time))),
        ],
        [{ name: 'v', type: 'INT32' }, [1, 2]],
      ],
      {
        kvMetadata: Object.entries(footer).map(([key, value]) => ({
          key,
          value,
        })),
      },
    );

  async function members(bytes, args) {
    const { manifest, stdout } = await packed(
      { 's.json': squares('a'), t: bytes },
      `s.json t --values v ${args}`,
    );
    const { at } = manifest.dict;
    return [at[0], at.at(-1), stdout.includes('--time-zone')];
  }
  const MONTHS = '--bucket at=month';

  for (const footer of [{ 'ARROW:schema': ARROW }, { pandas: PANDAS }]) {
    it(`fall in the zone that ${Object.keys(footer)} states`, async () => {
      const bytes = timed(footer);
      assert.deepEqual(await members(bytes, MONTHS), [
        '2020-01',
        '2020-07',
        false,
      ]);
      assert.deepEqual(await inView(bytes, 'at'), ['2020-01-01', '2020-07-01']);
    });
  }

  it('fall in UTC, with a note, if no zone is stated or legible', async () => {
    for (const footer of [
      {},
      { 'ARROW:schema': ARROW.slice(0, 60), pandas: '{' },
    ])
      assert.deepEqual(await members(timed(footer), MONTHS), [
        '2019-12',
        '2020-06',
        true,
      ]);
  });

  it('fall in --time-zone, in buckets and in levels', async () => {
    const csv = `key,at,v\na,${TIMES[0]},1\na,2020-06-30 18:00-04:00,2\n`;
    const zone = '--time-zone Europe/Berlin';
    for (const bytes of [timed(), csv]) {
      assert.deepEqual(await members(bytes, `${MONTHS} ${zone}`), [
        '2020-01',
        '2020-07',
        false,
      ]);
      assert.deepEqual(await members(bytes, `--levels at ${zone}`), [
        '2020-01-01',
        '2020-07-01',
        false,
      ]);
    }
  });

  it('fall in --time-zone rather than their own, even at midnight', async () => {
    assert.deepEqual(
      await members(
        timed({ pandas: PANDAS }),
        '--levels at --time-zone America/New_York',
      ),
      ['2019-12-31T18:00:00-05:00', '2020-06-30T18:00:00-04:00', false],
    );
  });

  it('on a local clock, and plain days, are never moved', async () => {
    const csv = 'key,at,v\na,2019-12-31 23:00,1\na,2020-06-01,2\n';
    for (const bytes of [timed({ isAdjustedToUTC: false }), csv])
      for (const zone of ['', '--time-zone Asia/Tokyo', '--time-zone=-05:00'])
        assert.deepEqual(await members(bytes, `${MONTHS} ${zone}`), [
          '2019-12',
          '2020-06',
          false,
        ]);
  });

  it('are the same for a viewer in any zone', async (t) => {
    const { TZ } = process.env;
    t.after(() => (TZ ? (process.env.TZ = TZ) : delete process.env.TZ));
    const times = ['2020-02-03T05:00:00.000Z', '2020-02-03T15:00:00.000Z'];
    for (const zone of ['Asia/Tokyo', 'America/New_York']) {
      process.env.TZ = zone;
      assert.deepEqual(
        await inView(timed({ times, isAdjustedToUTC: false }), 'at'),
        times,
      );
    }
  });

  it('follow the clocks on the day when they change', () => {
    const zone = zoneNamed('Australia/Adelaide');
    assert.deepEqual(
      ['16:29', '16:30'].map((time) =>
        timeText(Date.parse(`2020-10-03T${time}Z`), zone),
      ),
      ['2020-10-04T01:59:00.000+09:30', '2020-10-04T03:00:00.000+10:30'],
    );
  });

  it('are spelt in UTC as the language spells them', () =>
    fc.assert(
      fc.property(fc.integer({ min: -1e14, max: 3e14 }), (time) => {
        const text = new Date(time).toISOString();
        assert.equal(
          timeText(time, UTC),
          text.replace(/(?<=^.{10})T00:00:00.000Z/, ''),
        );
      }),
      { seed: 1, numRuns: 2000 },
    ));

  it('refuse a zone that does not exist', () =>
    refused(
      withShapes(timed(), 'a'),
      `s.json t.parquet --values v ${MONTHS} --time-zone Berlin`,
      /no time zone "Berlin"/,
    ));
});

describe('decimals', () => {
  const decimal = (name, scale, type = 'FIXED_LEN_BYTE_ARRAY') => ({
    name,
    type,
    type_length: type.startsWith('FIXED') ? 16 : undefined,
    logical_type: { type: 'DECIMAL', precision: 38, scale },
  });
  const bytesOf = (integer) =>
    new Uint8Array(
      Buffer.from(
        BigInt.asUintN(128, integer).toString(16).padStart(32, '0'),
        'hex',
      ),
    );
  const KEYS = ['617700169958293503', '617700169958293505'];
  const bytes = fileOf([
    [decimal('key', 0), KEYS.map((key) => bytesOf(BigInt(key)))],
    [decimal('v', 18), [2395n * 10n ** 18n, -(10n ** 17n)].map(bytesOf)],
    [decimal('w', 2, 'BYTE_ARRAY'), [bytesOf(-1999n), null]],
    [decimal('x', 1, 'INT32'), [3, 0]],
  ]);

  it('are the number that their digits spell', () =>
    fc.assert(
      fc.property(
        fc.bigInt(-(2n ** 70n), 2n ** 70n),
        fc.nat(70),
        fc.nat(30),
        (big, shift, scale) => {
          const digits = big >> BigInt(shift);
          assert.equal(
            Number(decimalOf(bytesOf(digits), scale)),
            Number(`${digits}e-${scale}`),
          );
        },
      ),
      { seed: 1, numRuns: 2000 },
    ));

  it('are exact in pack', async () => {
    const { data } = await packed(
      withShapes(bytes, ...KEYS),
      's.json t.parquet --values v,w,x',
    );
    assert.deepEqual(data, {
      [KEYS[0]]: '2395,-19.99,0.3',
      [KEYS[1]]: '-0.1,,0',
    });
  });

  it('are exact in a view', async () => {
    assert.deepEqual(await inView(bytes, 'key'), KEYS);
    assert.deepEqual(await inView(bytes, 'v'), [2395, -0.1]);
    assert.deepEqual(await inView(bytes, 'w'), [-19.99, NaN]);
  });
});

it('a column with no value is read under LZ4', async () => {
  // As pyarrow writes one row with the key a, no `v`, and 7 under `w`.
  const bytes = Buffer.from(
    'UEFSMRUEFQoVDEwVAhUAEgAAUAEAAABhFQAVEhUULBUCFRAVBhUGHAAAAJACAAAAAgEBAgAVBBUAFQJMFQAVABIAAAAVABUOFRAsFQIVEBUGFQYcAAAAcAIAAAACAAAVBBUIFQpMFQIVABIAAEAHAAAAFQAVEhUULBUCFRAVBhUGHAAAAJACAAAAAgEBAgAVBBlMNQAYBnNjaGVtYRUGABUMJQIYA2tleSUATBwAAAAVCiUCGAF2ABUCJQIYAXcAFgIZHBk8JgAcFQwZNQAGEBkYA2tleRUOFgIWXhZiJjAmCCksFQQVABUCABUAFRAVAgA8FgIZBhkmAAIAAAAmABwVChk1AAYQGRgBdhUOFgIWUBZUJogBJmopLBUEFQAVAgAVABUQFQIAPCkGGSYCAAAAACYAHBUCGTUABhAZGAF3FQ4WAhZcFmAm5AEmvgEpLBUEFQAVAgAVABUQFQIAPCkGGSYAAgAAABaKAhYCJggWlgIAKCBwYXJxdWV0LWNwcC1hcnJvdyB2ZXJzaW9uIDI1LjAuMRk8HAAAHAAAHAAAABMBAABQQVIx',
    'base64',
  );
  assert.deepEqual(await inView(bytes, 'v'), [NaN]);
  const { data } = await packed(
    withShapes(bytes, 'a'),
    's.json t.parquet --values v,w',
  );
  assert.equal(data.a, ',7');
});
