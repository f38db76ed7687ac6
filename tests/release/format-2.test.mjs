// The first release with the columns layout wrote format-2/tiles, and format-2/archive with --pmtiles.
// Every later release must read them. Never pack them again.
//
//   vector-data-view pack shapes.geojson table.csv --out tiles --id code --maxzoom 1 --layout columns \
//     --levels year,item --values sold,margin --keep name,owner,open,area --in-tiles name --labels labels.json
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, it } from 'node:test';
import { parse } from 'csv-parse/sync';
import { ENGINES, host, newPage } from '../cli/browser.mjs';
import { root, run } from '../cli/helpers.mjs';

const folder = join(root, 'tests/release/format-2');
const read = (file) => readFileSync(join(folder, file), 'utf8');

const DICT = {
  year: Array.from({ length: 9 }, (_, i) => `${2019 + i}`),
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
  ({ properties }) => {
    const rows = ROWS.filter((row) => row.code === properties.code);
    const values = CELLS.map(({ year, item, kpi }) => {
      const row = rows.find((row) => row.year === year && row.item === item);
      return row?.[kpi] ? Number(row[kpi]) : null;
    });
    return { ...properties, owner: rows[0]?.owner ?? null, values };
  },
);

/** Runs in the page. */
async function readThroughView({ engine, zoom, cells }) {
  const { tileSource, VectorDataView } = await import('/bundles/core.mjs');
  const { Map, addProtocol } =
    window.mapboxgl ??
    (await import(`/node_modules/${engine}/dist/${engine}.mjs`));
  addProtocol?.('pmtiles', new window.pmtiles.Protocol().tile);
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
  const opens = await view.getValues('open');
  const areas = await view.getValues('area');
  const columns = await Promise.all(
    cells.map((cell) => view.getValues('data', cell)),
  );
  const features = codes.map((code, i) => ({
    code,
    name: names[i],
    owner: owners[i],
    open: opens[i],
    area: areas[i],
    values: columns.map((column) => column[i]),
  }));
  const label = view.labelOf('kpi', 'margin');
  return { status: view.status, dict: view.dict, label, features };
}

async function inspect(set, args = '') {
  const { status, stdout, stderr } = await run(
    folder,
    `inspect ${set} ${args}`,
  );
  assert.equal(status, 0, stderr);
  return JSON.parse(stdout);
}

describe('a tile set of format 2', { timeout: 180_000 }, () => {
  for (const [set, engine] of [
    ...ENGINES.map((engine) => ['tiles', engine]),
    ['archive', 'maplibre-gl'],
  ]) {
    it(`gives a view every value of its input, at both zooms, from ${set} on ${engine}`, async (test) => {
      const page = await newPage(test);
      const url = await host(test, join(folder, set));
      for (const zoom of [0, 1]) {
        await page.goto(url);
        await page.addScriptTag({
          url: '/node_modules/pmtiles/dist/pmtiles.js',
        });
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

  for (const set of ['tiles', 'archive']) {
    it(`gives inspect its dictionary, its labels and every value, from ${set}`, async () => {
      const { dict, dict_labels, features } = await inspect(set);
      assert.deepEqual([dict, dict_labels], [DICT, LABELS]);
      assert.equal(features, FEATURES.length);
      for (const feature of FEATURES) {
        const { properties, values } = await inspect(
          set,
          `--id ${feature.code}`,
        );
        const valueAt = ({ year, item, kpi }) =>
          values && values[year][item][kpi];
        assert.deepEqual(
          {
            owner: null,
            open: null,
            area: null,
            ...properties,
            values: CELLS.map(valueAt),
          },
          feature,
        );
      }
    });
  }
});
