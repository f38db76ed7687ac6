import assert from 'node:assert/strict';
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { collection, feature, folderWith, run } from './helpers.mjs';

const RATE = { rate: { formula: '1000 * births / people', unit: '‰' } };

async function packWith(measures, flags = '') {
  const folder = folderWith({
    's.json': collection(feature({ key: 'a', area: 4 }, 'Point', [1, 1])),
    't.csv': 'key,year,births,people\na,2019,3,200',
    'm.json': measures,
  });
  const result = await run(
    folder,
    `pack s.json t.csv --out out --id key --levels year --values births,people --keep area --maxzoom 0 --measures m.json ${flags}`,
  );
  return { ...result, folder, manifest: join(folder, 'out/tiles.json') };
}

for (const layout of ['packed', 'columns'])
  test(`--measures are stored in the ${layout} layout, and inspect lists them`, async () => {
    const measures = { ...RATE, density: { formula: 'people / area' } };
    const { folder, manifest } = await packWith(measures, `--layout ${layout}`);
    const stored = JSON.parse(readFileSync(manifest));
    assert.deepEqual(
      [stored.measures, stored.dict.kpi],
      [measures, ['births', 'people']],
    );
    const { stdout } = await run(folder, 'inspect out');
    assert.deepEqual(JSON.parse(stdout).measures, measures);
  });

for (const [fault, measures, message] of [
  [
    'an unknown name',
    { rate: { formula: 'births / persons' } },
    /m\.json: .*character 10:[^]*Use one of: births, people/,
  ],
  ['a broken formula', { rate: { formula: 'births /' } }, /found the end/],
  ['a misspelt key', { births: { wieght: 'people' } }, /"wieght".*"weight"/],
  ['a list', [RATE], /must be an object/],
  ['broken JSON', '{rate:', /Measures look like/],
])
  test(`--measures with ${fault} writes nothing`, async () => {
    const { status, stderr, manifest } = await packWith(measures);
    assert.match(stderr, message);
    assert.deepEqual([status > 0, existsSync(manifest)], [true, false]);
  });
