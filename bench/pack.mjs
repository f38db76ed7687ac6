// pack against the libraries alone, and how its time and memory grow with the table.
// CENSUS_CSV may name the Census Bureau's co-est2020-alldata.csv; otherwise a
// seeded table of that shape stands in.
import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import * as fs from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { alternate, median } from './lib/sampling.mjs';
import {
  ATLAS,
  counties,
  featuresIn,
  longTable,
  wideTable,
} from './pack/data.mjs';

const here = (path) => fileURLToPath(new URL(path, import.meta.url));
const BIN = here('../bin/vector-data-view.mjs');

/** Runs a script that writes `out` in a process of its own, and gives its time and peak memory. */
function measure(out, script, ...args) {
  fs.rmSync(out, { recursive: true, force: true });
  const start = performance.now();
  const { status, stderr } = spawnSync(
    process.execPath,
    [
      '--import',
      new URL('pack/peak-memory.mjs', import.meta.url).href,
      script,
      ...args,
    ],
    { encoding: 'utf8' },
  );
  const ms = performance.now() - start;
  assert.equal(status, 0, stderr);
  // `pack` has two processes, and each reports its own.
  const peaks = [...stderr.matchAll(/peak (\d+)/g)].map(([, kB]) => kB / 1000);
  return { ms, megabytes: peaks.reduce((sum, peak) => sum + peak) };
}

const pack = (out, table, ...args) =>
  measure(
    out,
    BIN,
    'pack',
    ATLAS,
    table,
    '--object',
    'counties',
    '--id',
    'id',
    '--out',
    out,
    ...args,
  );

async function againstLibraries(scratch, quick) {
  const [ours, theirs, features] = ['ours', 'theirs', 'features.json'].map(
    (name) => join(scratch, name),
  );
  const table = process.env.CENSUS_CSV ?? wideTable(join(scratch, 'wide.csv'));
  const packCensus = () =>
    pack(
      ours,
      table,
      '--table-id',
      'STATE+COUNTY',
      '--maxzoom',
      '8',
      '--columns',
      '^(?<kpi>[A-Z]+)_?(?<year>\\d{4})$',
    ).ms;

  // The libraries are handed the features ready joined and packed.
  packCensus();
  const packed = featuresIn(join(ours, '0/0/0.pbf'));
  assert.equal(packed.size, counties.length);
  fs.writeFileSync(
    features,
    JSON.stringify({
      type: 'FeatureCollection',
      features: counties.map(({ id, geometry }, i) => ({
        type: 'Feature',
        id: i + 1,
        geometry,
        properties: packed.get(id),
      })),
    }),
  );
  const samples = await alternate(
    {
      ours: packCensus,
      theirs: () =>
        measure(theirs, here('pack/libraries.mjs'), features, theirs, '8').ms,
    },
    { rounds: quick ? 1 : 5, warmUp: 0 },
  );
  const [ourTile, theirTile] = [ours, theirs].map((out) =>
    featuresIn(join(out, '8/65/95.pbf')),
  );
  assert.deepEqual(ourTile, theirTile);
  return {
    work: `pack: ${process.env.CENSUS_CSV ? 'the Census' : 'a Census-shaped'} table of counties, zooms 0 to 8`,
    peer: 'geojson-vt and vt-pbf alone',
    ...samples,
    unit: 'ms',
    target: 0.5,
  };
}

async function growth(scratch, quick) {
  const periods = quick ? 10 : 30;
  const run = (name, shape, layout = 'packed') => {
    const table = longTable(join(scratch, name), shape);
    return () =>
      pack(
        join(scratch, 'out'),
        table,
        '--levels',
        'period',
        '--values',
        'a,b',
        '--maxzoom',
        '0',
        '--layout',
        layout,
      );
  };
  const { small, large, repeated, columns } = await alternate(
    {
      small: run('small.csv', { periods }),
      large: run('large.csv', { periods: periods * 10 }),
      columns: run('large.csv', { periods: periods * 10 }, 'columns'),
      repeated: run('repeated.csv', { periods, copies: 20 }),
    },
    { rounds: quick ? 1 : 3, warmUp: 0 },
  );
  const ratio = (a, b, key) =>
    median(a.map((one) => one[key])) / median(b.map((one) => one[key]));
  const rows = (periods * counties.length).toLocaleString('en-US');
  return [
    {
      work: `pack: time for 10 times ${rows} rows`,
      value: ratio(large, small, 'ms'),
      unit: '×',
      atMost: 12,
    },
    {
      work: 'pack: time for --layout columns, against the packed layout',
      value: ratio(columns, large, 'ms'),
      unit: '×',
    },
    {
      work: 'pack: peak memory for 20 times the file and the same cube',
      value: ratio(repeated, small, 'megabytes'),
      unit: '×',
      atMost: 1.5,
    },
  ];
}

export default async function ({ quick }) {
  const scratch = fs.mkdtempSync(join(tmpdir(), 'bench-pack-'));
  try {
    return [
      await againstLibraries(scratch, quick),
      ...(await growth(scratch, quick)),
    ];
  } finally {
    fs.rmSync(scratch, { recursive: true });
  }
}
