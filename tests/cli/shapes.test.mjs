import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, it } from 'node:test';
import { gzipSync } from 'node:zlib';
import {
  collection,
  feature,
  featuresAt,
  packed,
  refused,
  ring,
  root,
  squares,
} from './helpers.mjs';

const atlas = readFileSync(
  join(root, 'node_modules/us-atlas/counties-10m.json'),
);

const polygonArea = (points) =>
  points
    .slice(1)
    .reduce((sum, { x, y }, i) => sum + points[i].x * y - x * points[i].y, 0);

/** Whether a decoded feature has a point, length or area, with a vertex in the tile's own square. */
function hasPlace(found) {
  const isInside = ({ x, y }) => x >= 0 && x < 4096 && y >= 0 && y < 4096;
  const hasSize = {
    1: () => true,
    2: (line) => line.some((point) => !point.equals(line[0])),
    3: (outline) => polygonArea(outline) > 0,
  }[found.type];
  return found
    .loadGeometry()
    .some((path) => hasSize(path) && path.some(isInside));
}

function assertAllAtEveryZoom({ out, manifest }, count) {
  const keys = new Map();
  for (let z = manifest.minzoom; z <= manifest.maxzoom; z++) {
    const placed = featuresAt(out, z).filter(hasPlace);
    const ids = [...new Set(placed.map(({ id }) => id))].sort((a, b) => a - b);
    assert.deepEqual(
      ids,
      Array.from({ length: count }, (_, i) => i + 1),
      `zoom ${z}`,
    );
    for (const { id, properties } of placed) {
      const key = properties[manifest.vector_data_view.id];
      assert.equal(keys.get(id) ?? key, key);
      keys.set(id, key);
    }
  }
}

describe('every feature is at every zoom, under one number', () => {
  it('for the counties of the United States', async () => {
    assertAllAtEveryZoom(
      await packed(
        { 's.json': atlas },
        's.json --object counties --id id --maxzoom 4',
      ),
      3231,
    );
  });

  it('for specks, on the edges of tiles and of the world', async () => {
    const spots = [
      [0, 0],
      [-1e-9, 1e-9],
      [180, 10],
      [-180, -10],
      [90, 89.9],
      [12, -90],
      [200, 5],
      [13.4, 52.5],
    ];
    const features = spots.flatMap(([x, y], i) => [
      feature({ key: `point${i}` }, 'Point', [x, y]),
      feature({ key: `line${i}` }, 'LineString', [
        [x, y],
        [x + 1e-7, y],
      ]),
      feature({ key: `area${i}` }, 'Polygon', [ring(x, y, 1e-7)]),
      feature({ key: `sliver${i}` }, 'Polygon', [ring(x, y, 0.5, 1e-9)]),
    ]);
    assertAllAtEveryZoom(
      await packed({ 's.json': collection(...features) }, 's.json --maxzoom 7'),
      features.length,
    );
  });
});

