import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { fsum } from 'd3-array';
import {
  ENGINES,
  host,
  install,
  newPage,
  packageOf,
  preview,
} from './browser.mjs';
import {
  collection,
  feature,
  packed,
  packOnly,
  ring,
  SALES,
  SALES_ARGS,
} from './helpers.mjs';

/** Runs in the page. */
async function totalsByZoom(engine) {
  const { tileSource, VectorDataView } = await import('/bundles/core.mjs');
  const { Map } =
    window.mapboxgl ??
    (await import(`/node_modules/${engine}/dist/${engine}.mjs`));
  const container = document.body.appendChild(document.createElement('div'));
  container.style = 'width: 400px; height: 400px';
  const map = new Map({
    container,
    style: { version: 8, sources: {}, layers: [] },
  });
  await new Promise((loaded) => map.on('load', loaded));
  map.addSource('s', await tileSource('maps/tiles.json'));
  map.addLayer({
    id: 'shapes',
    type: 'fill',
    source: 's',
    'source-layer': 'features',
  });

  const view = new VectorDataView({ map, layer: 'shapes' });
  const totals = [];
  for (const zoom of [0, 2, 4]) {
    map.jumpTo({ center: [0, 0], zoom });
    const { sum } = await view.getAggs({
      property: 'data',
      filter: { year: 2020, kpi: 'n' },
    });
    totals.push([view.status, view.count, sum]);
  }
  return { totals, data: (await view.getFeature('007')).data };
}

describe('a packed folder under a sub-path', { timeout: 180_000 }, () => {
  const files = {
    's.json': collection(
      feature({ key: '007' }, 'Polygon', [ring(-3, -3, 6)]),
      feature({ key: '7' }, 'Polygon', [ring(5, 5, 1e-6)]),
      feature({ key: 'corner' }, 'Polygon', [ring(0, 0, 1e-6)]),
      feature({ key: 'no row' }, 'Polygon', [ring(-6, 4, 1)]),
    ),
    't.csv':
      'key,year,n\n007,2020,1\n007,2019,1e-7\n7,2020,20\ncorner,2020,300',
  };
  for (const engine of ENGINES) {
    it(`gives a view with only map and layer the same totals at any zoom, on ${engine}`, async (test) => {
      const { out } = await packed(
        files,
        's.json t.csv --levels year --values n --maxzoom 2',
      );
      const page = await newPage(test);
      await page.goto(await host(test, out));
      if (engine === 'mapbox-gl') {
        await page.addScriptTag({
          url: '/node_modules/mapbox-gl/dist/mapbox-gl.js',
        });
      }
      assert.deepEqual(await page.evaluate(totalsByZoom, engine), {
        totals: Array(3).fill(['ready', 4, 321]),
        data: [1e-7, 1],
      });
    });
  }
});

/** Runs in the page. With `inArchive`, the source names the archive and not tiles.json. */
async function answersAt({ zoom, center, inArchive, table }) {
  const { tileSource, VectorDataView } = await import('/bundles/core.mjs');
  const { Map, addProtocol } =
    window.mapboxgl ??
    (await import('/node_modules/maplibre-gl/dist/maplibre-gl.mjs'));
  addProtocol?.('pmtiles', new window.pmtiles.Protocol().tile);
  const container = document.body.appendChild(document.createElement('div'));
  container.style = 'width: 400px; height: 400px';
  const style = { version: 8, sources: {}, layers: [] };
  const map = new Map({ container, style, zoom, center });
  await new Promise((loaded) => map.on('load', loaded));
  map.addSource(
    's',
    inArchive
      ? { type: 'vector', url: `pmtiles://${location.href}maps/tiles.pmtiles` }
      : await tileSource('maps/tiles.json'),
  );
  map.addLayer({
    id: 'l',
    type: 'circle',
    source: 's',
    'source-layer': 'features',
  });

  const view = new VectorDataView({ map, layer: 'l', table });
  const kpi = { property: 'data', filter: { year: 2021, kpi: 'rate' } };
  const answers = {
    aggs: await view.getAggs(kpi),
    ranking: await view.getRanking(
      [
        { name: 'rate', ...kpi },
        { name: 'kind', property: 'kind' },
      ],
      { limit: 20 },
    ),
    features: await view.getFeatures({ limit: 20 }),
    withoutRow: await view.getFeature(0),
    count: view.count,
    dict: view.dict,
    properties: [...view.properties].sort(),
    status: view.status,
    codes: view.diagnostics.map(({ code }) => code),
  };
  view.destroy();
  map.remove();
  return answers;
}

