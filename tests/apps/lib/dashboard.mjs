import { writeFiles } from './files.mjs';
import { readPage } from './browser.mjs';

const shops = Array.from({ length: 40 }, (_, i) => ({
  id: `s${i}`,
  lon: i - 20,
  lat: ((i * 7) % 30) - 15,
  sold: { 2019: i, 2020: i * i },
}));

/** What every app's page must show. */
export const EXPECTED = {
  read: [{ id: 'コード', n: 1.5 }],
  readInWorker: [{ id: 'コード', n: 1.5 }],
  refused: true,
  echo: { hello: [1, 2] },
  script: 6,
  typed: 3,
  pool: [3, 7],
  inline: 42,
  total: `40 shops sold ${shops.reduce((sum, { sold }) => sum + sold[2020], 0)}`,
};

export const readDashboard = (url) => readPage(url, { total: '#total' });

/** Generates a worker, writes two more, and packs the tiles with the installed command. */
export async function addWorkersAndTiles(app) {
  const sales = shops.flatMap(({ id, sold }) =>
    Object.entries(sold).map((entry) => [id, ...entry]),
  );
  writeFiles(app.root, {
    'shops.csv': [
      'id,lon,lat',
      ...shops.map(({ id, lon, lat }) => [id, lon, lat]),
    ].join('\n'),
    'sales.csv': ['id,year,sold', ...sales].join('\n'),
    'workers/reader.js': `
import { readTable } from 'ember-vector-data-view/read';
import { expose } from 'ember-vector-data-view/worker';
expose(async (file) => (await readTable(file, { keys: ['コード'] })).table.rows);`,
    'public/assets/web-workers/double.js':
      "importScripts('runtime.js');\nself.WorkerRuntime.expose((n) => n * 2);\n",
  });
  await app.npx('ember', 'generate', 'worker', 'math', '--no-lint-fix');
  const pack =
    'pack shops.csv sales.csv --out public/tiles --id id --lon lon --lat lat --levels year --values sold --maxzoom 2';
  await app.npx('vector-data-view', ...pack.split(' '));
}
