import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import {
  assertRefusal,
  collection,
  feature,
  folderWith,
  packed,
  refused,
  run,
  squares,
} from './helpers.mjs';
import { workbook } from './writers.mjs';

const s = squares('01001', '01003', 'AA', 'BB');

/** What `pack` prints for these files, and the values that each of its commands packs for one shape. */
async function suggested(t, id = 'AA', flags = '', shapes = s) {
  const cwd = folderWith({ s: shapes, t });
  const { stdout, stderr } = await run(cwd, `pack s t ${flags}`);
  assert.equal(stderr, '');
  const values = [];
  for (const [command] of stdout
    .replaceAll('\\\n', '')
    .matchAll(/(?<=npx vector-data-view ).*/g)) {
    const words = command
      .match(/(?:'[^']*'|\S)+/g)
      .map((word) => word.replaceAll("'", ''));
    assert.equal((await run(cwd, words)).status, 0, command);
    const inspected = await run(cwd, `inspect public/tiles --id ${id}`);
    values.push(JSON.parse(inspected.stdout).values);
  }
  return { stdout, values };
}

describe('a suggestion never sums rows that a column tells apart', () => {
  const cases = {
    'by years under any name, beside the years of an era': [
      `key;era;Periodo;n\n${['AA', 'BB', '01001'].map((key, i) => `${key};3;2021;41${i}\n${key};4;2022;42${i}`).join('\n')}`,
      { 2021: { n: 410 }, 2022: { n: 420 } },
    ],
    'by numbered members': [
      'key,sex,n\nAA,0,30\nAA,1,10\nAA,2,20\nBB,0,7\nBB,1,3\nBB,2,4',
      { 0: { n: 30 }, 1: { n: 10 }, 2: { n: 20 } },
    ],
    'by a total among events': [
      'key,sex,n\nAA,Total,3\nAA,Total,4\nAA,men,3\nAA,men,1\nAA,men,1',
      { Total: { n: 7, rows: 2 }, men: { n: 5, rows: 3 } },
    ],
  };
  for (const [name, [t, expected]] of Object.entries(cases))
    it(name, async () =>
      assert.deepEqual((await suggested(t)).values, [expected]),
    );

  it('or that slip in among totals, where it names the two rows', async () => {
    const years = Array.from({ length: 12 }, (_, i) => `AA,${2000 + i},${i}`);
    const t = ['key,year,n', ...years, 'AA,2003,99'].join('\n');
    assertRefusal(
      await run(folderWith({ s, t }), 'pack s t'),
      /lines 5 and 14 have the same key/,
    );
  });
});

describe("a suggestion's key", () => {
  it('is not a count that happens to match', async () => {
    const t = 'town,Staff,Vans\nOak,1003,4\nElm,870,9\nAsh,640,2';
    assertRefusal(
      await run(folderWith({ s, t }), 'pack s t'),
      /well enough to be a key.*"Staff" match for 1 of 4 shapes, and 1 of 3 rows/,
    );
  });

  it('may lie in columns of the same name', async () => {
    const { stdout, values } = await suggested(
      'Part,Part,Staff\n01,001,1003\n01,003,870',
      '01001',
    );
    assert.match(stdout, /--table-id '#1\+#2'/);
    assert.deepEqual(values, [{ Staff: 1003 }]);
  });

  it('says where namesakes would become one shape', async () => {
    const names = collection(
      ...['Oak', 'Oak', 'Elm'].map((name, x) =>
        feature({ name }, 'Point', [x, 5]),
      ),
    );
    const { stdout } = await suggested(
      'town,n\nOak,1\nElm,2',
      'Oak',
      '',
      names,
    );
    assert.match(stdout, /shapes that share a key become one, as with 1 key/);
  });
});

describe('where two readings are likely, both are offered', () => {
  it('for two keys', async () => {
    const { stdout, values } = await suggested('from,to,n\nAA,BB,1\nBB,AA,2');
    assert.match(stdout, /in 2 ways[^]*If "from" holds[^]*If "to" holds/);
    assert.deepEqual(values, [{ n: 1 }, { n: 2 }]);
  });

  it('for a decimal mark', async () => {
    const { values } = await suggested('key;n\nAA;108,800');
    assert.deepEqual(values, [{ n: 108_800 }, { n: 108.8 }]);
  });

  it('for the order of dates', async () => {
    const { stdout, values } = await suggested(
      'key,day,n\nAA,01/02/2020,1\nAA,02/01/2020,2',
    );
    assert.match(stdout, /--dates dmy[^]*--dates mdy/);
    assert.deepEqual(values.map(Object.keys), [
      ['02/01/2020', '01/02/2020'],
      ['01/02/2020', '02/01/2020'],
    ]);
  });

  it('for two sheets', async () => {
    const sheet = (n) => [
      ['key', 'n'],
      ['AA', n],
    ];
    const { stdout } = await suggested(
      workbook({ Men: sheet(1), Women: sheet(2) }),
    );
    assert.match(stdout, /others match as well: --sheet Women[^]*--sheet Men/);
  });
});

describe('a suggestion', () => {
  it('names every column that it leaves out, and takes no code for a value', async () => {
    const t =
      'key,State,Year Code,unit,,Cases,Rate\nAA,1,7,t,x,60,14.5\nBB,2,8,t,y,12,Unreliable';
    const { stdout, values } = await suggested(t, 'BB');
    assert.match(stdout, /Left out +"State", "Year Code", "unit", "#5"\n/);
    assert.deepEqual(values, [{ Cases: 12, Rate: null }]);
  });

  it('does not call a column of shapes left out', async () => {
    const t = 'key,WKT,unit,n\nAA,POINT (1 2),t,5\nBB,POINT (3 4),t,6';
    const { stdout } = await run(folderWith({ t }), 'pack t');
    assert.match(stdout, /Left out +"unit"\n/);
  });

  it('keeps the flags that came with the files', async () => {
    const { values } = await suggested(
      'key;unit;n\nAA;t;1,500\nAA;kg;-',
      'AA',
      '--where unit=t --decimal comma',
    );
    assert.deepEqual(values, [{ n: 1.5 }]);
  });

  it('stops at the zoom that shows all the detail of the shapes', async () => {
    const { stdout } = await suggested('key,n\nAA,1');
    assert.match(stdout, /--maxzoom [0-5] /);
  });

  const headers = {
    'an empty corner': [
      'Herds\n;;Count;Count\n;;30.06.2021;30.06.2022\nAA;Alder;310;325\n_____',
      { Count: { '30.06.2021': 310, '30.06.2022': 325 } },
    ],
    'a first row that also has the key': [
      '"Orchards"\n"key";"Year"\n"key";"2021";"2022"\n"AA";"14";"15"',
      { 2021: 14, 2022: 15 },
    ],
    'merged headings': [
      workbook({
        Data: [
          ['Place', 'In', '', 'Out'],
          ['', 2019, 2020, 2019, 2020],
          ['.AA', 1, 2, 3, 4],
        ],
      }),
      { In: { 2019: 1, 2020: 2 }, Out: { 2019: 3, 2020: 4 } },
    ],
    'names over several lines': [
      'key,"sold\nin all",n\nAA,1,2',
      { 'sold\nin all': 1, n: 2 },
    ],
    'no row at all': ['AA,5\nBB,6', { '#2': 5 }],
  };
  for (const [name, [t, expected]] of Object.entries(headers))
    it(`reads a header with ${name}`, async () => {
      const [values] = (await suggested(t)).values;
      assert.deepEqual(Object.values(values), Object.values(expected));
    });
});

describe('--header, and columns by their place', () => {
  const t = 'Herds\nkey,2019,,2020,\n,cows,goats,cows,goats\nAA,1,2,3,4';

  it('combine the rows that are named', async () => {
    for (const rows of ['2,3', '2-3']) {
      const columns = '^(?<year>\\d+).(?<kpi>.+)$';
      const { data, manifest } = await packed(
        { s, t },
        `s t --header ${rows} --columns ${columns}`,
      );
      assert.deepEqual(manifest.dict, {
        year: ['2019', '2020'],
        kpi: ['cows', 'goats'],
      });
      assert.equal(data.AA, '1,2,3,4');
    }
  });

  it('give a column its header for a name, where it has its own', async () => {
    const files = { s, t: 'key,year,n,n,\nAA,2019,1,2,x' };
    const { manifest, properties } = await packed(
      files,
      's t --levels #2 --values #4 --keep #5',
    );
    assert.deepEqual(manifest.dict, { year: ['2019'], kpi: ['n #4'] });
    assert.deepEqual(properties.AA, { key: 'AA', '#5': 'x', data: '2' });
  });

  it('are refused where they cannot apply', async () => {
    await refused({ s, t }, 's t --header 7 --values n', /nothing in row 7/);
    await refused({ s, t }, 's t --header two --values n', /such as 3 or 3,4/);
    await refused({ s, t }, 's t --header 2 --values #9', /no column "#9"/);
    await refused(
      { s, t: [{ key: 'AA', n: 1 }] },
      's t --header 1 --values n',
      /names its own columns/,
    );
  });
});

describe('a key within a label', () => {
  for (const label of [
    '01001 Alder',
    '1001 - Alder',
    'Alder (01001)',
    'Alder, East [01001]',
  ])
    it(`is found in "${label}", with a note`, async () => {
      const { data, stdout } = await packed(
        { s, t: `key;n\n${label};310` },
        's t --values n',
      );
      assert.equal(data['01001'], '310');
      assert.match(stdout, /by the codes within their labels/);
    });

  it('is not sought in a footnote under plain keys', async () => {
    const t = 'key;n\n01;5\n02;6\n1 Provisional;\n3 Revised;9';
    const { data } = await packed(
      { s: squares('1', '2', '3'), t },
      's t --values n',
    );
    assert.deepEqual(data, { 1: '5', 2: '6', 3: undefined });
  });
});
