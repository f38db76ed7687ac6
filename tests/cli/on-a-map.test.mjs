import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { ENGINES, host, newPage } from './browser.mjs';
import { collection, feature, packed, ring } from './helpers.mjs';
import { openPreview, shows } from './preview-page.mjs';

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

/** Runs in the page, whose map shows only the west. */
async function totalsByRegion(engine) {
  const { tileSource, VectorDataView } = await import('/bundles/core.mjs');
  const { Map } =
    window.mapboxgl ??
    (await import(`/node_modules/${engine}/dist/${engine}.mjs`));
  const container = document.body.appendChild(document.createElement('div'));
  container.style = 'width: 100px; height: 100px';
  const style = { version: 8, sources: {}, layers: [] };
  const map = new Map({ container, style, center: [-100, 40], zoom: 2 });
  await new Promise((loaded) => map.on('load', loaded));
  map.addSource('s', await tileSource('maps/tiles.json'));
  map.addLayer({
    id: 'l',
    type: 'circle',
    source: 's',
    'source-layer': 'features',
  });

  const view = new VectorDataView({ map, layer: 'l' });
  const groups = await view.getHistogram({
    property: 'n',
    groupBy: 'region',
    scope: 'all',
  });
  return {
    groups,
    inTiles: map.querySourceFeatures('s', { sourceLayer: 'features' })[0]
      .properties,
    codes: view.diagnostics.map(({ code }) => code),
  };
}

describe('a column of --in-tiles', { timeout: 180_000 }, () => {
  for (const engine of ENGINES) {
    it(`groups all rows, and the map can read it too, on ${engine}`, async (test) => {
      const { out } = await packed(
        {
          'p.csv':
            'key,x,y,region,n\na,-100,40,north,1\nb,100,40,north,20\nc,100,-40,south,300',
        },
        'p.csv --lon x --lat y --maxzoom 2 --layout columns --in-tiles region',
      );
      const page = await newPage(test);
      await page.goto(await host(test, out));
      if (engine === 'mapbox-gl') {
        await page.addScriptTag({
          url: '/node_modules/mapbox-gl/dist/mapbox-gl.js',
        });
      }
      const { groups, ...rest } = await page.evaluate(totalsByRegion, engine);
      assert.deepEqual(
        groups.map(({ category, sum }) => [category, sum]).sort(),
        [
          ['north', 21],
          ['south', 300],
        ],
      );
      assert.deepEqual(rest, {
        inTiles: { key: 'a', region: 'north' },
        codes: [],
      });
    });
  }
});

describe('the preview page', () => {
  for (const layout of ['packed', 'columns']) {
    it(`offers the plain properties of a folder with no cube, in the ${layout} layout`, async (test) => {
      const files = {
        'p.csv': 'key,x,y,kind,size\na,1,1,shop,5\nb,2,2,shop,6',
      };
      const page = await openPreview(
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
