// Writes the tile sets with `pack`, and describes each as the page's `open` takes it.
import { execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import * as fs from 'node:fs';
import { join } from 'node:path';
import { ZOOM } from '../data-view/scene.mjs';
import { bundle, root } from '../lib/browser.mjs';
import { randomLcg } from '../lib/random.mjs';
import { ATLAS, wideTable } from '../pack/data.mjs';
import { cellsOf, dictOf, range, valueAt } from './cube.mjs';

const CACHE = `${root}tmp/bench-values`;
const BIN = `${root}bin/vector-data-view.mjs`;

/** Tile sets are kept from run to run, until something that makes them changes. */
export const FOLDER = join(
  CACHE,
  [
    `${root}bundles/cli.mjs`,
    ...['tile-sets', 'cube', 'gather'].map(
      (name) => `${root}bench/values/${name}.mjs`,
    ),
  ]
    .reduce(
      (hash, file) => hash.update(fs.readFileSync(file)),
      createHash('sha256'),
    )
    .digest('hex')
    .slice(0, 16),
);

/** Packs `name` unless it is there. `prepare(scratch)` writes the inputs, and says how to run `pack` on them. */
async function packOnce(name, layout, prepare) {
  const out = join(FOLDER, name);
  if (fs.existsSync(join(out, 'tiles.json'))) return;
  if (!fs.existsSync(FOLDER))
    fs.rmSync(CACHE, { recursive: true, force: true });
  const scratch = join(FOLDER, 'scratch');
  fs.mkdirSync(scratch, { recursive: true });
  const { script = BIN, args, env } = await prepare(scratch);
  execFileSync(
    process.execPath,
    [
      script,
      'pack',
      ...args,
      '--id=id',
      `--minzoom=${ZOOM}`,
      `--layout=${layout}`,
      `--out=${out}`,
    ],
    { env: { ...process.env, ...env }, stdio: 'pipe' },
  );
  fs.rmSync(scratch, { recursive: true });
}

/** The US counties with 187 KPIs, from `CENSUS_CSV` or a made-up table of its shape. */
export async function counties(layout) {
  const table = process.env.CENSUS_CSV;
  const name = `${table ? 'census' : 'counties'}-${layout}`;
  await packOnce(name, layout, (scratch) => ({
    args: [
      ATLAS,
      table ?? wideTable(join(scratch, 'table.csv')),
      '--object=counties',
      '--table-id=STATE+COUNTY',
      '--columns=^(?<kpi>[A-Z]+)_?(?<year>\\d{4})$',
      `--maxzoom=${ZOOM + 1}`,
    ],
  }));
  const coordinates = { kpi: table ? 'BIRTHS' : 'A', year: '2019' };
  return { name, type: 'fill', center: [-96, 38], coordinates };
}

/** Writes a table of points that are all in view, with these cells of the cube. */
function pointArgs(scratch, size, cells) {
  const random = randomLcg(size.features);
  const within = (degrees) => ((random() * 2 - 1) * degrees).toFixed(4);
  const dict = dictOf(size);
  const names = cells.map(([day, kpi]) => `${dict.day[day]}_${dict.kpi[kpi]}`);
  const rows = range(size.features).map((row) =>
    [
      row + 1,
      within(34),
      within(23),
      ...cells.map((cell) => valueAt(row, ...cell)),
    ].join(),
  );
  const file = join(scratch, 'points.csv');
  fs.writeFileSync(file, [['id', 'lon', 'lat', ...names], ...rows].join('\n'));
  return [file, '--lon=lon', '--lat=lat', `--maxzoom=${ZOOM}`];
}

async function pointSet(size, layout, prepare) {
  const name = `${size.features}x${size.days}x${size.kpis}-${layout}`;
  await packOnce(name, layout, prepare);
  const coordinates = { day: dictOf(size).day[0], kpi: 'k0' };
  return { name, type: 'circle', center: [0, 0], coordinates };
}

export const points = (size, layout) =>
  pointSet(size, layout, (scratch) => ({
    args: [
      ...pointArgs(scratch, size, cellsOf(size)),
      '--columns=^(?<day>.+)_(?<kpi>.+)$',
    ],
  }));

/** As `points` in the columns layout, but the cube goes straight to pack's writers. */
export const manyPoints = (size) =>
  pointSet(size, 'columns', async (scratch) => {
    const script = join(scratch, 'cli.mjs');
    const standIn = {
      name: 'gather',
      setup: (build) =>
        build.onResolve({ filter: /^\.\/gather$/ }, () => ({
          path: `${root}bench/values/gather.mjs`,
        })),
    };
    fs.writeFileSync(
      script,
      await bundle('cli/main.ts', {
        platform: 'node',
        format: 'esm',
        packages: 'external',
        plugins: [standIn],
      }),
    );
    return {
      script,
      args: pointArgs(scratch, size, []),
      env: { CUBE_SIZE: JSON.stringify(size) },
    };
  });
