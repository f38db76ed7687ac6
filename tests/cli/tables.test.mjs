import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import {
  collection,
  feature,
  packed,
  refused,
  SALES,
  SALES_ARGS,
  squares,
} from './helpers.mjs';

const withTable = (table, ...keys) => ({
  's.json': squares(...keys),
  't.csv': table,
});
const VALUES = 's.json t.csv --values n';

describe('the cube', () => {
  it('comes from a long table, the last level fastest and no digit lost', async () => {
    const { manifest, data } = await packed(SALES, SALES_ARGS);
    assert.deepEqual(Object.entries(manifest.dict), [
      ['year', ['2019', '2020']],
      ['item', ['pears', 'apples']],
      ['kpi', ['sold', 'price']],
    ]);
    assert.deepEqual(data, {
      a: '2,,,,1,0.1,3,0.30000000000000004',
      b: ',,0,-1e-7,,,,',
      c: undefined,
    });
  });

  it('comes from a wide table, whose other columns are named', async () => {
    const { manifest, data, stdout } = await packed(
      withTable('key,IN2020,IN2019,OUT_2020,remark\na,1,2,3,x', 'a'),
      's.json t.csv --columns ^(?<kpi>[A-Z]+)_?(?<year>\\d+)$',
    );
    assert.deepEqual(Object.entries(manifest.dict), [
      ['kpi', ['IN', 'OUT']],
      ['year', ['2019', '2020']],
    ]);
    assert.equal(data.a, '2,1,,3');
    assert.match(stdout, /passes over 1 column: "remark"/);
  });

  it('may have levels both down the rows and across the header', async () => {
    const { data } = await packed(
      withTable('key,sex,2020,2019\na,f,1,2\na,m,3,4', 'a'),
      's.json t.csv --levels sex --columns (?<year>.+)',
    );
    assert.equal(data.a, '2,1,4,3');
  });

  it('follows the parsed dictionary when a level is named like an integer', async () => {
    const { manifest, data } = await packed(
      withTable('key,size,7,n\na,S,x,1\na,S,y,2\na,L,x,3\na,L,y,4', 'a'),
      `${VALUES} --levels size,7`,
    );
    assert.deepEqual(Object.keys(manifest.dict), ['7', 'size', 'kpi']);
    assert.equal(data.a, '1,3,2,4');
  });

  it('may stand in the table of points itself', async () => {
    const { data, manifest, stdout } = await packed(
      {
        'p.csv': 'key;x;y;m;n\n007;1,234;2,5;2;5\n7;3;4;1;6\n007;1,234;2,5;1;7',
      },
      'p.csv --lon x --lat y --levels m --values n',
    );
    assert.deepEqual(data, { '007': '7,5', 7: '6,' });
    assert.equal(manifest.bounds[0], 1.2339);
    assert.doesNotMatch(stdout, /Note/);
  });

  it("may stand in the shapes' properties", async () => {
    const shapes = collection(
      feature({ key: 'a', y1: 1.234, y2: null }, 'Point', [0, 0]),
    );
    const { data } = await packed(
      { 's.json': shapes },
      's.json --columns y(?<y>\\d)',
    );
    assert.equal(data.a, '1.234,');
  });

  it('refuses two columns that a pattern reads alike', () =>
    refused(
      withTable('key,A1,xA1\na,1,2', 'a'),
      's.json t.csv --columns (?<k>A\\d)',
      /both "A1" and "xA1"/,
    ));

  it('refuses a row with no member', () =>
    refused(
      withTable('key,m,n\na,,1', 'a'),
      `${VALUES} --levels m`,
      /line 2 has nothing under the level "m"/,
    ));
});

describe('kept columns', () => {
  it('come from either file with their types, and codes stay text', async () => {
    const { manifest, properties } = await packed(
      {
        's.json': collection(
          feature({ key: 5, code: '12', area: 1.5, other: 1 }, 'Point', [0, 0]),
        ),
        't.csv': 'key,zip,people,open\n5,00501,"1,200.5",TRUE',
      },
      's.json t.csv --keep code,area,zip,people,open',
    );
    assert.deepEqual(properties[5], {
      key: 5,
      code: '12',
      area: 1.5,
      zip: '00501',
      people: 1200.5,
      open: true,
    });
    assert.deepEqual(manifest.vector_layers[0].fields, {
      key: 'Number',
      code: 'String',
      area: 'Number',
      zip: 'String',
      people: 'Number',
      open: 'Boolean',
    });
    assert.equal(manifest.dict, undefined);
  });

  it('are all of them when there is nothing else to pack', async () => {
    const { properties } = await packed(
      { 'p.csv': 'key,x,y,name\na,1,2,<b>A</b>' },
      'p.csv --lon x --lat y',
    );
    assert.deepEqual(properties.a, { key: 'a', name: '<b>A</b>' });
  });

  it("may be named like an object's own members", async () => {
    const { properties } = await packed(
      { 'p.csv': 'key,x,y,constructor,toString\na,1,2,valueOf,3' },
      'p.csv --lon x --lat y',
    );
    assert.deepEqual(properties.a, {
      key: 'a',
      constructor: 'valueOf',
      toString: 3,
    });
  });

  it('must have one value for each key', () =>
    refused(
      SALES,
      `${SALES_ARGS} --keep item`,
      /lines 2 and 4 .* "pears" and "apples"/,
    ));
});

