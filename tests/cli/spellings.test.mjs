import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { gzipSync } from 'node:zlib';
import iconv from 'iconv-lite';
import { orderMembers } from '../../readers/cube/members.ts';
import { Notes } from '../../readers/messages.ts';
import { NumberReader } from '../../readers/numbers/reader.ts';
import { packed, refused, squares } from './helpers.mjs';

const CLEAN = 'key,name,n\na,Zoë,1234\nb,José,0.097\nc,Al,\n';
const ARGS = 's.json t --values n --keep name';
const files = (table) => ({ 's.json': squares('a', 'b', 'c'), t: table });

describe('a table gives the same tiles', () => {
  const forms = {
    'with a byte-order mark': `\ufeff${CLEAN}`,
    'in UTF-16': iconv.encode(CLEAN, 'utf-16le', { addBOM: true }),
    'in big-endian UTF-16 with no mark': iconv.encode(CLEAN, 'utf-16be'),
    'in Windows-1252': iconv.encode(CLEAN, 'windows-1252'),
    'with decomposed accents': CLEAN.normalize('NFD'),
    gzipped: gzipSync(CLEAN),
    'with tabs and Windows line ends': CLEAN.replaceAll(',', '\t').replaceAll(
      '\n',
      '\r\n',
    ),
    'with semicolons and decimal commas':
      'sep=;\nkey;name;n\na;Zoë;1.234\nb;José;0,097\nc;Al;-',
    'with decimal commas that show late':
      'key,name,n\na,Zoë,1.234\nb,José,"0,097"\nc,Al,',
    'with thousands, a bare point and N/A':
      'key,name,n\na,Zoë,"1,234"\nb,José,.097\nc,Al,N/A',
    'with a title, empty rows and a footnote': `Sales, by "key"\n,,\n${CLEAN.replace('\nb', '\n\n,,\nb')}Source: us`,
    'with padding and capitals':
      'KEY , Name, N\na , "Zoë", 1234\nb, José\u00a0, 0.097 \nc, Al',
  };
  for (const [name, table] of Object.entries(forms)) {
    it(name, async () => {
      assert.deepEqual((await packed(files(table), ARGS)).properties, {
        a: { key: 'a', name: 'Zoë', data: '1234' },
        b: { key: 'b', name: 'José', data: '0.097' },
        c: { key: 'c', name: 'Al', data: '' },
      });
    });
  }
});

describe('a table that cannot be read for sure names the cause', () => {
  const cyrillic = iconv.encode('key,name,n\na,Москва,1', 'windows-1251');
  const semicolons = 'key;name;n\na;A;1,234';
  const faults = {
    'a mark that may be either': [
      semicolons,
      /line 2: "1,234" is ambiguous.*--decimal/,
    ],
    'both decimal marks': [
      'key,name,n\na,A,1.5\nb,B,"2,5"\nc,C,1.234',
      /line 4: "1.234" is ambiguous/,
    ],
    'another code page': [cyrillic, /line 2 .*--encoding/],
    'UTF-8 with a stray byte': [
      Buffer.concat([Buffer.from(CLEAN), Buffer.from([0xe9])]),
      /neither all UTF-8 nor Windows-1252.* line 2/,
    ],
    'text among numbers': [
      'key,name,n\na,A,few',
      /line 2: "few" under "n" .*--missing/,
    ],
    'a comma without quotes': [
      'key,name,n\na,A,1,234',
      /line 2 has 4 cells under a header of 3/,
    ],
    'an open quote': [
      'key,name,n\na,"A,1\nb,B,2',
      /quote that is never closed/,
    ],
    'a misspelt column': [
      'key,name,m\na,A,1',
      /no column "n". Its columns are "key", "name", "m"/,
    ],
    'a repeated column': ['key,name,n,n\na,A,1,2', /more than one column "n"/],
    'half a gzip file': [gzipSync(CLEAN).subarray(0, 30), /incomplete gzip/],
    'a workbook': [
      'PK\x03\x04\0\0',
      /damaged or incomplete zip archive or workbook/,
    ],
    'no rows': ['key,name,n\n', /no rows/],
  };
  for (const [name, [table, message]] of Object.entries(faults)) {
    it(name, () => refused(files(table), ARGS, message));
  }

  it('and is read once a flag settles it', async () => {
    const read = async (table, flag) =>
      (await packed(files(table), `${ARGS} ${flag}`)).properties.a;
    assert.equal(
      (await read(cyrillic, '--encoding windows-1251')).name,
      'Москва',
    );
    assert.equal((await read(semicolons, '--decimal comma')).data, '1.234');
    assert.equal((await read(semicolons, '--decimal point')).data, '1234');
    assert.equal(
      (await read('key,name,n\na,A,-999', '--missing=-999')).data,
      '',
    );
  });
});