describe('geometry', () => {
  const pack = (type, coordinates, args) =>
    packed(
      { 's.json': collection(feature({ key: 'a' }, type, coordinates)) },
      `s.json ${args}`,
    );
  const columnsAt = (out, z) =>
    [...new Set(featuresAt(out, z).map(({ tile }) => tile[0]))].sort();

  it('keeps its place and its holes', async () => {
    const { out } = await pack(
      'Polygon',
      [ring(10, 10, 8), ring(12, 12, 2)],
      '--maxzoom 3',
    );
    const [found] = featuresAt(out, 3);
    const corners = found
      .toGeoJSON(...found.tile)
      .geometry.coordinates.map((path) =>
        [
          ...new Set(path.map((at) => at.map((n) => n.toFixed(1)).join())),
        ].sort(),
      );
    assert.deepEqual(corners, [
      ['10.0,10.0', '10.0,18.0', '18.0,10.0', '18.0,18.0'],
      ['12.0,12.0', '12.0,14.0', '14.0,12.0', '14.0,14.0'],
    ]);
  });

  for (const [name, east] of [
    ['jumps to -175', -175],
    ['runs on to 185', 185],
  ]) {
    it(`takes the short way over the date line when it ${name}`, async () => {
      const outline = [
        [175, 10],
        [east, 10],
        [east, 20],
        [175, 20],
        [175, 10],
      ];
      const { out, manifest } = await pack('Polygon', [outline], '--maxzoom 3');
      assert.deepEqual(columnsAt(out, 3), [0, 7]);
      assert.deepEqual([manifest.bounds[0], manifest.bounds[2]], [-180, 180]);
    });
  }

  it('may be a band around the world', async () => {
    const { out } = await pack(
      'Polygon',
      [ring(-180, 10, 360, 5)],
      '--maxzoom 2',
    );
    assert.deepEqual(columnsAt(out, 2), [0, 1, 2, 3]);
  });

  it('shows a far, tiny island once the zoom allows', async () => {
    const { out } = await pack(
      'MultiPolygon',
      [[ring(10, 10, 1)], [ring(-100, 10, 0.002)]],
      '--maxzoom 8',
    );
    assert.ok(columnsAt(out, 8).includes(56));
  });

  it('is refused in projected metres, or with its axes swapped', async () => {
    const at = (position) => ({
      's.json': collection(feature({ key: 'a' }, 'Point', position)),
    });
    await refused(
      at([500000, 4649776]),
      's.json',
      /feature 1: .* projected .* EPSG:4326/,
    );
    await refused(at([37.7, -122.4]), 's.json', /swapped/);
  });

  it('is reported when it is null, as is a missing or repeated key', async () => {
    const shapes = squares('a', 'a', null);
    shapes.features.push(feature({ key: 'nowhere' }));
    const { stdout, properties, out } = await packed(
      { 's.json': shapes },
      's.json',
    );
    assert.deepEqual(Object.keys(properties), ['a']);
    assert.equal(featuresAt(out, 0)[0].loadGeometry().length, 2);
    assert.match(stdout, /1 shape left out for having no geometry: "nowhere"/);
    assert.match(stdout, /1 shape left out for having no key: "feature 3"/);
    assert.match(stdout, /1 shape merged .*: "a"/);
  });
});

describe('a file of shapes', () => {
  const { features } = squares('a', 'b');
  const text = JSON.stringify(collection(...features));
  const forms = {
    gzipped: gzipSync(text),
    'marked as UTF-8': `\ufeff${text}`,
    'one feature a line': features.map((one) => JSON.stringify(one)).join('\n'),
    "written with Python's NaN": text.replace('"key"', '"rate":NaN,"key"'),
  };
  for (const [name, content] of Object.entries(forms)) {
    it(`may be ${name}`, async () => {
      assert.deepEqual((await packed({ s: content }, 's')).properties, {
        a: { key: 'a' },
        b: { key: 'b' },
      });
    });
  }

  it("says that a feature's own id wins over a property named id", async () => {
    const shape = { ...feature({ id: 'b' }, 'Point', [0, 0]), id: 'a' };
    const { properties, stdout } = await packed({ s: shape }, 's --id id');
    assert.deepEqual(properties, { a: { id: 'a' } });
    assert.match(stdout, /Their own were taken/);
  });

  it('lists its objects or properties when the one named is not there', async () => {
    await refused(
      { s: atlas },
      's',
      /"counties", "states", "nation". Name one with --object/,
    );
    await refused(
      { s: text },
      's --id fips',
      /no property "fips". They have "key"/,
    );
  });

  it('is refused when it is a table without --lon, or no GeoJSON', async () => {
    await refused(
      { s: 'key,x,y\na,1,2' },
      's',
      /holds no GeoJSON features .* --lon and --lat/,
    );
    await refused({ s: { rows: [] } }, 's', /no GeoJSON features/);
    await refused(
      { s: collection(feature({ key: 'a' }, 'Polygon', [1, 2])) },
      's',
      /feature 1: the coordinates/,
    );
  });
});
