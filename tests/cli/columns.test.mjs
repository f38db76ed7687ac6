import assert from 'node:assert/strict';
import * as fs from 'node:fs';
import { join } from 'node:path';
import { describe, it } from 'node:test';
import fc from 'fast-check';
import { parquetMetadata, parquetReadObjects } from 'hyparquet';
import { levelToRunAlong } from '../../cli/columns/along.ts';
import { encodeParquet, parquetColumn } from '../../cli/columns/parquet.ts';
import {
  collection,
  feature,
  featuresAt,
  packed,
  packOnly,
  SALES,
  SALES_ARGS,
  squares,
} from './helpers.mjs';

const COLUMNS = '--layout columns';

const NUMBERS = [
  fc.integer(),
  ...[2, 7].map((scale) =>
    fc
      .integer({ min: -999_999_999, max: 999_999_999 })
      .map((n) => Number(`${n}e-${scale}`)),
  ),
  fc.double({ noNaN: true, noDefaultInfinity: true }).map((n) => n + 0),
];
const anyNumber = fc.oneof(...NUMBERS);

async function decode(bytes) {
  const file = new Uint8Array(bytes).buffer;
  return {
    metadata: parquetMetadata(file),
    rows: await parquetReadObjects({ file }),
  };
}

/** Every file of each block, by name. It lists the folder, and uses none of the product's code. */
async function blocksOf({ out, manifest }) {
  const folder = join(out, manifest.vector_data_view.values.url);
  const blocks = [];
  for (const block of fs.readdirSync(folder)) {
    blocks[block] = {};
    for (const name of fs.readdirSync(join(folder, block))) {
      blocks[block][name] = await decode(
        fs.readFileSync(join(folder, block, name)),
      );
    }
  }
  return blocks;
}

/** Each row, with the columns of all its files. */
const rowsOf = (blocks) =>
  blocks.flatMap((files) =>
    files['ids.parquet'].rows.map((_, i) =>
      Object.assign({}, ...Object.values(files).map(({ rows }) => rows[i])),
    ),
  );

const byId = (rows) => Object.fromEntries(rows.map((row) => [row.id, row]));

const typeOf = ({ type, converted_type, scale }) =>
  scale ? `${converted_type}(${scale})` : (converted_type ?? type);
const typesIn = ({ metadata }) => metadata.schema.slice(1).map(typeOf);

/** Packs in both layouts, asserts that they hold the same, and gives the columns layout's rows by id. */
async function packBoth(files, args) {
  const [text, columns] = await Promise.all([
    packed(files, args),
    packed(files, `${args} ${COLUMNS}`),
  ]);
  const blocks = await blocksOf(columns);
  const rows = byId(rowsOf(blocks));
  const { dict, vector_data_view } = columns.manifest;
  const cells = Object.values(dict).reduce((n, { length }) => n * length, 1);
  const expected = Object.values(text.properties).map((properties) => {
    const texts = properties.data?.split(',') ?? Array(cells).fill('');
    return Object.fromEntries([
      ['id', properties.key],
      ...texts.map((cell, i) => [i, cell ? Number(cell) : null]),
      ...vector_data_view.values.properties.map((name) => [
        name,
        properties[name] ?? null,
      ]),
    ]);
  });
  assert.deepEqual(dict, text.manifest.dict);
  assert.deepEqual(rows, byId(expected));
  return { ...columns, blocks, rows };
}

