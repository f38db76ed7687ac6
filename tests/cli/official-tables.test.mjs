import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import {
  collection,
  feature,
  featuresAt,
  folderWith,
  manifestIn,
  packed,
  paste,
  refused,
  run,
  squares,
} from './helpers.mjs';

const SHAPES = squares('01001', '01003', 'AA', 'BB');
const files = (t) => ({ s: SHAPES, t });
const pack = (table, flags = '--values n') =>
  packed(files(table), `s t ${flags}`);
const column = (...cells) =>
  [
    'key,n',
    ...cells.map((cell, i) => `${SHAPES.features[i].properties.key},"${cell}"`),
  ].join('\n');
const valuesOf = ({ data }) =>
  ['01001', '01003', 'AA', 'BB'].flatMap((key) => data[key] ?? []);

describe('what stands among the numbers', { concurrency: 2 }, () => {
  for (const [cells, values, note, flags = ''] of [
    [
      ['51200', '2,500-'],
      ['51200', '2500'],
      /"2,500-" .* lower bound.* --trailing-minus negative/,
    ],
    [
      ['250,000+', '<5', '≥ 10'],
      ['250000', '5', '10'],
      /bound itself is stored: "250,000\+" \(1\), "<5"/,
    ],
    [
      ['12', '40-', '3-'],
      ['12', '-40', '-3'],
      /"40-" .* negative.* --trailing-minus bound/,
    ],
    [
      ['912', '100-'],
      ['912', '-100'],
      /^(?![^]*Note)/,
      '--trailing-minus negative',
    ],
    [
      ['12.3 p', ': c', '4 [r]', '5*'],
      ['12.3', '', '4', '5'],
      /": c" \(1\)[^]*flags .* "p" \(1\)/,
    ],
    [
      ['**', '*****', 'N', '1'],
      ['', '', '', '1'],
      /missing values: "\*\*" \(1\), "\*{5}" \(1\), "N"/,
    ],
    [
      ['[x]', '[c]', '(X)', '5'],
      ['', '', '', '5'],
      /"\[x\]" \(1\), "\[c\]" \(1\), "\(X\)"/,
    ],
    [
      ['51200', '-666666666'],
      ['51200', '-666666666'],
      /give --missing=-666666666 /,
    ],
    [['7', '-999'], ['7', '-999'], /give --missing=-999 /],
    [['-7', '-999'], ['-7', '-999'], /^(?![^]*Note)/],
  ]) {
    it(`${cells.join(' | ')} ${flags}`, async () => {
      const result = await pack(column(...cells), `--values n ${flags}`);
      assert.deepEqual(valuesOf(result), values);
      assert.match(result.stdout, note);
    });
  }

  it('a letter that may multiply is no flag', () =>
    refused(
      files(column('5 k', '5 m', '5 bn')),
      's t --values n',
      /"5 k" .* nor are "5 m", "5 bn"/,
    ));

  it('unknown marks are listed together, with advice that works when pasted', async () => {
    const cwd = folderWith(files(column('-x-', "n'a, $HOME", 'a\\b', '1')));
    const command =
      'npx vector-data-view pack s t --id key --values n --out out --maxzoom 0';
    const [, advice] = /give (--missing.*) to count/.exec(
      (await paste(cwd, command)).stderr,
    );
    assert.equal((await paste(cwd, `${command} ${advice}`)).status, 0);
    assert.deepEqual(
      featuresAt(`${cwd}/out`, 0).map(({ properties }) => properties.data),
      ['', '', '', '1'],
    );
  });

  it('a NUL byte is damage, and not UTF-16', () =>
    refused(
      files('key,n\nAA,1\nBB,\u00002\n'),
      's t --values n',
      /line 3 holds a NUL byte/,
    ));
});

describe('headers', { concurrency: 2 }, () => {
  it("the Census Bureau's two, with its long keys", async () => {
    const table =
      'GEO_ID,NAME,n\nGeography,Area,Estimate!!Income\n0500000US01001,North,51200\n0500000US01003,South,47300';
    const result = await pack(table, '--table-id GEO_ID --values n');
    assert.deepEqual(valuesOf(result), ['51200', '47300']);
    assert.deepEqual(result.manifest.dict_labels, {
      kpi: { n: 'Estimate: Income' },
    });
    assert.match(
      result.stdout,
      /2 rows, 2 matched[^]*without the Census Bureau's prefix/,
    );
  });

  it("Eurostat's, with several columns in the first", async () => {
    const table =
      'geo,unit\\TIME_PERIOD\t2020 \t2021 \nAA,EUR\t12.3 p\t: \nBB,EUR\t4.5 \t: c';
    const result = await pack(
      table,
      '--table-id geo --levels unit --columns (?<year>\\d+)',
    );
    assert.deepEqual(valuesOf(result), ['12.3,', '4.5,']);
  });

  it('one whose headings span two columns is refused', () =>
    refused(
      files('key,2019,,2020,\n,m,f,m,f\nAA,1,2,3,4'),
      's t --columns (?<year>.+)',
      /line 3 has a number in column 3, which has no name/,
    ));

  it('one with the places across it', async () => {
    const result = await pack(
      'Year,AA,BB\n2021,3,4\n2020,1,2',
      '--transpose --table-id Year --columns (?<year>\\d+)',
    );
    assert.deepEqual(valuesOf(result), ['1,3', '2,4']);
  });

  it('one far down the file, or too far', async () => {
    const under = (lines) => `${'Some remark\n'.repeat(lines)}key,n\nAA,1`;
    assert.deepEqual(valuesOf(await pack(under(500))), ['1']);
    await refused(
      files(under(50_000)),
      's t --values n',
      /no header with "key" in its first [\d,]+ lines/,
    );
  });

  it("a spreadsheet's counts of days are named, and become dates on request", async () => {
    const table = 'key,day,n\nAA,43835,1';
    assert.match(
      (await pack(table, '--levels day --values n')).stdout,
      /"43835" would be 2020-01-05.* --dates serial/,
    );
    const { manifest } = await pack(
      table,
      '--levels day --values n --dates serial',
    );
    assert.deepEqual(manifest.dict.day, ['2020-01-05']);
  });
});

