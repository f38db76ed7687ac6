import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { fsum } from 'd3-array';
import { host, newPage } from './browser.mjs';
import { collection, feature, packOnly } from './helpers.mjs';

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