describe('the columns layout', () => {
  it('describes its files in tiles.json, and leaves only ids in the tiles', async () => {
    const { manifest, properties } = await packed(
      SALES,
      `${SALES_ARGS} --keep owner ${COLUMNS}`,
    );
    const { release } = manifest.vector_data_view.values;
    assert.match(release, /^[0-9a-f]{16}$/);
    assert.deepEqual(manifest.vector_data_view, {
      version: 2,
      id: 'key',
      data: 'data',
      features: 3,
      tileStamp: manifest.vector_data_view.tileStamp,
      geometry: ['polygon'],
      values: {
        url: `values/${release}/`,
        release,
        blockRows: 16_384,
        runWidth: 32,
        along: 'year',
        properties: ['owner'],
      },
    });
    assert.deepEqual(manifest.vector_layers[0].fields, { key: 'String' });
    assert.deepEqual(properties.a, { key: 'a' });
  });

  it('has an absolute URL with --base-url', async () => {
    const { manifest } = await packOnly(
      SALES,
      `s.json ${COLUMNS} --base-url https://example.com/t`,
    );
    const { url, release } = manifest.vector_data_view.values;
    assert.equal(url, `https://example.com/t/values/${release}/`);
  });

  it('keeps the members of one level side by side, in runs that carry their own names', async () => {
    const years = Array.from({ length: 20 }, (_, i) => 2000 + i);
    const rows = years.map((year) => `a,${year},${year},${-year}`);
    const { blocks, manifest } = await packBoth(
      { ...SALES, 't.csv': `key,y,up,down\n${rows.join('\n')}` },
      's.json t.csv --levels y --values up,down',
    );
    const order = [0, 1].flatMap((kpi) =>
      years.map((_, y) => `${y * 2 + kpi}`),
    );
    const { release } = manifest.vector_data_view.values;
    const expected = {
      'cells-0.parquet': order.slice(0, 32),
      'cells-1.parquet': order.slice(32),
      'ids.parquet': ['id'],
    };
    assert.deepEqual(Object.keys(blocks[0]), Object.keys(expected));
    for (const [name, { metadata }] of Object.entries(blocks[0])) {
      const [{ columns }, ...otherGroups] = metadata.row_groups;
      assert.deepEqual(otherGroups, []);
      assert.deepEqual(
        columns.map(({ meta_data }) => meta_data.path_in_schema[0]),
        expected[name],
      );
      assert.deepEqual(metadata.key_value_metadata, [
        { key: 'vector_data_view', value: `${release}/0/${name}` },
      ]);
    }
  });

  it('keeps gaps, and every digit of awkward numbers, in the smallest type that can', async () => {
    const cases = [
      ['INT32', [-2147483648, 2147483647, 0]],
      ['INT32', [null, null, null]],
      ['DOUBLE', [2147483648, 1, null]],
      ['DECIMAL(1)', [0.1, 0.3, -99999999.9]],
      ['DECIMAL(2)', [1.15, null, 4.35]],
      ['DECIMAL(9)', [1e-9, -1e-7, 0.999999999]],
      ['DOUBLE', [0.5, 100000000, 1]],
      ['DOUBLE', [0.30000000000000004, 0.1, 0.2]],
      ['DOUBLE', [5e-324, 1.7976931348623157e308, 2 ** 53]],
    ];
    const keys = ['a', 'b', 'c'];
    const table = [
      ['key', ...cases.map((_, i) => `n${i}`)],
      ...keys.map((key, i) => [key, ...cases.map(([, all]) => all[i])]),
    ];
    const { rows, blocks } = await packBoth(
      { 's.json': squares(...keys, 'no row'), 't.csv': table.join('\n') },
      's.json t.csv --columns n(?<kpi>.)',
    );
    assert.deepEqual(
      typesIn(blocks[0]['cells-0.parquet']).map((type, i) => [
        type,
        keys.map((key) => rows[key][i]),
      ]),
      cases,
    );
  });

  it('holds kept columns of either file with the values and types that tiles would', async () => {
    const shapes = [
      { key: 7, 'a.b': '007', open: true, mixed: 1 },
      { key: 2 ** 40, 'a.b': '東京 🗼', open: false, mixed: 'one' },
      { key: 1.5 },
    ].map((properties) => feature(properties, 'Point', [1, 1]));
    const { rows, blocks } = await packBoth(
      {
        's.json': collection(...shapes),
        't.csv': 'key,n,size\n7,-0,-0\n1.5,1,2.5',
      },
      's.json t.csv --values n --keep a.b,open,mixed,size',
    );
    assert.deepEqual(rows[7], {
      id: 7,
      0: 0,
      'a.b': '007',
      open: true,
      mixed: '1',
      size: 0,
    });
    assert.deepEqual(typesIn(blocks[0]['properties-0.parquet']), [
      'UTF8',
      'BOOLEAN',
      'UTF8',
      'DECIMAL(1)',
    ]);
  });

  it('copies the columns of --in-tiles into the tiles, and needs no cube', async () => {
    const result = await packed(
      { 'p.csv': 'key,x,y,name,size\na,1,1,Ann,5' },
      `p.csv --lon x --lat y ${COLUMNS} --in-tiles name`,
    );
    const { dict, vector_layers, vector_data_view } = result.manifest;
    assert.deepEqual(result.properties.a, { key: 'a', name: 'Ann' });
    assert.deepEqual(vector_layers[0].fields, {
      key: 'String',
      name: 'String',
    });
    assert.deepEqual(rowsOf(await blocksOf(result)), [
      { id: 'a', name: 'Ann', size: 5 },
    ]);
    assert.match(result.stdout, /also "size", which/);
    assert.deepEqual(
      [dict, vector_data_view.data, vector_data_view.values.along],
      [undefined, undefined, undefined],
    );
  });

  it("cuts many features into blocks of neighbours, which the tiles' own ids point to", async () => {
    // Two towns, whose points take turns in the file. Only the last has decimals.
    const count = 2 * 16_384 + 1;
    const lines = Array.from({ length: count }, (_, i) => {
      const x = (i % 2 ? -100 : 100) + (i % 997) / 1000;
      return `p${i},${x},${10 + i / 1e5},${i === count - 1 ? 0.5 : i}`;
    });
    const { out, blocks, rows, manifest } = await packBoth(
      { 'p.csv': `key,x,y,n\n${lines.join('\n')}` },
      'p.csv --lon x --lat y --values n',
    );
    assert.equal(manifest.vector_data_view.values.runWidth, 4);
    assert.equal(rows.p12345[0], 12345);
    assert.deepEqual(
      blocks.map((files) => {
        const ids = files['ids.parquet'].rows;
        const towns = new Set(ids.map(({ id }) => id.slice(1) % 2));
        return [ids.length, towns.size, ...typesIn(files['cells-0.parquet'])];
      }),
      [16_384, 16_384, 1].map((length) => [length, 1, 'DECIMAL(1)']),
    );
    const inOrder = rowsOf(blocks);
    const found = featuresAt(out, 0);
    assert.deepEqual(
      found.map(({ id }) => inOrder[id - 1].id),
      found.map(({ properties }) => properties.key),
    );
  });

  it('names the same release for the same input, and another for any change', async () => {
    const releaseOf = async (from, to, args = '') => {
      const change = (text) => text.replaceAll(from, to);
      const { manifest } = await packOnly(
        {
          's.json': change(JSON.stringify(SALES['s.json'])),
          't.csv': change(SALES['t.csv']),
        },
        `${SALES_ARGS} --keep owner ${COLUMNS} ${args}`,
      );
      return manifest.vector_data_view.values.release;
    };
    const [first, again, ...others] = await Promise.all([
      releaseOf('', ''),
      releaseOf('', '', '--maxzoom 1 --pmtiles'),
      releaseOf('0.30000000000000004', '0.3'),
      releaseOf('2,,', '2,0,'),
      releaseOf('Bo', 'Al'),
      releaseOf('pears', 'plums'),
      releaseOf('"c"', '"d"'),
      // Moves a shape along the curve, and so to another row.
      releaseOf('[3,10]', '[-50,10]'),
    ]);
    assert.equal(again, first);
    assert.equal(new Set([first, ...others]).size, others.length + 1);
  });

  it('holds what the packed layout does for any sparse table', () => {
    const member = fc.nat(3);
    const row = fc.tuple(member, fc.nat(9), member, fc.option(anyNumber));
    const table = fc.uniqueArray(row, {
      minLength: 1,
      maxLength: 40,
      selector: (cells) => cells.slice(0, 3).join(),
    });
    const holds = fc.asyncProperty(table, async (lines) => {
      const { rows, manifest } = await packBoth(
        {
          's.json': squares(0, 1, 2, 3),
          't.csv': ['key,a,b,n', ...lines].join('\n'),
        },
        's.json t.csv --levels a,b --values n',
      );
      const { a, b } = manifest.dict;
      for (const [key, first, second, value] of lines) {
        const cell = a.indexOf(`${first}`) * b.length + b.indexOf(`${second}`);
        assert.equal(rows[key][cell], value);
      }
    });
    return fc.assert(holds, { seed: 1, numRuns: 8 });
  });
});

