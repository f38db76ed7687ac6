// Version 0.1.0 wrote format-1/tiles, and every later release must read it. Never pack it again.
//
//   vector-data-view pack shapes.geojson table.csv --out tiles --id code --maxzoom 1 \
//     --levels year,item --values sold,margin --keep name,owner --labels labels.json
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, it } from 'node:test';
import { parse } from 'csv-parse/sync';
import { ENGINES, host, newPage } from '../cli/browser.mjs';
import { root, run } from '../cli/helpers.mjs';

const folder = join(root, 'tests/release/format-1');
const read = (file) => readFileSync(join(folder, file), 'utf8');

const DICT = {
  year: ['2019', '2020'],
  item: ['pears', 'açaí'],
  kpi: ['sold', 'margin'],
};
const CELLS = DICT.year.flatMap((year) =>
  DICT.item.flatMap((item) => DICT.kpi.map((kpi) => ({ year, item, kpi }))),
);
const LABELS = JSON.parse(read('labels.json'));
const ROWS = parse(read('table.csv'), { columns: true });

/** What the input files say of each feature, with one value for each of `CELLS`. */
const FEATURES = JSON.parse(read('shapes.geojson')).features.map(
  ({ properties: { code, name } }) => {
    const rows = ROWS.filter((row) => row.code === code);
    const values = CELLS.map(({ year, item, kpi }) => {
      const row = rows.find((row) => row.year === year && row.item === item);
      return row?.[kpi] ? Number(row[kpi]) : null;
    });
    return { code, name, owner: rows[0]?.owner ?? null, values };
  },
);

/** Runs in the page. */
async function readThroughView({ engine, zoom, cells }) {
  const { tileSource, VectorDataView } = await import('/bundles/core.mjs');
  const { Map } =
    window.mapboxgl ??
    (await import(`/node_modules/${engine}/dist/${engine}.mjs`));
  const container = document.body.appendChild(document.createElement('div'));
  container.style = 'width: 400px; height: 400px';
  const style = { version: 8, sources: {}, layers: [] };
  const map = new Map({ container, style, zoom });
  await new Promise((loaded) => map.on('load', loaded));
  map.addSource('s', await tileSource('maps/tiles.json'));
  map.addLayer({
    id: 'shapes',
    type: 'fill',
    source: 's',
    'source-layer': 'features',
  });

  const view = new VectorDataView({ map, layer: 'shapes' });
  const codes = await view.getValues('code');
  const names = await view.getValues('name');
  const owners = await view.getValues('owner');
  const columns = await Promise.all(
    cells.map((cell) => view.getValues('data', cell)),
  );
  const features = codes.map((code, i) => ({
    code,
    name: names[i],
    owner: owners[i],
    values: columns.map((column) => column[i]),
  }));
  const label = view.labelOf('kpi', 'margin');
  return { status: view.status, dict: view.dict, label, features };
}

async function inspect(args = '') {
  const { status, stdout, stderr } = await run(folder, `inspect tiles ${args}`);
  assert.equal(status, 0, stderr);
  return JSON.parse(stdout);
}

describe('a tile set of format 1', { timeout: 180_000 }, () => {
  for (const engine of ENGINES) {
    it(`gives a view every value of its input, at both zooms, on ${engine}`, async (test) => {
      const page = await newPage(test);
      const url = await host(test, join(folder, 'tiles'));
      for (const zoom of [0, 1]) {
        await page.goto(url);
        if (engine === 'mapbox-gl') {
          await page.addScriptTag({
            url: '/node_modules/mapbox-gl/dist/mapbox-gl.js',
          });
        }
        const given = { engine, zoom, cells: CELLS };
        const found = await page.evaluate(readThroughView, given);
        found.features.sort((a, b) => a.code.localeCompare(b.code, 'en'));
        assert.deepEqual(found, {
          status: 'ready',
          dict: DICT,
          label: LABELS.kpi.margin,
          features: FEATURES,
        });
      }
    });
  }

  it('gives inspect its dictionary, its labels and every value', async () => {
    const { dict, dict_labels, features } = await inspect();
    assert.deepEqual([dict, dict_labels], [DICT, LABELS]);
    assert.equal(features, FEATURES.length);
    for (const feature of FEATURES) {
      const { properties, values } = await inspect(`--id ${feature.code}`);
      const valueAt = ({ year, item, kpi }) =>
        values && values[year][item][kpi];
      assert.deepEqual(
        { owner: null, ...properties, values: CELLS.map(valueAt) },
        feature,
      );
    }
  });
});
