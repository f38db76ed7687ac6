import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { gzipSync } from 'node:zlib';
import { ReadError, readTable } from '../../bundles/read/read.mjs';
import { workbook, zip } from '../cli/writers.mjs';

const KEYS = ['01001', '01003', 'AA', 'BB'];
const read = (content, options) =>
  readTable(new File([content], 't'), { keys: KEYS, ...options });
const noteOf = ({ notes }, code) => notes.find((note) => note.code === code);

describe('readTable, with no options', () => {
  const cases = {
    'takes a column of years for a level, whatever its name': [
      'code;Periodo;n\nAA;2021;410\nAA;2022;420',
      [
        { code: 'AA', Periodo: '2021', n: 410 },
        { code: 'AA', Periodo: '2022', n: 420 },
      ],
    ],
    'takes numbered members for a level, and never sums over them': [
      'code,sex,n\nAA,0,30\nAA,1,10\nAA,2,20',
      ['0', '1', '2'].map((sex, i) => ({
        code: 'AA',
        sex,
        n: [30, 10, 20][i],
      })),
    ],
    'keeps both columns of a repeated header': [
      'code,Rate,Rate\nAA,1.5,2.5',
      [{ code: 'AA', 'Rate #2': 1.5, 'Rate #3': 2.5 }],
    ],
    "passes over a title, and reads a spreadsheet's errors and percentages": [
      'Sales, by county\n\ncode,share,n\nAA,1.1%,#N/A\nBB,2%,7',
      [
        { code: 'AA', share: 1.1, n: null },
        { code: 'BB', share: 2, n: 7 },
      ],
    ],
    'takes no code for a value': [
      'FIPS,State,n\n1001,1,5\n1003,1,6',
      [
        { FIPS: '01001', n: 5 },
        { FIPS: '01003', n: 6 },
      ],
    ],
    'combines the rows of a header': [
      'Herds\n;;Count;Count\n;;30.06.2021;30.06.2022\n01001;Alder;310;325',
      [
        { '#1': '01001', date: '30.06.2021', Count: 310 },
        { '#1': '01001', date: '30.06.2022', Count: 325 },
      ],
    ],
    'carries a heading over the columns that it spans': [
      workbook({
        Data: [
          ['', 2019, '', 2020],
          ['code', 'men', 'women', 'men', 'women'],
          ['AA', 1, 2, 3, 4],
        ],
      }),
      [
        { code: 'AA', year: '2019', men: 1, women: 2 },
        { code: 'AA', year: '2020', men: 3, women: 4 },
      ],
    ],
    'loses no row of a table that has no header': [
      'AA,5\nBB,6',
      [
        { '#1': 'AA', '#2': 5 },
        { '#1': 'BB', '#2': 6 },
      ],
    ],
    'turns periods across the header into rows': [
      gzipSync('code,2019,2020\nAA,1,2'),
      [
        { code: 'AA', year: '2019', value: 1 },
        { code: 'AA', year: '2020', value: 2 },
      ],
    ],
    'reads JSON in an archive': [
      zip({ 'rows.json': '[{"code": "BB", "n": 2}]' }),
      [{ code: 'BB', n: 2 }],
    ],
    "reads GeoJSON's properties": [
      '{"type": "FeatureCollection", "features": [{"properties": {"code": "BB", "n": -99}}, {"properties": {"code": "AA", "n": 3}}]}',
      [
        { code: 'AA', n: 3 },
        { code: 'BB', n: null },
      ],
    ],
    'reads Shift-JIS': [
      Buffer.from('8352815b83682c906c8cfb0a41412c35', 'hex'),
      [{ コード: 'AA', 人口: 5 }],
    ],
    "keeps a column that has the name of an object's own member": [
      'code,__proto__\nAA,5',
      [JSON.parse('{"code": "AA", "__proto__": 5}')],
    ],
  };
  for (const [name, [content, rows]] of Object.entries(cases)) {
    it(name, async () => {
      const { table, options } = await read(content);
      assert.deepEqual(table.rows, rows);
      assert.deepEqual((await read(content, options)).table, table);
    });
  }

  it('says what it chose, and what it left out, each with its option', async () => {
    const result = await read('code,year,unit,n\nAA,2019,t,1\nAA,2020,t,2');
    assert.deepEqual(
      result.notes.map(({ code, option }) => `${code} ${option}`),
      [
        'chosen-key tableId',
        'chosen-levels levels',
        'chosen-values values',
        'columns-left-out keep',
      ],
    );
    assert.match(noteOf(result, 'columns-left-out').message, /"unit"/);
    assert.doesNotMatch(JSON.stringify(result.notes), /--/);
    assert.deepEqual(result.columns, ['code', 'year', 'unit', 'n']);
  });

  it('finds the property to join on, and spells the keys as the shapes do', async () => {
    const keys = [
      { name: 'Alder', fips: 1001 },
      { name: 'Birch', fips: 1003 },
    ];
    const { table } = await read('Area;n\n01003 Birch;8\n01001 Alder;3', {
      keys,
    });
    assert.equal(table.id, 'fips');
    assert.deepEqual(table.rows, [
      { fips: 1001, n: 3 },
      { fips: 1003, n: 8 },
    ]);
  });

  it('joins on a key that most rows match, and never on small counts beside it', async () => {
    const known = [2019, 2020, 2021].flatMap((year) =>
      ['AA', 'BB'].map((code) => `${code},${year}`),
    );
    const rows = [...known, 'X,2020', 'Y,2020', 'Z,2020'].map(
      (row, i) => `${row},${i + 1}`,
    );
    const text = ['code,year,sold', ...rows].join('\n');
    const { table } = await read(text, { keys: [...KEYS, 'CC', 'DD'] });
    assert.equal(table.id, 'code');
    await assert.rejects(read(text, { keys: [1, 2, 3, 4, 5, 6, 7, 8, 9] }), {
      code: 'no-key',
    });
  });

  it('lists every row that finds no shape', async () => {
    const strays = Array.from({ length: 20 }, (_, i) => `X${i}`);
    const { unmatched } = await read(
      ['code,n', 'AA,1', 'BB,1', ...strays.map((key) => `${key},1`)].join('\n'),
    );
    assert.deepEqual(
      unmatched,
      strays.map((key, i) => ({ key, line: i + 4 })),
    );
  });

  it('takes every row under its own key, where there are no shapes', async () => {
    const { table } = await read(
      'town,year,n\nOak,2019,1\nOak,2020,2\nElm,2019,3\nSource: a count',
      { keys: undefined },
    );
    assert.deepEqual(table.rows.map(Object.values), [
      ['Oak', '2019', 1],
      ['Oak', '2020', 2],
      ['Elm', '2019', 3],
    ]);
  });
});

