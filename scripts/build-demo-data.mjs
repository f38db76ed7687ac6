// Builds the demo's tiles from development dependencies, with the real command line.
import { createHash } from 'node:crypto';
import * as fs from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { root } from './demo-data/files.mjs';

const OUT = join(root, 'tests/dummy/public/tiles');
const STAMP = join(OUT, '.built-from');
const RESULTS = [
  'flights/tiles.json',
  'delays/tiles.json',
  'habitat/tiles.json',
  'states.json',
  'counties.json',
  'sample.csv',
  'expected.json',
];

/** @returns {string} A digest of all that the result depends on. */
function fingerprint() {
  const recipes = fs
    .readdirSync(join(root, 'scripts/demo-data'))
    .map((name) => `scripts/demo-data/${name}`);
  const hash = createHash('sha256');
  for (const file of [
    'scripts/build-demo-data.mjs',
    'bundles/pack.mjs',
    'node_modules/vega-datasets/package.json',
    'node_modules/us-atlas/package.json',
    ...recipes,
  ]) {
    hash.update(fs.readFileSync(join(root, file)));
  }
  return hash.digest('hex');
}

/** @param {string} scratch A folder for the tables that pack reads. */
async function build(scratch) {
  const { packFlights, readFlights } = await import('./demo-data/flights.mjs');
  const { packHabitat, placesJson, sampleCsv } =
    await import('./demo-data/counties.mjs');
  const { expectedTotals } = await import('./demo-data/expected.mjs');
  const flights = await readFlights();
  packFlights(flights, scratch, OUT);
  packHabitat(scratch, join(OUT, 'habitat'));
  fs.writeFileSync(join(OUT, 'states.json'), placesJson('states'));
  fs.writeFileSync(join(OUT, 'counties.json'), placesJson('counties'));
  fs.writeFileSync(join(OUT, 'sample.csv'), sampleCsv());
  fs.writeFileSync(
    join(OUT, 'expected.json'),
    JSON.stringify(expectedTotals(flights), null, 2),
  );
}

if (!fs.existsSync(join(root, 'bundles/cli.mjs'))) {
  console.error('The command line is not built. Run `npm run build:workers`.');
  process.exit(1);
}

const current = fingerprint();
const isUpToDate =
  [STAMP, ...RESULTS.map((name) => join(OUT, name))].every(fs.existsSync) &&
  fs.readFileSync(STAMP, 'utf8') === current;

if (isUpToDate) {
  console.log('The demo data is up to date.');
} else {
  console.log('Building the demo data from 3 million flights…');
  const scratch = fs.mkdtempSync(join(tmpdir(), 'demo-data-'));
  try {
    await build(scratch);
    fs.writeFileSync(STAMP, current);
  } finally {
    fs.rmSync(scratch, { recursive: true });
  }
}