describe('keys', { concurrency: 2 }, () => {
  it('of a county never join a ZIP code', () =>
    refused(
      { s: squares('0500000US01001'), t: 'key,n\n8600000US01001,1' },
      's t --values n',
      /No row/,
    ));

  it('that are placeholders keep their shapes apart, and a better one is named', async () => {
    const place = (key, iso, name, x) =>
      feature({ key, iso, name }, 'Point', [x, 5]);
    const s = collection(
      place('AAA', 'AAA', 'Aland', 1),
      place('-99', 'BBB', 'Beland', 2),
      place('-99', 'CCC', 'Celand', 3),
    );
    const { properties, stdout } = await packed(
      { s, t: 'key,n\nAAA,1\nBBB,2\nCCC,3\n-99,4' },
      's t --values n --keep name',
    );
    assert.deepEqual(
      Object.values(properties).map(({ name, data }) => [name, data]),
      [
        ['Aland', '1'],
        ['Beland', undefined],
        ['Celand', undefined],
      ],
    );
    assert.match(stdout, /placeholder "-99" .*: "Beland", "Celand"/);
    assert.match(stdout, /With --id iso --table-id key, 3 shapes would match/);
  });

  it('that are blank are named by line, with the share that is lost', async () => {
    const { stdout } = await pack('key,n\n01001,10\n,9000\nZZ,990');
    assert.match(
      stdout,
      /1 row with no key: line 3\n +What is left out is 99.9% of the total of "n"/,
    );
  });

  it('that hold as much as the rest are taken for totals', async () => {
    const { stdout } = await pack('key,n\n01001,10\n01003,30\n01000,40');
    assert.match(
      stdout,
      /50% of the total of "n", so those rows may be totals/,
    );
  });

  it('that repeat name the column that tells the rows apart', () =>
    refused(
      files('key,unit,year,n\nAA,EUR,2020,100\nAA,PCT,2020,1.5'),
      's t --levels year --values n',
      /same key, "AA".* under "unit": give --levels unit as well, or --where unit=EUR/,
    ));
});

describe('points', { concurrency: 2 }, () => {
  const points = (table, flags = '') =>
    packed({ p: table }, `p --lon x --lat y --values n ${flags}`);

  it('may have a key in two columns', async () => {
    const table =
      'a,b,x,y,n\nAland,North,10,50,1\nAland,South,11,49,2\nBeland,,20,40,3\n1,11,1,1,4\n11,1,2,2,5';
    assert.deepEqual((await points(table, '--id a+b')).data, {
      'Aland, North': '1',
      'Aland, South': '2',
      Beland: '3',
      '0111': '4',
      1101: '5',
    });
  });

  it('are numbered when they have no key', async () => {
    const cwd = folderWith({ p: 'x,y,n\n10,50,7\n\n11,49,8' });
    await run(cwd, 'pack p --lon x --lat y --values n --out out --maxzoom 0');
    assert.equal(manifestIn(`${cwd}/out`).vector_data_view.id, 'id');
    assert.deepEqual(
      featuresAt(`${cwd}/out`, 0).map(({ properties }) => ({ ...properties })),
      [
        { id: 1, data: '7' },
        { id: 2, data: '8' },
      ],
    );
  });

  it('at 0, 0 are named, and dropped on request', async () => {
    const table = 'key,x,y,n\na,-90,40,1\nunassigned,0,0,3';
    assert.match(
      (await points(table)).stdout,
      /1 point at 0, 0.*"unassigned". Give --null-island drop/,
    );
    assert.deepEqual((await points(table, '--null-island drop')).data, {
      a: '1',
    });
  });

  for (const total of ['Total,,,3', 'Total,all,all,3', 'Total,-181,161,3']) {
    it(`leave out the row ${total}`, async () => {
      const { data, stdout } = await points(
        `key,x,y,n\na,-90,80,1\nb,-91,81,2\n${total}`,
      );
      assert.deepEqual(data, { a: '1', b: '2' });
      assert.match(stdout, /1 total row .* line 4/);
    });
  }
});

describe('the number of tiles', () => {
  const far = {
    s: collection(
      feature({ key: 'a' }, 'Point', [-170, 20]),
      feature({ key: 'b' }, 'Point', [170, 70]),
    ),
  };

  it('is said before they are written', async () => {
    assert.match(
      (await packed(far, 's --maxzoom 2')).stdout,
      /^Writing about 5 tiles…\n/,
    );
  });

  it('is refused past --max-tiles', async () => {
    await refused(
      far,
      's --maxzoom 2 --max-tiles 4',
      /limit of 4 tiles. Give --maxzoom 1/,
    );
  });
});
