import assert from 'node:assert/strict';
import { once } from 'node:events';
import { createServer } from 'node:http';
import { after, before, test } from 'node:test';
import { gzipSync } from 'node:zlib';
import { parquetWriteBuffer } from 'hyparquet-writer';
import { host, newPage } from '../cli/browser.mjs';

const ROWS = 20_000;
const keys = Array.from({ length: ROWS }, (_, i) => i + 1);
const column = (name, data, type = 'DOUBLE') => ({ name, data, type });

/** Forty columns, in which `k7` of the key 2 is about 7 × 2 × `scale`, and no two values are alike. */
const wideFile = (scale = 1, options = {}) =>
  Buffer.from(
    parquetWriteBuffer({
      columnData: [
        column('key', keys, 'INT32'),
        ...Array.from({ length: 40 }, (_, k) =>
          column(
            `k${k}`,
            keys.map((key) => k * key * scale + (key > 3 ? Math.sin(key) : 0)),
          ),
        ),
      ],
      rowGroupSize: 8000,
      ...options,
    }),
  );
const WIDE = wideFile();

const site = {};
const cleanups = [];
let page;
let origin;

/** Serves `site.file` from another origin, as `site` says. */
function serve({ method, headers }, response) {
  const { file, tag = '"1"', hasRanges = true, exposes = true } = site;
  response.setHeader('access-control-allow-origin', '*');
  response.setHeader('access-control-allow-headers', 'key, range');
  if (exposes)
    response.setHeader('access-control-expose-headers', 'content-range, etag');
  if (method === 'OPTIONS') return response.end();
  if (headers.key !== 'secret') return response.writeHead(403).end();
  if (!file) return response.writeHead(404).end();
  response.setHeader('etag', tag);
  const range = hasRanges && headers.range?.match(/\d+/g).map(Number);
  const body = range ? file.subarray(range[0], range[1] + 1) : file;
  if (range) {
    const span = `${range[0]}-${range[0] + body.length - 1}`;
    response.setHeader('content-range', `bytes ${span}/${file.length}`);
  }
  if (method === 'GET') site.sent += body.length;
  response.writeHead(range ? 206 : 200, { 'content-length': body.length });
  if (site.stalls) response.write(body.subarray(0, 10));
  else response.end(body);
}

before(async () => {
  const context = { after: (cleanup) => cleanups.push(cleanup) };
  const server = createServer(serve);
  await once(server.listen(0, '127.0.0.1'), 'listening');
  cleanups.push(() => server.close().closeAllConnections());
  origin = `http://127.0.0.1:${server.address().port}`;
  page = await newPage(context);
  await page.goto(await host(context, '.'));
  await page.evaluate(async () => {
    const { VectorDataView } = await import('/bundles/core.mjs');
    const { Map } =
      await import('/node_modules/maplibre-gl/dist/maplibre-gl.mjs');
    const features = [1, 2, 3].map((key) => ({
      type: 'Feature',
      properties: { key },
      geometry: { type: 'Point', coordinates: [key, 0] },
    }));
    const container = document.body.appendChild(document.createElement('div'));
    container.style = 'width: 256px; height: 256px';
    const map = new Map({
      container,
      transformRequest: (url) => ({ url, headers: { key: 'secret' } }),
      style: {
        version: 8,
        sources: {
          s: { type: 'geojson', data: { type: 'FeatureCollection', features } },
        },
        layers: [{ id: 'l', type: 'circle', source: 's' }],
      },
    });
    window.view = new VectorDataView({ map, layer: 'l', uniqueId: 'key' });
  });
});
after(() => Promise.all(cleanups.map((cleanup) => cleanup())));

/** Serves a file in this way, and gives it to the view. */
async function publish(given, options) {
  for (const key of Object.keys(site)) delete site[key];
  Object.assign(site, { sent: 0, ...given });
  const table = { url: `${origin}/t.parquet`, ...options };
  await page.evaluate((one) => void window.view.setTable(one), table);
}

const valuesOf = (name) =>
  page.evaluate((property) => window.view.getValues(property), name);

for (const exposes of [true, false])
  test(`a column is fetched by ranges when it is first read, and once (Content-Range ${exposes ? 'shown' : 'hidden'})`, async () => {
    await publish({ file: WIDE, exposes });
    assert.deepEqual(await valuesOf('k7'), [7, 14, 21]);
    const { sent } = site;
    assert.ok(sent < WIDE.length / 12, `${sent} of ${WIDE.length} bytes`);
    await valuesOf('k7');
    assert.equal(site.sent, sent);
  });

test('a host without ranges sends the file once', async () => {
  await publish({ file: WIDE, hasRanges: false });
  assert.deepEqual(await valuesOf('k7'), [7, 14, 21]);
  assert.deepEqual(await valuesOf('k9'), [9, 18, 27]);
  assert.equal(site.sent, WIDE.length);
});

test('a file that changes on the server is never mixed with the old one, and setTable reads it afresh', async () => {
  await publish({ file: WIDE });
  await valuesOf('k7');
  Object.assign(site, { file: wideFile(10), tag: '"2"' });
  await assert.rejects(valuesOf('k9'), /has changed on the server.*setTable/);
  await page.evaluate(() => void window.view.setTable(window.view.table));
  assert.deepEqual(await valuesOf('k7'), [70, 140, 210]);
});

test('each type of column is read as a tile would hold it', async () => {
  const day = new Date('2020-02-03');
  const file = parquetWriteBuffer({
    codec: 'GZIP',
    compressors: { GZIP: gzipSync },
    columnData: [
      column('fips', ['3', '1', '2', '2'], 'STRING'),
      column('long', [3n, 1n, null, 2n], 'INT64'),
      column('real', [0.3, 0.1, NaN, NaN], 'FLOAT'),
      column('flag', [true, false, null, null], 'BOOLEAN'),
      column('day', [day, null, day, day], 'TIMESTAMP'),
    ],
  });
  await publish({ file: Buffer.from(file) }, { id: 'fips' });
  assert.deepEqual(await valuesOf('long'), [1, 2, 3]);
  assert.deepEqual(await valuesOf('real'), [0.1, null, 0.3]);
  assert.deepEqual(await valuesOf('flag'), [false, null, true]);
  assert.deepEqual(await valuesOf('day'), [null, '2020-02-03', '2020-02-03']);
});

for (const [fault, given, options, cause] of [
  [
    'is missing',
    {},
    {},
    /t\.parquet could not be fetched: the server answered 404/,
  ],
  ['is a web page', { file: Buffer.from('<html>') }, {}, /is a web page/],
  [
    'is a CSV file',
    { file: Buffer.from('key,k7\n1,2') },
    {},
    /is not a Parquet file/,
  ],
  [
    'is cut short',
    { file: WIDE.subarray(0, 900_000) },
    {},
    /cut short or damaged/,
  ],
  [
    'stalls',
    { file: WIDE, stalls: true },
    { timeout: 50 },
    /no answer for 50 ms/,
  ],
  [
    'lacks the key',
    { file: WIDE },
    { id: 'fips' },
    /no column "fips". Use one of: key, k0/,
  ],
])
  test(`a file that ${fault} is an error that says so`, async () => {
    await publish(given, options);
    await assert.rejects(valuesOf('k7'), cause);
    assert.equal(await page.evaluate(() => window.view.status), 'error');
  });
