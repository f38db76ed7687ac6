import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { numberFormat } from '../../readers/formats/workbook/number-formats.ts';
import { packed, refused, squares } from './helpers.mjs';
import { workbook } from './writers.mjs';

const filesOf = (rows, options) => ({
  's.json': squares('a', 'b'),
  't.xlsx': workbook({ Data: rows }, options),
});
const column = (a, b, options) =>
  filesOf(
    [
      ['key', 'v', 'w'],
      ['a', a, 1],
      ['b', b, 2],
    ],
    options,
  );
const ARGS = 's.json t.xlsx --values v';
const formula = (result) => ({ xml: `><f>C2*2</f><v>${result}</v>` });

describe('a number format', () => {
  for (const [code, value, text] of [
    ['0E+00', 14999, '14999'],
    ['00E+00', 123456, '123456'],
    ['00/100', 5, '5'],
    ['0"000"', 5, '5'],
    ['[$-C00]0', 5, '5'],
    ['[<1]0%;0', 5, '5'],
    ['[<1]0%;0', 0.5, '50%'],
    ['[>=1]0;0.0%', 0.125, '12.5%'],
    ['[>=1]0;0.0%', 3, '3'],
    ['0%;(0%);"a;b"', -0.25, '-25%'],
    ['0"%"', 12, '12'],
    ['00000', 501, '00501'],
    ['[<=99999]00000;00000-0000', 501, '00501'],
    ['[<=99999]00000;00000-0000', 5011234, '00501-1234'],
    ['[$-409]d/m/yy;@', 43835, '2020-01-05'],
  ]) {
    it(`${code} gives ${text} for ${value}`, () =>
      assert.equal(numberFormat(164, code, false)(value), text));
  }
});

describe('formulas that await calculation', () => {
  const awaiting = { uncalculated: true };

  it('are refused as values, kept columns and levels', async () => {
    const files = column(formula(0), formula(0), awaiting);
    for (const args of ['--values v', '--keep v', '--levels v --values w'])
      await refused(files, `s.json t.xlsx ${args}`, /no saved result/);
  });

  it('do no harm in a column that is not used', async () => {
    const files = column(formula(0), formula(0), awaiting);
    const { data } = await packed(files, 's.json t.xlsx --values w');
    assert.deepEqual(data, { a: '1', b: '2' });
  });

  it('are read, with a note, if the writer gave results', async () => {
    const files = column(formula(0), formula(0.5), awaiting);
    const { data, stdout } = await packed(files, ARGS);
    assert.deepEqual(data, { a: '0', b: '0.5' });
    assert.match(stdout, /may never have been calculated: 1 cell .* row 2/);
  });

  it('are not suspected in a workbook that was calculated', async () => {
    const { data, stdout } = await packed(column(formula(0), 3), ARGS);
    assert.deepEqual(data, { a: '0', b: '3' });
    assert.doesNotMatch(stdout, /calculated/);
  });
});

describe('a raised mark', () => {
  it('is dropped from a number, with a note', async () => {
    const inline = {
      xml: ' t="inlineStr"><is><r><rPr><vertAlign val="superscript"/></rPr><t>3</t></r><r><t>77</t></r></is>',
    };
    const { data, stdout } = await packed(column(['418', '2'], inline), ARGS);
    assert.deepEqual(data, { a: '418', b: '77' });
    assert.match(stdout, /Raised marks such as "2" .*: 2 cells/);
  });

  it('does not make a dash negative, or a year longer, and stays in a unit', async () => {
    const files = filesOf([
      ['key', ['2020', '1'], ['km', '2']],
      ['a', ['-', '1'], 5],
    ]);
    const { data } = await packed(files, 's.json t.xlsx --values 2020,km2');
    assert.equal(data.a, ',5');
  });
});

describe('percentages', () => {
  it('beside plain numbers are noted', async () => {
    const { data, stdout } = await packed(column([0.12, '0%'], 0.15), ARGS);
    assert.deepEqual(data, { a: '12', b: '0.15' });
    assert.match(stdout, /"v" has percentages such as "12%" beside .* "0.15"/);
  });

  it('beside zero, or another column, are on one scale', async () => {
    const { stdout } = await packed(column([0.12, '0%'], 0), `${ARGS},w`);
    assert.doesNotMatch(stdout, /beside/);
  });
});

describe('rows', () => {
  const rows = [
    ['key', 'year', 'v'],
    ['a', 2020, 5],
    [null, 2021, 6],
    ['b', 2020, 7],
    [null, 2021, null],
    [],
    [null, 2022, 9],
  ];
  const args = `${ARGS} --levels year`;

  it('are filled by a merged cell, as far as it reaches', async () => {
    const files = filesOf(rows, { merges: ['A4:A6', 'A2:A3'] });
    assert.deepEqual((await packed(files, args)).data, { a: '5,6', b: '7,' });
  });

  it('share a merged number, with a note', async () => {
    const files = filesOf(rows, { merges: ['A2:A3', 'A4:A5', 'C4:C5'] });
    const { data, stdout } = await packed(files, args);
    assert.equal(data.b, '7,7');
    assert.match(stdout, /A merged cell such as "7" fills each of its rows/);
  });

  it('are filled throughout a long sheet', async () => {
    const count = 4000;
    const events = Array.from({ length: count }, (_, i) => [
      i % 2 ? null : 'a',
      1,
    ]);
    const merges = Array.from(
      { length: count / 2 },
      (_, i) => `A${2 * i + 2}:A${2 * i + 3}`,
    );
    const files = filesOf([['key', 'v'], ...events], { merges });
    const { data } = await packed(files, `${ARGS} --aggregate sum`);
    assert.equal(data.a, String(count));
  });

  it('that are hidden are read, with a note', async () => {
    const { data, stdout } = await packed(
      column(5, 6, { hiddenRows: [3] }),
      ARGS,
    );
    assert.deepEqual(data, { a: '5', b: '6' });
    assert.match(stdout, /Hidden rows are read .*: 1 row .* at row 3/);
  });
});
