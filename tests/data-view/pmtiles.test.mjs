import assert from 'node:assert/strict';
import { once } from 'node:events';
import { readdirSync, readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { describe, it } from 'node:test';
import { host, newPage, packageOf } from '../cli/browser.mjs';
import { collection, feature, packed, ring } from '../cli/helpers.mjs';
import { writeArchive } from '../helpers/pmtiles.mjs';

const FILES = {
  's.json': collection(
    feature({ key: 'a' }, 'Polygon', [ring(-3, -3, 6)]),
    feature({ key: 'b' }, 'Polygon', [ring(5, 5, 2)]),
  ),
  't.csv': 'key,year,n\na,2019,1\na,2020,20\nb,2020,300',
  'l.json': { year: { 2020: 'Last year' } },
};
const WHOLE = {
  count: 2,
  sum: 320,
  label: 'Last year',
  knowsField: true,
  codes: ['thinned'],
};

async function packArchive(options) {
  const { out } = await packed(
    FILES,
    's.json t.csv --levels year --values n --labels l.json --maxzoom 2',
  );
  const tiles = readdirSync(out, { recursive: true })
    .filter((file) => file.endsWith('.pbf'))
    .map((file) => {
      const [z, x, y] = file.match(/\d+/g).map(Number);
      return { z, x, y, bytes: readFileSync(join(out, file)) };
    });
  const metadata = {
    ...JSON.parse(readFileSync(join(out, 'tiles.json'))),
    vector_layers: [{ id: 'features', fields: { unseen: 'Number' } }],
    strategies: [{}, {}, { dropped_as_needed: 1 }],
  };
  return { out, metadata, archive: writeArchive(tiles, metadata, options) };
}

/** Serves an archive from an origin of its own, and notes each request's range. `/whole` ignores ranges, and never ends. */
async function serveArchive(test, archive) {
  const ranges = [];
  const server = createServer(({ method, url, headers }, response) => {
    response.setHeader('access-control-allow-origin', '*');
    response.setHeader('access-control-allow-headers', 'key, range');
    if (method === 'OPTIONS') return response.end();
    if (url.startsWith('/private') && headers.key !== 'secret')
      return response.writeHead(403).end();
    ranges.push(headers.range);
    if (url.startsWith('/whole')) return response.write(archive);
    const [start, end] = headers.range?.match(/\d+/g).map(Number) ?? [0, 1e9];
    const part = archive.subarray(start, end + 1);
    response.setHeader(
      'content-range',
      `bytes ${start}-${start + part.length - 1}/${archive.length}`,
    );
    response.writeHead(206).end(part);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  test.after(() => server.close().closeAllConnections());
  return { origin: `http://127.0.0.1:${server.address().port}`, ranges };
}

/** Runs in the page. `claimedUrl` makes Mapbox GL 1's source look like one that Mapbox GL 3 reads from an archive. */
async function read({ source, way, privateUrl, claimedUrl }) {
  const { tileSource, VectorDataView } = await import('/bundles/core.mjs');
  const engine =
    window.mapboxgl ??
    window.maplibregl ??
    (await import('/node_modules/maplibre-gl/dist/maplibre-gl.mjs'));
  const { FetchSource, PMTiles, Protocol } = window.pmtiles;
  const protocol = new Protocol();
  const headers = { key: 'secret' };
  if (privateUrl)
    protocol.add(
      new PMTiles(new FetchSource(privateUrl, new Headers(headers))),
    );
  engine.addProtocol?.('pmtiles', protocol.tile);

  const container = document.body.appendChild(document.createElement('div'));
  container.style = 'width: 256px; height: 256px';
  const map = new engine.Map({
    container,
    zoom: 2,
    style: { version: 8, sources: {}, layers: [] },
    transformRequest: (url) => ({ url, headers }),
  });
  await new Promise((loaded) => map.on('load', loaded));
  if (claimedUrl) {
    const { tiles, maxzoom } = await tileSource('maps/tiles.json');
    map.addSource('s', { type: 'vector', tiles, maxzoom });
    map.getSource('s').url = claimedUrl;
  } else map.addSource('s', { ...source, type: 'vector' });
  map.addLayer({
    id: 'l',
    type: 'fill',
    source: 's',
    'source-layer': 'features',
  });

  const withoutTiles = new Proxy(map, {
    get(_, name) {
      if (name === 'style')
        return { _loaded: true, loadURL: map.style.loadURL };
      return map[name]?.bind?.(map) ?? map[name];
    },
  });
  const view = new VectorDataView({
    map: way === 'queries' ? withoutTiles : map,
    layer: 'l',
  });
  await view.settled();
  const kpi = { property: 'data', filter: { year: 2020, kpi: 'n' } };
  const seen = {
    count: view.count,
    sum: view.dict && (await view.getAggs(kpi)).sum,
    label: view.labelOf('year', 2020),
    knowsField: view.properties.includes('unseen'),
    codes: view.diagnostics.map(({ code }) => code),
  };
  view.destroy();
  map.remove();
  return seen;
}

async function open(test, engine, options) {
  const { out, archive, metadata } = await packArchive(options);
  const page = await newPage(test);
  await page.goto(await host(test, out));
  await page.addScriptTag({ url: '/node_modules/pmtiles/dist/pmtiles.js' });
  if (engine !== 'maplibre-gl') {
    const file = `${packageOf(engine)}.js`;
    await page.addScriptTag({ url: `/node_modules/${engine}/dist/${file}` });
  }
  return { page, metadata, ...(await serveArchive(test, archive)) };
}

describe('a PMTiles archive', { timeout: 180_000 }, () => {
  for (const version of ['', '-v5', '-v4', '-v3']) {
    it(`gives a view with only map and layer its metadata, on maplibre-gl${version}`, async (test) => {
      const { page, origin, ranges } = await open(
        test,
        `maplibre-gl${version}`,
      );
      const source = { url: `pmtiles://${origin}/a.pmtiles` };
      for (const way of ['bytes', 'queries'])
        assert.deepEqual(
          await page.evaluate(read, { source, way }),
          WHOLE,
          way,
        );
      assert.ok(ranges.every(Boolean), 'every request names a range');
    });
  }

  it('may be uncompressed, and named by a tile template', async (test) => {
    const { page, origin } = await open(test, 'maplibre-gl', { gzip: false });
    const tiles = [`pmtiles://${origin}/archive?v=1/{z}/{x}/{y}`];
    const source = { tiles, maxzoom: 2 };
    assert.deepEqual(await page.evaluate(read, { source }), WHOLE);
  });

  it('is reported if only the protocol can read it, unless the source holds its metadata', async (test) => {
    const { page, origin, metadata } = await open(test, 'maplibre-gl');
    const privateUrl = `${origin}/private.pmtiles`;
    const url = `pmtiles://${privateUrl}`;
    const { codes } = await page.evaluate(read, {
      source: { url },
      privateUrl,
    });
    assert.ok(codes.includes('tilejson-unreadable'));
    const source = { ...metadata, url };
    delete source.tiles;
    assert.deepEqual(await page.evaluate(read, { source, privateUrl }), WHOLE);
  });

  it("is never fetched whole as the url of Mapbox GL 3's source", async (test) => {
    const { page, origin, ranges } = await open(test, 'mapbox-gl');
    const readAs = (path) =>
      page.evaluate(read, { claimedUrl: origin + path, way: 'queries' });
    assert.deepEqual(await readAs('/private.pmtiles?v=1'), WHOLE);
    assert.deepEqual(ranges.map(Boolean), [true, true]);
    const { codes } = await readAs('/whole.pmtiles');
    assert.ok(codes.includes('tilejson-unreadable'));
  });
});
