import assert from 'node:assert/strict';
import { it } from 'node:test';
import { expectTiles } from '../../cli/pack/write-tiles.ts';

const WORLD = { shapes: [], anchors: [], bounds: [-180, -85.05, 180, 85.05] };
const expect = (options) =>
  expectTiles(WORLD, { minzoom: 0, emptyTiles: true, ...options });

it('a great many empty tiles bring a warning, and no refusal', () => {
  const { expected, warning } = expect({ maxzoom: 10 });
  assert.equal(expected, (4 ** 11 - 1) / 3);
  assert.match(warning, /1,398,101 files.* --maxzoom 8 or less/);
  assert.equal(expect({ maxzoom: 8 }).warning, undefined);
});

it('--max-tiles still stops them', () => {
  assert.throws(
    () => expect({ maxzoom: 10, maxTiles: 200_000 }),
    /limit of 200,000 tiles/,
  );
});