describe('keys', () => {
  it('are joined despite lost zeros and stray spaces, with a note', async () => {
    const { data, stdout } = await packed(
      withTable(
        'key,n\n1001,1\n 06037 ,2\n2013.0,3\n="04005",4',
        '01001',
        '06037',
        '02013',
        '04005',
      ),
      VALUES,
    );
    assert.deepEqual(data, {
      '01001': '1',
      '06037': '2',
      '02013': '3',
      '04005': '4',
    });
    assert.match(stdout, /leading zeros.*"1001 → 01001"/);
  });

  it('stay apart when the shapes have both spellings', async () => {
    const { data } = await packed(
      withTable('key,n\n501,1\n00501,2\n0501,3', '00501', '501'),
      VALUES,
    );
    assert.deepEqual(data, { 501: '1', '00501': '2' });
  });

  for (const rows of ['501,1\n00501,2', '00501,2\n501,1']) {
    it(`give a shape to its exact key in ${JSON.stringify(rows)}`, async () => {
      const { data, stdout } = await packed(
        withTable(`key,n\n${rows}`, '00501'),
        VALUES,
      );
      assert.deepEqual(data, { '00501': '2' });
      assert.match(stdout, /1 row with no shape: "501"/);
    });
  }

  for (const [name, rows] of [
    ['with their zeros', '01,001,1\n01,101,2\n11,001,3'],
    ['without their zeros', '1,1,1\n1,101,2\n11,1,3'],
  ]) {
    it(`may be split over two columns, ${name}`, async () => {
      const { data } = await packed(
        withTable(`s,c,n\n${rows}`, '01001', '01101', '11001', '00111'),
        `${VALUES} --table-id s+c`,
      );
      assert.deepEqual(data, {
        '01001': '1',
        '01101': '2',
        11001: '3',
        '00111': undefined,
      });
    });
  }

  it('are refused when split parts fit in two ways', () =>
    refused(
      withTable('s,c,n\n1,1,5', '01001', '10001'),
      `${VALUES} --table-id s+c`,
      /"1\+1" .* more than one way/,
    ));

  it('that find no partner are counted and shown', async () => {
    const { stdout } = await packed(
      withTable('key,n\na,1\nx,2\ny,3', 'a', 'b'),
      VALUES,
    );
    assert.match(stdout, /3 rows, 1 matched/);
    assert.match(stdout, /2 rows with no shape: "x", "y"/);
    assert.match(stdout, /1 shape with no row: "b"/);
  });

  it('must match at least once', () =>
    refused(
      withTable('key,n\nx,1', 'a'),
      VALUES,
      /No row .* like "x", .* like "a"/,
    ));
});

describe('a repeated row', () => {
  it('is an error that names both lines, counting titles, gaps and wrapped cells', () =>
    refused(
      withTable('Title\n\nkey,n,remark\na,1,"two\nlines"\n\na,2,', 'a'),
      VALUES,
      /lines 4 and 7 .* "n"/,
    ));

  it('counts once when the values agree', async () => {
    const { data } = await packed(
      withTable('key,n\na,1.50\na,1.5', 'a'),
      VALUES,
    );
    assert.equal(data.a, '1.5');
  });
});

describe('limits', () => {
  const rows = (count) =>
    Array.from({ length: count }, (_, i) => `p0,${i},1`).join('\n');
  const points = (count) =>
    `key,x,y\n${Array.from({ length: count }, (_, i) => `p${i},0,0`).join('\n')}`;
  const args = 'p.csv t.csv --lon x --lat y --levels order --values n';

  it('name the level that makes too many KPIs', () =>
    refused(
      { 'p.csv': points(1), 't.csv': `key,order,n\n${rows(100_001)}` },
      args,
      /level "order" .* 100,000 KPIs a feature/,
    ));

  it('name the level that makes too many cells', () =>
    refused(
      { 'p.csv': points(5000), 't.csv': `key,order,n\n${rows(10_001)}` },
      args,
      /level "order" .* 50,000,000 cells.* With --layout columns, the limit is 500,000,000 cells/,
    ));

  it('allow ten times the cells in the columns layout, and refuse more from the header alone', () => {
    const header = Array.from({ length: 50_001 }, (_, i) => `n${i}`).join();
    return refused(
      { 'p.csv': points(10_000), 't.csv': `key,${header}\np0,not a number` },
      'p.csv t.csv --lon x --lat y --columns n(?<order>.+) --layout columns',
      /level "order" .* 500,000,000 cells .* leave it out.\n/,
    );
  });

  it('allow a header with as many columns as there may be KPIs', async () => {
    const cells = Array.from({ length: 100_000 }, (_, i) => i);
    const { data } = await packed(
      { 'p.csv': points(1), 't.csv': `n${cells.join(',n')},key\n${cells},p0` },
      'p.csv t.csv --lon x --lat y --columns n(?<order>.+)',
    );
    assert.equal(data.p0, cells.join());
  });

  it('name a zoom that fits when there would be too many tiles', () =>
    refused(
      SALES,
      's.json --maxzoom 18',
      /2,000,000 tiles. Give --maxzoom 16/,
    ));
});
