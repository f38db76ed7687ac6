// Commit 1a07dd4 wrote sets/, and every later release must read them. Never pack them again.
//
//   vector-data-view pack shapes.geojson table.csv --out sets/packed --id code --layer places \
//     --maxzoom 1 --levels year,item --values sold,margin --keep name,owner,open,area \
//     --labels labels.json --measures measures.json --attribution Invented
//
// The columns sets add `--layout columns --in-tiles name`, and the archives add `--pmtiles`.
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, it } from 'node:test';
import { parse } from 'csv-parse/sync';
import { sum } from 'd3-array';
import { host, newPage } from '../../cli/browser.mjs';
import { root, run } from '../../cli/helpers.mjs';

const folder = join(root, 'tests/release/1a07dd4');
const read = (file) => readFileSync(join(folder, file), 'utf8');

/** Each set, with the version of its format. */
const SETS = {
  packed: 1,
  'packed-archive': 1,
  columns: 2,
  'columns-archive': 2,
};
const DICT = {
  year: Array.from({ length: 9 }, (_, i) => `${2019 + i}`),
  item: ['pears', 'açaí'],
  kpi: ['sold', 'margin'],
};
const cellsOf = (kpis) =>
  DICT.year.flatMap((year) =>
    DICT.item.flatMap((item) => kpis.map((kpi) => ({ year, item, kpi }))),
  );
const STORED = cellsOf(DICT.kpi);
const CELLS = cellsOf([...DICT.kpi, 'profit']);
const LABELS = JSON.parse(read('labels.json'));
const MEASURES = JSON.parse(read('measures.json'));
const ROWS = parse(read('table.csv'), { columns: true });

/** What the input files say of a feature's cell. */
function valueOf(code, cell) {
  const row = ROWS.find(
    (row) =>
      row.code === code && row.year === cell.year && row.item === cell.item,
  );
  // Adding zero turns -0 into 0, as a formula does.
  if (cell.kpi === 'profit')
    return row?.sold && row.margin ? row.sold * row.margin + 0 : null;
  return row?.[cell.kpi] ? Number(row[cell.kpi]) : null;
}

const FEATURES = JSON.parse(read('shapes.geojson')).features.map(
  ({ properties }) => ({
    ...properties,
    owner: ROWS.find((row) => row.code === properties.code)?.owner ?? null,
  }),
);

const PROPERTIES = Object.keys(FEATURES[0]);
/** Only the tiles of a columns set hold `name`, so it cannot be listed for all rows. */
const LISTED = PROPERTIES.filter((key) => key !== 'name');

const withValues = (features, properties) =>
  features.map((feature) => ({
    ...Object.fromEntries(properties.map((key) => [key, feature[key]])),
    values: CELLS.map((cell) => valueOf(feature.code, cell)),
  }));

/** The mean of the first cell's margins, weighted by what was sold. */
function meanMargin() {
  const rows = ROWS.filter(
    ({ year, item, sold }) =>
      year === CELLS[0].year && item === CELLS[0].item && sold > 0,
  );
  return (
    sum(rows, (row) => row.sold * row.margin) / sum(rows, (row) => row.sold)
  );
}

/** Runs in the page. Reads the whole world at zoom 0, and then its middle at zoom 1. */
async function readThroughView({ set, properties, listed, cells }) {
  const { tileSource, VectorDataView } = await import('/bundles/core.mjs');
  const { Map, addProtocol } =
    await import('/node_modules/maplibre-gl/dist/maplibre-gl.mjs');
  addProtocol('pmtiles', new window.pmtiles.Protocol().tile);
  const container = document.body.appendChild(document.createElement('div'));
  container.style = 'width: 512px; height: 512px';
  const style = { version: 8, sources: {}, layers: [] };
  const map = new Map({ container, style, zoom: 0 });
  await map.once('load');
  const source = await tileSource(`maps/${set}/tiles.json`);
  map.addSource('s', source);
  map.addLayer({
    id: 'shapes',
    type: 'fill',
    source: 's',
    'source-layer': 'places',
  });
  const view = new VectorDataView({ map, layer: 'shapes' });

  async function features(keys, options) {
    const ask = (property, cell) => view.getValues(property, cell, options);
    const [plain, columns] = await Promise.all([
      Promise.all(keys.map((key) => ask(key))),
      Promise.all(cells.map((cell) => ask('data', cell))),
    ]);
    return plain[0]
      .map((_, row) => ({
        ...Object.fromEntries(keys.map((key, i) => [key, plain[i][row]])),
        values: columns.map((column) => column[row]),
      }))
      .sort((a, b) => (a.code < b.code ? -1 : 1));
  }

  const world = await features(properties);
  map.jumpTo({ zoom: 1 });
  await view.settled();
  const field = (kpi) => ({ property: 'data', filter: { ...cells[0], kpi } });
  const found = {
    world,
    middle: await features(properties),
    all: await features(listed, { scope: 'all' }),
    status: view.status,
    dict: view.dict,
    attribution: source.attribution,
    label: view.labelOf('item', 'açaí'),
    unit: view.describe(field('profit')).unit,
    weightedMean: (await view.getAggs({ ...field('margin'), scope: 'all' }))
      .avg,
  };
  view.destroy();
  map.remove();
  return found;
}

async function inspect(set, args = '') {
  const { status, stdout, stderr } = await run(
    folder,
    `inspect sets/${set} ${args}`,
  );
  assert.equal(status, 0, stderr);
  return JSON.parse(stdout);
}

describe(
  'the tile sets of 1a07dd4',
  { timeout: 180_000, concurrency: 2 },
  () => {
    it('give a view every value of their input, their labels and their measures', async (test) => {
      const page = await newPage(test);
      await page.goto(await host(test, join(folder, 'sets')));
      await page.addScriptTag({ url: '/node_modules/pmtiles/dist/pmtiles.js' });
      for (const set of Object.keys(SETS)) {
        await test.test(set, async () => {
          const given = {
            set,
            properties: PROPERTIES,
            listed: LISTED,
            cells: CELLS,
          };
          const { weightedMean, ...found } = await page.evaluate(
            readThroughView,
            given,
          );
          assert.deepEqual(found, {
            world: withValues(FEATURES, PROPERTIES),
            middle: withValues(
              FEATURES.filter(({ code }) => code !== 'D4'),
              PROPERTIES,
            ),
            all: withValues(FEATURES, LISTED),
            status: 'ready',
            dict: { ...DICT, kpi: [...DICT.kpi, 'profit'] },
            attribution: 'Invented',
            label: LABELS.item['açaí'],
            unit: MEASURES.profit.unit,
          });
          assert.equal(weightedMean.toFixed(9), meanMargin().toFixed(9));
        });
      }
    });

    for (const [set, version] of Object.entries(SETS)) {
      it(`give inspect the description of ${set}, and a feature's values`, async () => {
        const found = await inspect(set);
        assert.deepEqual(
          [
            found.version,
            found.features,
            found.dict,
            found.dict_labels,
            found.measures,
          ],
          [version, FEATURES.length, DICT, LABELS, MEASURES],
        );
        const { properties, values } = await inspect(set, '--id 007');
        assert.deepEqual(properties, FEATURES[0]);
        assert.deepEqual(
          STORED.map(({ year, item, kpi }) => values[year][item][kpi]),
          STORED.map((cell) => valueOf('007', cell)),
        );
      });
    }
  },
);