describe('numbers', () => {
  const read = (text) =>
    new NumberReader({ delimiter: ',' }, {}, new Notes()).read(text, 1);

  it('are read as people write them', () => {
    const spellings = {
      '12%': 12,
      '12,5 %': 12.5,
      '$1,234.50': 1234.5,
      '-€5': -5,
      '1.234,5 €': 1234.5,
      '(1,200)': -1200,
      '−3': -3,
      '7,-': 7,
      '+4': 4,
      '1\u202f234': 1234,
      "1'234.5": 1234.5,
      '12,34,567': 1234567,
      '1.234.567': 1234567,
      '1.5E+3': 1500,
      '0,125': 0.125,
      '０．５': 0.5,
    };
    for (const [text, value] of Object.entries(spellings))
      assert.equal(read(text), value, text);
  });

  it('are missing where a mark says so', () => {
    for (const text of [
      '',
      ' ',
      'NA',
      'n/a',
      'NaN',
      'null',
      '-',
      '..',
      '#DIV/0!',
      '(X)',
    ]) {
      assert.equal(read(text), NaN, text);
    }
  });

  it('are never made out of other text', () => {
    for (const text of [
      '0x10',
      '1e999',
      'Infinity',
      '1,2,3',
      '1.2.3',
      '12 34',
      '5k',
      '2020-01',
      '12²',
      '$',
    ]) {
      assert.equal(read(text), undefined, text);
    }
  });
});

describe('members', () => {
  const order = (members, dates, notes = new Notes()) =>
    orderMembers('day', members, dates, notes);

  for (const sorted of [
    ['-1', '2', '9.5', '10'],
    ['2019-12-31', '2020-1-2', '2020-01-10'],
    ['12/31/2019', '1/2/2020', '1/10/2020'],
    ['31/12/99', '02/01/20', '01/02/20'],
    ['02.01.2020', '01.02.2020'],
    ['12.2019', '01.2020'],
    [
      '31 Dec 2019',
      'January 2nd, 2020',
      'Mon, 3 Feb 2020',
      '4. März 2020',
      '05-APR-20',
    ],
    ['Dec 2019', 'Jan 2020', 'Sept 2020'],
    ['Dec-99', 'Jan-00', 'Feb-00'],
    ['Jan 30', 'Feb 1'],
    ['11/2019', '2020-02', '2020M10'],
    ['Q4 2019', '2020-Q1', '2020 Q2'],
    ['2020-W9', '2020-W10'],
    ['2020-01-01T10:00+02:00', '2020-01-01 09:00:00', '2020-01-01 1:00 PM'],
  ]) {
    it(`are sorted like ${sorted.join(' < ')}`, () => {
      assert.deepEqual(order(sorted.toReversed()), sorted);
    });
  }

  it('keep their order otherwise, with a note if most are dates', () => {
    const notes = new Notes();
    const members = ['2020-02-01', '2020-01-01', '2020-02-30'];
    assert.deepEqual(order(['pears', '10', 'apples']), [
      'pears',
      '10',
      'apples',
    ]);
    assert.deepEqual(order(members, undefined, notes), members);
    assert.match([...notes].join(), /"2020-02-30" is not a date/);
  });

  for (const [members, note] of [
    [
      ['2021', '2019', 'Total', '2020'],
      /^[^\n]*order, since "Total" is not a number[^\n]*$/,
    ],
    [['2019', '2019.0'], /"2019" and "2019.0" .* same number/],
    [['Apples', 'pears', 'apples'], /"Apples" and "apples" .* case/],
    [['apples', 'pears', '10'], /^$/],
  ]) {
    it(`${members.join(', ')} stay as they are, with a note if in doubt`, () => {
      const notes = new Notes();
      assert.deepEqual(order(members, undefined, notes), members);
      assert.match([...notes].join('\n'), note);
    });
  }

  it('name an ambiguous date, until the order is given', () => {
    const members = ['01/02/2024', '02/01/2024'];
    assert.throws(
      () => order(members),
      /"01\/02\/2024" .* ambiguous. Give --dates/,
    );
    assert.deepEqual(order(members, 'mdy'), members);
    assert.deepEqual(order(members, 'dmy'), members.toReversed());
  });
});