describe('readTable is not misled', () => {
  const rowsOf = async (text, options) =>
    (await read(text, options)).table.rows.map(Object.values);

  it('by a column that numbers the rows', async () => {
    const keys = [1, 2, 3].map((ward) => ({ ward }));
    for (const name of ['rank', ''])
      assert.deepEqual(
        (
          await read(`${name},ward,n\n1,3,90\n2,1,80\n3,2,70`, { keys })
        ).table.rows.map(({ n }) => n),
        [80, 70, 90],
      );
  });

  it('by ids that the names contradict', async () => {
    const keys = ['Ash', 'Elm', 'Oak', 'Yew'].map((name, i) => ({
      id: i + 1,
      name,
    }));
    const result = await read(
      'id,name,n\n1,Oak,7\n2,Ash,5\n3,Elm,6\n4,Yeww,8',
      { keys },
    );
    assert.deepEqual(result.table.rows[0], { name: 'Ash', n: 5 });
    assert.ok(noteOf(result, 'rival-key'));
  });

  it('by a name in two columns, beside coordinates', async () => {
    const text =
      'Province,Country,Lat,n\n,Aland,5.5,1\nNorth,Beland,6.5,2\nSouth,Beland,7.5,3';
    assert.deepEqual(
      await rowsOf(text, { keys: ['Aland', 'Beland, North', 'Beland, South'] }),
      [
        ['Aland', 1],
        ['Beland, North', 2],
        ['Beland, South', 3],
      ],
    );
  });

  it('by years with a decimal point, or months that tell the rows apart alone', async () => {
    assert.deepEqual(await rowsOf('code,year,n\nAA,2019.0,1\nAA,2020.0,2'), [
      ['AA', '2019.0', 1],
      ['AA', '2020.0', 2],
    ]);
    const { table } = await read(
      'code,year,month,n\nAA,2019,12,1\nAA,2020,1,2',
    );
    assert.deepEqual(table.levels, ['year', 'month']);
  });

  it('into summing rates, or subtotals with their parts', async () => {
    const tracts =
      'code,people,median_income\nAA,100,50000\nAA,200,60000\nAA,300,70500\nBB,1,40000\nBB,7,41000';
    assert.deepEqual((await read(tracts)).table.values, ['people', 'rows']);
    const { table } = await read(
      'order,code,n\n1001,AA,10\n1002,AA,20\nSubtotal,AA,30',
    );
    assert.deepEqual(table.levels, ['order']);
  });

  it('by an empty row within a header, or by Windows-1252', async () => {
    const text = Buffer.from(
      ',2019,,2020,\n\ncode,men,\x80,men,\x80\nAA,1,2,3,4',
      'latin1',
    );
    assert.deepEqual((await read(text)).table.rows[1], {
      code: 'AA',
      year: '2020',
      men: 3,
      '€': 4,
    });
  });

  const refusals = {
    'second-table': 'code,sold\nAA,10\n\ncode,price\nBB,1.5',
    conflict: 'Sales 2019\ncode,n\nAA,1\nBB,2\nSales 2020\ncode,n\nAA,3\nBB,4',
    'no-member': 'year,code,n\n2019,AA,19\n,BB,22\n2020,AA,20\n,BB,23',
    'long-row': 'code,pop,area\nAA,1,234,40\nBB,5,6',
  };
  for (const [code, text] of Object.entries(refusals))
    it(`by a table that must be refused as ${code}`, () =>
      assert.rejects(read(text), { code }));
});