describe('a Parquet column', () => {
  it('gives back any values exactly', () => {
    const column = fc.oneof(
      ...[
        ...NUMBERS.map((values) => ['Number', values]),
        ['Number', anyNumber],
        ['String', fc.string({ unit: 'grapheme', minLength: 1 })],
        ['String', fc.constantFrom('north', 'south')],
        ['Boolean', fc.boolean()],
      ].map(([type, values]) =>
        fc.tuple(
          fc.constant(type),
          fc.array(fc.option(values), {
            minLength: 1,
            maxLength: 300,
            size: 'max',
          }),
        ),
      ),
    );
    const holds = fc.asyncProperty(
      column,
      fc.nat(),
      async ([type, cells], at) => {
        const start = at % cells.length;
        const { rows } = await decode(
          encodeParquet([parquetColumn('c', type, cells)], [start, 300], ''),
        );
        assert.deepEqual(
          rows.map(({ c }) => c),
          cells.slice(start),
        );
      },
    );
    return fc.assert(holds, { seed: 1, numRuns: 1000 });
  });
});

describe('the level that runs follow', () => {
  const letters = [...'abcde'];
  for (const [reason, dict, level] of [
    ['holds years', { kpi: letters, t: ['2019', '2020'] }, 't'],
    ['holds dates', { t: ['31 Jan 2020', '1 Feb 2020'], kpi: letters }, 't'],
    [
      'is named for time',
      { fiscalWeek: ['1', '2'], kpi: letters },
      'fiscalWeek',
    ],
    ['is the longer time', { year: ['1', '2'], month: letters }, 'month'],
    ['is the longest', { holiday: ['1', '2'], kpi: letters }, 'kpi'],
    ['has several members', { year: ['2020'], kpi: letters }, 'kpi'],
  ]) {
    it(`is the one that ${reason}`, () =>
      assert.equal(levelToRunAlong(dict), level));
  }
});
