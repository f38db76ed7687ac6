import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { parseWkt } from '../../cli/shapes/formats/wkt-geometry.ts';
import { folderWith, packed, refused, run } from './helpers.mjs';

describe('well-known text', () => {
  // prettier-ignore
  for (const [text, type, coordinates] of [
    ['POINT (1.5 -2e1)', 'Point', [1.5, -20]],
    ['SRID=4326;pointz(1 2 3)', 'Point', [1, 2]],
    ['POINT EMPTY', 'Point', []],
    ['MULTIPOINT (1 2, 3 4)', 'MultiPoint', [[1, 2], [3, 4]]],
    ['MULTIPOINT ((1 2), (3 4))', 'MultiPoint', [[1, 2], [3, 4]]],
    ['LINESTRING ZM (1 2 0 0,3 4 0 0) ', 'LineString', [[1, 2], [3, 4]]],
    ['MULTIPOLYGON (((0 0, 1 0, 0 1, 0 0)), EMPTY)', 'MultiPolygon', [[[[0, 0], [1, 0], [0, 1], [0, 0]]], []]],
  ]) {
    it(`reads ${text}`, () => assert.deepEqual(parseWkt(text), { type, coordinates }));
  }

  it('reads a collection', () => {
    assert.deepEqual(
      parseWkt('GEOMETRYCOLLECTION (POINT (1 2), POLYGON EMPTY)').geometries,
      [
        { type: 'Point', coordinates: [1, 2] },
        { type: 'Polygon', coordinates: [] },
      ],
    );
  });

  it('is whole or refused', () => {
    for (const text of [
      'POLYGON ((0 0, 1 0, 1',
      'POINT (1,5 2,5)',
      'POINT (1 2) x',
      'CIRCULARSTRING (0 0, 1 1, 2 0)',
    ])
      assert.throws(() => parseWkt(text), SyntaxError, text);
  });
});

describe('a table with a column of WKT', { concurrency: 2 }, () => {
  const table = (shape) => ({
    's.csv': `key;outline;rate\na;POLYGON ((0 10, 2 10, 2 12, 0 10));1,5\nb;${shape};2,25\n`,
  });

  it("is shapes, whose other columns are read as any table's", async () => {
    const { properties, manifest, stdout } = await packed(table(''), 's.csv');
    assert.deepEqual(properties, { a: { key: 'a', rate: 1.5 } });
    assert.deepEqual(manifest.bounds, [-0.0001, 9.9999, 2.0001, 12.0001]);
    assert.match(stdout, /no geometry: "b"/);
  });

  it('gets a suggestion', async () => {
    const { stdout } = await run(
      folderWith(table('POINT (1 1)')),
      'pack s.csv',
    );
    assert.match(stdout, /--id key --values rate\n/);
  });

  it('joins another table', async () => {
    const files = { ...table('POINT (1 1)'), 't.csv': 'key,n\na,7\nb,8' };
    const { properties } = await packed(files, 's.csv t.csv --keep n');
    assert.deepEqual([properties.a.n, properties.b.n], [7, 8]);
  });

  for (const [shape, message] of [
    ['POLYGON ((0 0, 1', /line 3: .* is not a whole/],
    ['"SRID=3857;POINT (1 1)"', /line 3: .*EPSG:3857/],
    ['POINT (530268 179640)', /line 3: .*looks projected/],
  ]) {
    it(`refuses ${shape}`, () => refused(table(shape), 's.csv', message));
  }
});