describe('readTable, with options', () => {
  const EVENTS =
    'code,day,kind,cost\nAA,2020-01-05,a,10\nAA,2020-01-06,a,30\nAA,2020-01-07,b,99\nBB,2020-02-01,a,5';

  it('filters, groups and combines events', async () => {
    const { table } = await read(EVENTS, {
      keys: ['AA', 'BB'],
      where: { kind: 'a' },
      bucket: { day: 'month' },
      values: ['cost'],
      aggregate: 'avg',
      count: 'n',
    });
    assert.deepEqual(table.rows.map(Object.values), [
      ['AA', '2020-01', 20, 2],
      ['AA', '2020-02', null, 0],
      ['BB', '2020-01', null, 0],
      ['BB', '2020-02', 5, 1],
    ]);
  });

  it('finds the levels of values that are named, and never sums them unasked', async () => {
    const { table } = await read(EVENTS, { values: ['cost'] });
    assert.deepEqual(table.levels, ['day']);
    await assert.rejects(read('code,n\nAA,1\nAA,2\nAA,3', { values: ['n'] }), {
      code: 'conflict',
      option: 'aggregate',
    });
  });

  it('takes a key that is named, however poorly it matches', async () => {
    const text = 'a,b,n\nAA,BB,1\nBB,x,2\n01001,y,3';
    const { table } = await read(text, { tableId: 'b', values: ['n'] });
    assert.deepEqual(table.rows, [{ b: 'BB', n: 1 }]);
  });

  it('tells a view which columns stay text, and the order of its dates', async () => {
    const options = {
      values: ['n'],
      levels: ['day'],
      keep: ['gate'],
      text: ['gate'],
      dates: 'dmy',
    };
    const { table } = await read(
      'code,gate,day,n\nAA,204,01/02/2020,1\nAA,204,02/01/2020,2',
      options,
    );
    assert.deepEqual(
      [table.rows[0].gate, table.text, table.members],
      ['204', ['gate'], { day: ['02/01/2020', '01/02/2020'] }],
    );
  });

  it('names the option that settles a doubt, and what the file has', async () => {
    const text = 'code;n\nAA;108,800';
    await assert.rejects(read(text), (error) => {
      assert.ok(error instanceof ReadError);
      assert.equal(error.code, 'ambiguous-decimal');
      assert.equal(error.option, 'decimal');
      assert.match(error.message, /"108,800" is ambiguous.*`decimal` point/);
      assert.deepEqual(error.columns, ['code', 'n']);
      return true;
    });
    const { table } = await read(text, { decimal: 'point' });
    assert.equal(table.rows[0].n, 108_800);
  });

  const faults = [
    [{ tableID: 'code' }, /no option "tableID"/],
    [{ header: -1 }, /`header` must be the numbers/],
    [{ header: 9 }, /nothing in row 9/],
    [{ bucket: { day: 'hour' } }, /`bucket` must be one of/],
    [{ tableId: 'iso' }, /no column "iso"/],
    [{ keys: [] }, /`keys` must list/],
    [{ keys: [{ a: 'AA' }], id: 'b' }, /no property "b"/],
    [{ keys: ['ZZ'] }, /No column of t matches/],
    [{ sheet: 'Data' }, /has no sheets. Leave out `sheet`/],
  ];
  for (const [options, message] of faults)
    it(`refuses ${JSON.stringify(options)}`, () =>
      assert.rejects(read(EVENTS, options), { name: 'ReadError', message }));
});

describe('a long reading', () => {
  const text = `code,n\n${'AA,1\nBB,2\n'.repeat(100_000)}`;

  it('tells its progress, which never goes back', async () => {
    const shares = [];
    const options = {
      values: ['n'],
      aggregate: 'sum',
      onProgress: (share) => shares.push(share),
    };
    assert.equal((await read(text, options)).table.rows[1].n, 200_000);
    assert.deepEqual(
      shares,
      [...new Set(shares)].sort((a, b) => a - b),
    );
    assert.ok(shares.some((share) => share > 0.3 && share < 0.8));
    assert.equal(shares.at(-1), 1);
  });

  it("ends with its signal's reason, even within an archive", async () => {
    for (const content of [text, zip({ 't.csv': text })]) {
      const controller = new AbortController();
      const reason = new Error('Enough.');
      const options = {
        signal: controller.signal,
        onProgress: () => controller.abort(reason),
      };
      await assert.rejects(read(content, options), (error) => error === reason);
    }
  });
});
