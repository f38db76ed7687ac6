import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { Rows } from '../../addon/data-view/values/rows.ts';
import { packed, refused, squares } from './helpers.mjs';

const filesOf = (a, b) => ({
  's.json': squares('a', 'b'),
  't.csv': `key,v,w\na,${a},1\nb,${b},2\n`,
});

async function kept(cells, args = '') {
  const result = await packed(
    filesOf(...cells),
    `s.json t.csv --keep v,w ${args}`,
  );
  const { a, b } = result.properties;
  return { ...result, values: [a.v, b.v] };
}

async function inView(cells, options) {
  const rows = cells.map((v, key) => ({ key, v }));
  const { properties } = await new Rows({ rows, ...options }).toColumns('key');
  return [...properties.get('v')];
}

describe('a plain column, in pack and in rows alike', () => {
  for (const [cells, values = cells] of [
    [['12E3', '14E2']],
    [['7', '1.5e3']],
    [['204.10', '204.1']],
    [['204.10', '204.100']],
    [['01.11', '10.2']],
    [
      ['1.50', '2'],
      [1.5, 2],
    ],
    [
      ['1.50', '1.50'],
      [1.5, 1.5],
    ],
    [
      ['0.5', '1e-05'],
      [0.5, 0.00001],
    ],
  ]) {
    it(`reads ${cells.join(' and ')} as ${typeof values[0]}s`, async () => {
      assert.deepEqual((await kept(cells)).values, values);
      assert.deepEqual(await inView(cells), values);
    });
  }

  it('stays text if it is named so', async () => {
    const cells = ['1.50', '2'];
    const { values, properties } = await kept(cells, '--text V');
    assert.deepEqual(values, cells);
    assert.equal(properties.a.w, 1);
    assert.deepEqual(await inView(['1.50', 2], { text: ['v'] }), cells);
  });

  it('must exist to be named so', async () => {
    await refused(filesOf(1, 2), 's.json t.csv --keep v --text gate', /"gate"/);
    await assert.rejects(inView(['1'], { text: ['gate'] }), /text.*"gate"/);
  });
});

describe('a dash', () => {
  const files = filesOf('-', '...');

  it('is missing, with a note that names --zero', async () => {
    const { data, stdout } = await packed(files, 's.json t.csv --values v,w');
    assert.equal(data.a, ',1');
    assert.match(stdout, /"-" \(1\).* give --zero=-\./);
    assert.match(
      (await kept(['-', '4'])).stdout,
      /under "v".* give --zero=-\./,
    );
  });

  it('is zero with --zero, while other marks stay missing', async () => {
    const { data, stdout } = await packed(
      files,
      's.json t.csv --values v,w --zero -',
    );
    assert.deepEqual(data, { a: '0,1', b: ',2' });
    assert.doesNotMatch(stdout, /--zero/);
    assert.deepEqual((await kept(['-', '0'], '--zero -')).values, [0, 0]);
  });

  it('cannot be both', () =>
    refused(
      files,
      's.json t.csv --values v --zero - --missing -',
      /both zero and missing/,
    ));
});

describe('the dates of rows', () => {
  const rows = ['02/01/2024', '01/02/2024'].map((day) => ({ day, v: 1 }));
  const days = (dates) =>
    new Rows({ rows, levels: ['day'], values: ['v'], dates }).dict.day;

  it('sort in the order that the table gives', () => {
    assert.deepEqual(days('dmy'), ['02/01/2024', '01/02/2024']);
    assert.deepEqual(days('mdy'), ['01/02/2024', '02/01/2024']);
  });

  it('need that order if they are ambiguous', () => {
    assert.throws(() => days(), /ambiguous.*`dates`/);
    assert.throws(() => days('serial'), /dates must be "dmy"/);
  });
});
