// A tile set is packed again under an open page, or behind a cache.
import assert from 'node:assert/strict';
import { createHash } from 'node:crypto';
import { once } from 'node:events';
import * as fs from 'node:fs';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { describe, it } from 'node:test';
import { VectorTile } from '@mapbox/vector-tile';
import { PbfReader } from 'pbf';
import { ENGINES, host, newPage } from './browser.mjs';
import { collection, feature, packOnly, ring, root } from './helpers.mjs';

const PLACES = { west: [-100, 40], east: [100, 40] };
const SHAPES = collection(
  ...Object.entries(PLACES).map(([key, [x, y]]) =>
    feature({ key }, 'Polygon', [ring(x - 1, y - 1, 2)]),
  ),
);
const RELOAD = /^error: .*reload the page/i;
const packs = new Map();

/** Five years from `first`. Each place's value is the year times `scale`. */
function release(first, scale = 1, args = '') {
  const rows = Object.keys(PLACES).flatMap((key) =>
    [0, 1, 2, 3, 4].map((i) => `${key},${first + i},${(first + i) * scale}`),
  );
  const name = `${first} ${scale} ${args}`;
  if (!packs.has(name)) {
    const files = {
      's.json': SHAPES,
      't.csv': `key,year,n\n${rows.join('\n')}`,
    };
    const command = `s.json t.csv --levels year --values n --maxzoom 2 ${args}`;
    packs.set(
      name,
      packOnly(files, command).then(({ out }) => out),
    );
  }
  return packs.get(name);
}