describe('every kind of tile set', { timeout: 180_000 }, () => {
  // More points than one block holds. Every seventh has no row, and some rows have gaps.
  const ids = Array.from({ length: 17_000 }, (_, i) => i);
  const points = ids.map((i) =>
    feature({ key: i, kind: `kind ${i % 5}` }, 'Point', [
      ((i * 37) % 170) / 4 - 20,
      Math.floor(i / 170) / 4 - 12,
    ]),
  );
  const rows = ids
    .filter((i) => i % 7)
    .map((i) => [i, i, i % 3 ? i / 100 : '', -i, i % 4 ? 1 / i : '', 0, 1]);
  const files = {
    's.json': collection(...points),
    't.csv': ['key,2020n,2020rate,2021n,2021rate,2022n,2022rate', ...rows].join(
      '\n',
    ),
  };
  const CAMERAS = [
    { zoom: 0, center: [0, 0] },
    { zoom: 5, center: [10, 5] },
  ];

  const JOIN = 't.csv --columns (?<year>\\d+)(?<kpi>[a-z]+)';
  /** The same numbers as an app would hold them. */
  const table = {
    rows: rows.flatMap(([key, ...values]) =>
      [2020, 2021, 2022].map((year, i) => {
        const [n, rate] = values.slice(2 * i);
        return { key, year, n, rate: rate === '' ? null : rate };
      }),
    ),
    levels: ['year'],
    values: ['n', 'rate'],
  };

  async function answersOf(test, page, engine, flags, options) {
    const { out } = await packOnly(
      files,
      `s.json ${flags} --keep kind --maxzoom 5`,
    );
    await page.goto(await host(test, out));
    await page.addScriptTag({ url: '/node_modules/pmtiles/dist/pmtiles.js' });
    if (engine === 'mapbox-gl') {
      await page.addScriptTag({
        url: '/node_modules/mapbox-gl/dist/mapbox-gl.js',
      });
    }
    const answers = [];
    for (const camera of CAMERAS) {
      answers.push(await page.evaluate(answersAt, { ...camera, ...options }));
    }
    return answers;
  }

  for (const [engine, kinds] of [
    ['mapbox-gl', [[`${JOIN} --layout columns`]]],
    [
      'maplibre-gl',
      [
        [`${JOIN} --layout columns`],
        [`${JOIN} --pmtiles`],
        [`${JOIN} --layout columns --pmtiles`],
        [
          `${JOIN} --layout columns --pmtiles --in-tiles kind`,
          { inArchive: true },
        ],
        ['', { table }],
      ],
    ],
  ]) {
    it(`gives a view the answers of packed tiles and of the raw rows, on ${engine}`, async (test) => {
      const page = await newPage(test);
      const expected = await answersOf(test, page, engine, JOIN);
      const [whole, part] = expected;
      const rates = rows.map((row) => row[4]).filter((rate) => rate !== '');
      assert.equal(whole.count, ids.length);
      assert.ok(part.count > 0 && part.count < ids.length);
      assert.equal(whole.aggs.count, rates.length);
      assert.ok(Math.abs(whole.aggs.sum - fsum(rates)) < 1e-12);
      assert.deepEqual(whole.ranking[0], { id: 1, rate: 1, kind: 'kind 1' });
      for (const kind of kinds) {
        const answers = await answersOf(test, page, engine, ...kind);
        assert.deepEqual(
          { kind: kind[0], answers },
          { kind: kind[0], answers: expected },
        );
      }
    });
  }
});

describe('the preview page', () => {
  async function open(test, engine, files, args) {
    const { cwd } = await packOnly(files, args);
    install(engine, cwd);
    const page = await newPage(test);
    await page.goto(await preview(test, cwd));
    assert.equal(
      await page.getAttribute('html', 'data-engine'),
      packageOf(engine),
    );
    return page;
  }
  const shows = (page, selector, hasText) =>
    page.locator(selector, { hasText }).waitFor();

  for (const [engine, flags = ''] of [
    ...[...ENGINES, 'maplibre-gl-v5', 'maplibre-gl-v3'].map((name) => [name]),
    ...ENGINES.map((name) => [name, ' --layout columns --pmtiles']),
  ]) {
    it(`follows the picker and the pointer, and shows markup as text, on ${engine}${flags}`, async (test) => {
      const files = {
        's.json': SALES['s.json'],
        't.csv': SALES['t.csv'].replace('Bo', '<i>Bo</i>'),
        'l.json': { item: { apples: '<i>Apples</i>' } },
      };
      const page = await open(
        test,
        engine,
        files,
        `${SALES_ARGS} --keep owner --labels l.json --maxzoom 4${flags}`,
      );
      await shows(page, '.count', '3 of 3 in view');
      await shows(page, '.summary div', 'Sum2');
      await page.getByLabel('item').selectOption({ label: '<i>Apples</i>' });
      await shows(page, '.summary div', 'Sum0');
      await shows(page, '.legend li', 'No data2');
      await page.hover('.map');
      await shows(page, '.tooltip', '<i>Bo</i>');
      assert.equal(await page.textContent('.tooltip strong'), '0');
    });
  }

  for (const layout of ['packed', 'columns']) {
    it(`offers the plain properties of a folder with no cube, in the ${layout} layout`, async (test) => {
      const files = {
        'p.csv': 'key,x,y,kind,size\na,1,1,shop,5\nb,2,2,shop,6',
      };
      const page = await open(
        test,
        ENGINES[0],
        files,
        `p.csv --lon x --lat y --maxzoom 4 --layout ${layout}`,
      );
      await shows(page, '.summary div', 'Sum11');
      await page.getByLabel('property').selectOption('kind');
      await shows(page, '.legend li', 'shop2');
    });
  }
});
