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
  const {
    file,
    tag,
    hasRanges = true,
    exposes = true,
  } = { tag: '"1"', ...site, ...site.hosts?.[site.turn++ % site.hosts.length] };
  response.setHeader('access-control-allow-origin', '*');
  response.setHeader('access-control-allow-headers', 'key, range');
  if (exposes)
    response.setHeader(
      'access-control-expose-headers',
      'content-range, etag, retry-after',
    );
  if (method === 'OPTIONS') return response.end();
  if (headers.key !== 'secret') return response.writeHead(403).end();
  if (!file) return response.writeHead(404).end();
  const refusal = site.refusals?.shift();
  if (refusal) return response.writeHead(...refusal).end();
  response.setHeader('etag', tag);
  if (method === 'HEAD' && site.head?.(headers))
    return response.writeHead(...site.head(headers)).end();
  const range = hasRanges && headers.range?.match(/\d+/g).map(Number);
  if (range?.[0] >= file.length) return response.writeHead(416).end();
  const body = range
    ? file.subarray(range[0], (range[1] ?? Infinity) + 1)
    : file;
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
      id: 100 + key,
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
    window.map = map;
    window.view = new VectorDataView({ map, layer: 'l', uniqueId: 'key' });
  });
});
after(() => Promise.all(cleanups.map((cleanup) => cleanup())));

/** Serves a file in this way, and gives it to the view. */
async function publish(given, options) {
  for (const key of Object.keys(site)) delete site[key];
  Object.assign(site, { sent: 0, turn: 0, ...given });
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

const GZIPPED = [
  200,
  { 'content-encoding': 'gzip', 'content-length': 900_000 },
];
for (const [answer, head] of [
  ['a gzipped length', () => GZIPPED],
  [
    'a gzipped length, unless it names a range',
    ({ range }) => !range && GZIPPED,
  ],
  ['too great a length', () => [200, { 'content-length': WIDE.length + 23 }]],
  ['a refusal', () => [405]],
])
  test(`a host that hides Content-Range is read, though HEAD gets ${answer}`, async () => {
    await publish({ file: WIDE, exposes: false, head });
    assert.deepEqual(await valuesOf('k7'), [7, 14, 21]);
  });

test('a busy host is asked again, a few times', async () => {
  await publish({ file: WIDE, refusals: [[503]] });
  assert.deepEqual(await valuesOf('k7'), [7, 14, 21]);
  const busy = [429, { 'retry-after': '0' }];
  site.refusals = [busy, busy];
  assert.deepEqual(await valuesOf('k9'), [9, 18, 27]);
  site.refusals = Array(100).fill(busy);
  await assert.rejects(valuesOf('k8'), /answered 429/);
  assert.ok(site.refusals.length > 80);
});

for (const wait of ['3600', new Date(Date.now() + 3_600_000).toUTCString()])
  test(`a host that asks for a longer wait than the timeout is left alone (${wait.length > 4 ? 'a date' : 'seconds'})`, async () => {
    await publish({
      file: WIDE,
      refusals: Array(9).fill([503, { 'retry-after': wait }]),
    });
    await assert.rejects(
      valuesOf('k7'),
      /answered 503, and asks for a wait of 3\d{3} seconds/,
    );
  });

for (const exposes of [true, false])
  test(`a shorter file in its place gives the advice to read it afresh (Content-Range ${exposes ? 'shown' : 'hidden'})`, async () => {
    await publish({ file: WIDE, exposes });
    await valuesOf('k7');
    site.file = WIDE.subarray(0, 100_000);
    await assert.rejects(
      valuesOf('k30'),
      /has changed on the server.*setTable/,
    );
  });

test('the same bytes under other ETags are read on', async () => {
  await publish({ file: WIDE });
  await valuesOf('k7');
  site.tag = '"2"';
  assert.deepEqual(await valuesOf('k9'), [9, 18, 27]);
  site.hosts = [{ tag: '"3"' }, { tag: '"4"' }];
  assert.deepEqual(await valuesOf('k8'), [8, 16, 24]);
  Object.assign(site, { hosts: undefined, tag: '"5"', hasRanges: false });
  assert.deepEqual(await valuesOf('k6'), [6, 12, 18]);
});

test('a change in one value that was read is noticed, though the length and the footer stay', async () => {
  const file = wideFile(1, { codec: 'UNCOMPRESSED' });
  const changed = Buffer.from(file);
  const value = Buffer.from(Float64Array.of(7 * 9 + Math.sin(9)).buffer);
  changed.writeDoubleLE(64, file.indexOf(value));
  await publish({ file });
  await valuesOf('k7');
  Object.assign(site, { file: changed, tag: '"2"' });
  await assert.rejects(valuesOf('k9'), /has changed on the server/);
});

test('replacing a table leaves no diagnostic about the columns that it had', async () => {
  await publish({ file: WIDE });
  const codes = await page.evaluate(async () => {
    const { view } = window;
    await view.getAggs({ property: 'k7', scope: 'all' });
    await view
      .setTable({ rows: [1, 2, 3].map((key) => ({ key, other: key })) })
      .settled();
    return view.diagnostics.map(({ code }) => code);
  });
  assert.deepEqual(codes, []);
});

test("`id` beside `load` names the property that holds the table's keys", async () => {
  const found = await page.evaluate(async () => {
    const view = new window.view.constructor({
      map: window.map,
      layer: 'l',
      table: {
        id: 'key',
        dict: { kpi: ['n'] },
        load: ({ ids }) => [ids.map((id) => id * 10)],
      },
    });
    const values = await view.getValues('data', { kpi: 'n' });
    const codes = view.diagnostics.map(({ code }) => code);
    view.destroy();
    return { values, codes };
  });
  assert.deepEqual(found, { values: [10, 20, 30], codes: [] });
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
  ['is empty', { file: Buffer.alloc(0) }, {}, /is not a Parquet file/],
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