/** Serves `site.folder`, and `site.manifest`'s tiles.json if that is set. It ignores query strings. */
async function deploy(test) {
  const site = { paths: [] };
  const server = createServer(({ url, headers }, response) => {
    const [path] = url.split('?');
    site.paths.push(url);
    const folder = (path === '/tiles.json' && site.manifest) || site.folder;
    response.setHeader('access-control-allow-origin', '*');
    response.setHeader('access-control-expose-headers', '*');
    response.setHeader('cache-control', site.caching ?? 'no-store');
    if (!fs.existsSync(join(folder, path)))
      return response.writeHead(404).end();
    const body = fs.readFileSync(join(folder, path));
    const tag = `"${createHash('sha1').update(body).digest('hex')}"`;
    response.setHeader('etag', tag);
    if (headers['if-none-match'] === tag) return response.writeHead(304).end();
    const range = headers.range?.match(/\d+/g).map(Number);
    if (!range || (headers['if-range'] ?? tag) !== tag)
      return response.end(body);
    const part = body.subarray(range[0], range[1] + 1);
    const span = `${range[0]}-${range[0] + part.length - 1}`;
    response.writeHead(206, {
      'content-range': `bytes ${span}/${body.length}`,
      'content-length': part.length,
    });
    response.end(part);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  test.after(() => server.close().closeAllConnections());
  site.url = `http://127.0.0.1:${server.address().port}/`;
  return site;
}

/** Runs in the page. Does what loading an app does, and leaves `look` to move the map and read the view. */
async function start({ engine, url, byQueries, source, options }) {
  const { tileSource, VectorDataView } = await import('/bundles/core.mjs');
  const { Map, addProtocol } =
    window.mapboxgl ??
    (await import(`/node_modules/${engine}/dist/${engine}.mjs`));
  window.view?.destroy();
  window.map?.remove();
  addProtocol?.('pmtiles', new window.pmtiles.Protocol().tile);
  const container = document.body.appendChild(document.createElement('div'));
  container.style = 'width: 100px; height: 100px';
  const style = { version: 8, sources: {}, layers: [] };
  const map = new Map({ container, style, center: [-100, 40], zoom: 2 });
  await new Promise((loaded) => map.on('load', loaded));
  map.addSource('s', source ?? (await tileSource(`${url}tiles.json`)));
  map.addLayer({
    id: 'l',
    type: 'fill',
    source: 's',
    'source-layer': 'features',
  });
  const withoutTiles = new Proxy(map, {
    get: (_, name) =>
      name === 'style'
        ? { _loaded: true }
        : (map[name]?.bind?.(map) ?? map[name]),
  });
  const view = new VectorDataView({
    map: byQueries ? withoutTiles : map,
    layer: 'l',
    kpi: { property: 'data', filter: { year: 2017, kpi: 'n' } },
    ...options,
  });
  async function look({ center, zoom }) {
    map.jumpTo({ center, zoom });
    await view.settled().catch(() => {});
    return view.summary?.sum ?? `${view.status}: ${view.error?.message}`;
  }
  Object.assign(window, { map, view, look });
}

for (const engine of ENGINES) {
  it(
    `a page never mixes releases, on ${engine}`,
    { timeout: 300_000 },
    async (test) => {
      const page = await newPage(test);
      await page.goto(await host(test, root));
      await page.addScriptTag({ url: '/node_modules/pmtiles/dist/pmtiles.js' });
      if (engine === 'mapbox-gl')
        await page.addScriptTag({
          url: '/node_modules/mapbox-gl/dist/mapbox-gl.js',
        });
      const look = (place, zoom = 2) =>
        page.evaluate((camera) => window.look(camera), {
          center: PLACES[place],
          zoom,
        });
      const open = ({ url }, more) =>
        page.evaluate(start, { engine, url, ...more });
      const given = (name, body) =>
        test.test(name, { timeout: 60_000 }, async (one) =>
          body(await deploy(one)),
        );
      const [COLUMNS, ARCHIVE] = ['--layout columns', '--pmtiles'];
      const hasArchives = engine === 'maplibre-gl';

      for (const [change, before, after, { zoom, byQueries } = {}] of [
        ['other years', [2015], [2016]],
        ['other years, past the top zoom', [2015], [2016], { zoom: 5 }],
        ['other years, read by queries', [2015], [2016], { byQueries: true }],
        ['new values', [2015], [2015, 10]],
        ['the columns layout', [2015], [2016, 1, COLUMNS]],
        ['the packed layout', [2015, 1, COLUMNS], [2016]],
        ...(hasArchives
          ? [['another archive', [2015, 1, ARCHIVE], [2016, 1, ARCHIVE]]]
          : []),
      ]) {
        await given(
          `packed again with ${change}, it says to reload, which mends it`,
          async (site) => {
            site.folder = await release(...before);
            await open(site, { byQueries });
            assert.equal(await look('west', zoom), 2017);
            site.folder = await release(...after);
            assert.match(String(await look('east', zoom)), RELOAD);
            await open(site, { byQueries });
            assert.equal(await look('east', zoom), 2017 * (after[1] ?? 1));
            assert.deepEqual(
              await page.evaluate(() => window.view.properties),
              ['key'],
            );
          },
        );
      }

      await given(
        'with new value files, it keeps to its own, and says to reload once they are gone',
        async (site) => {
          site.folder = await release(2015, 1, COLUMNS);
          await open(site);
          assert.equal(await look('west'), 2017);
          site.manifest = site.folder;
          site.folder = await release(2016, 10, COLUMNS);
          assert.equal(await look('east'), 2017);
          await open(site);
          assert.match(String(await look('west')), RELOAD);
        },
      );

      const unstamped = join(root, 'tests/release/format-1/tiles');
      for (const [name, manifest, folder] of [
        ['a stale tiles.json', release(2015), release(2016)],
        ['stale tiles', release(2016), release(2015)],
        ['a tiles.json from before stamps', unstamped, release(2016)],
        ['tiles from before stamps', release(2016), unstamped],
      ]) {
        await given(
          `from a host with ${name}, it says to reload`,
          async (site) => {
            Object.assign(site, {
              manifest: await manifest,
              folder: await folder,
            });
            await open(site, { options: { kpi: null } });
            assert.match(String(await look('west', 0)), RELOAD);
          },
        );
      }

      for (const args of hasArchives ? ['', ARCHIVE] : ['']) {
        await given(
          `the browser's cache does not keep a returning visitor from the new release ${args}`,
          async (site) => {
            site.caching = 'max-age=86400';
            site.folder = await release(2015, 1, args);
            await open(site);
            assert.equal(await look('west'), 2017);
            assert.ok(site.paths.every((path) => !path.includes('?')));
            site.folder = await release(2016, 10, args);
            await open(site);
            // The map may read a cached archive before the view has had it dropped.
            if (args && RELOAD.test(await look('west'))) await open(site);
            assert.equal(await look('west'), 20170);
          },
        );
      }

      await given(
        'with a dictionary by hand, any release is read, but not two at once',
        async (site) => {
          site.folder = await release(2015);
          const dict = { year: [2015, 2016, 2017, 2018, 2019], kpi: ['n'] };
          const tiles = [`${site.url}{z}/{x}/{y}.pbf?key=1`];
          await open(site, {
            source: { type: 'vector', tiles },
            options: { dict },
          });
          assert.equal(await look('west', 1), 2017);
          site.folder = await release(2015, 10);
          const both = await page.evaluate(() =>
            window.look({ center: [0, 40], zoom: 1 }),
          );
          assert.match(String(both), RELOAD);
        },
      );

      await given(
        'setTiles may name another tile set, if it has the same dictionary',
        async (site) => {
          site.folder = await release(2015);
          await open(site);
          assert.equal(await look('west'), 2017);
          const switchTo = async (name, ...recipe) => {
            site.folder = await release(...recipe);
            await page.evaluate(
              (template) => void window.map.getSource('s').setTiles([template]),
              `${site.url}{z}/{x}/{y}.pbf?set=${name}`,
            );
            return look('west');
          };
          assert.equal(await switchTo('b', 2015, 10), 20170);
          assert.match(String(await switchTo('c', 2016)), RELOAD);
        },
      );
    },
  );
}

describe("a tile's stamp", () => {
  const TABLE = 'key,year,n,owner\nwest,2019,1,Al\neast,2020,2,Bo';
  async function stampAfter(from, to, args = '') {
    const change = (text) => text.replaceAll(from, to);
    const { out, manifest } = await packOnly(
      { 's.json': change(JSON.stringify(SHAPES)), 't.csv': change(TABLE) },
      `s.json t.csv --levels year --values n --keep owner ${args}`,
    );
    const bytes = fs.readFileSync(join(out, '0/0/0.pbf'));
    const { layers } = new VectorTile(new PbfReader(bytes));
    const { stamp } = layers.vector_data_view_stamp.feature(0).properties;
    assert.equal(stamp, manifest.vector_data_view.tileStamp);
    return stamp;
  }

  it('is the same for the same input, and differs with all that the tiles hold or mean', async () => {
    const [first, again, ...others] = await Promise.all([
      stampAfter('', ''),
      stampAfter('', ''),
      stampAfter('2020', '2021'),
      stampAfter(',2,', ',3,'),
      stampAfter('Bo', 'Cy'),
      stampAfter('east', 'far'),
      stampAfter('101', '102'),
      stampAfter('', '', '--layer other'),
      stampAfter('', '', '--layout columns'),
      stampAfter('', '', '--layout columns --in-tiles owner'),
    ]);
    assert.equal(again, first);
    assert.equal(new Set([first, ...others]).size, others.length + 1);
  });
});
