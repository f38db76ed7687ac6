import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { test } from 'node:test';
import { feature } from 'topojson-client';
import { addGeometry, noParts } from '../../cli/shapes/geometry.ts';
import { topZoomFor } from '../../cli/tiles/top-zoom.ts';
import { ring } from './helpers.mjs';

const shape = (parts) => ({ ...noParts(), ...parts });
const pointsAt = (positions) => positions.map((at) => shape({ points: [at] }));
const times = (count, make) => Array.from({ length: count }, (_, i) => make(i));
/** The step of a tile's grid on the equator, in degrees. */
const stepAt = (z) => 360 / 2 ** z / 4096;

test('a line gets the first zoom at which its edges are two pixels long', () => {
  for (const edge of [0.3, 0.02, 0.001, 0.0001]) {
    const line = times(500, (i) => [i * edge, 0]);
    const z = topZoomFor([shape({ lines: [line] })]);
    assert.ok(edge >= 16 * stepAt(z) && edge < 16 * stepAt(z - 1), `${edge}`);
  }
});

test('plain squares keep their size to a hundredth, and a sliver asks for no more', () => {
  const squares = times(50, (i) => shape({ polygons: [[ring(i, 0, 0.5)]] }));
  const z = topZoomFor(squares);
  assert.ok(stepAt(z) < 0.005 && stepAt(z - 2) > 0.005);
  const sliver = shape({ polygons: [[ring(0, 0, 1e-7)]] });
  assert.equal(topZoomFor([...squares, sliver]), z);
});

test('the counties of us-atlas keep the grid that they were rounded to', () => {
  const path = createRequire(import.meta.url).resolve(
    'us-atlas/counties-10m.json',
  );
  const topology = JSON.parse(readFileSync(path));
  const counties = feature(topology, 'counties').features.map((county) => {
    const parts = noParts();
    addGeometry(parts, county.geometry, county.id);
    return parts;
  });
  const z = topZoomFor(counties);
  assert.ok(stepAt(z) < topology.transform.scale[0]);
  assert.ok(z <= 7);
});

test('points keep their decimals, down to a street', () => {
  const zoomOf = (...positions) => topZoomFor(pointsAt(positions));
  assert.equal(zoomOf([2.35222, 48.85661], [139.69171, 35.6895]), 10);
  assert.equal(zoomOf([2.35, 48.86], [139.69, 35.69]), 5);
  assert.equal(zoomOf([2, 49], [140, 36]), 0);
});

test('crowded points get a zoom that parts them, unless they are at one spot', () => {
  const trees = times(100, (i) => [i * 0.0001, 0]);
  assert.equal(topZoomFor(pointsAt(trees)), 13);
  assert.equal(topZoomFor(pointsAt(times(100, () => [1.23456, 0]))), 10);
});

test('the zoom stays between 0 and 14', () => {
  assert.equal(topZoomFor([]), 0);
  assert.equal(topZoomFor([shape({ polygons: [[ring(0, 0, 80)]] })]), 0);
  assert.equal(topZoomFor([shape({ polygons: [[ring(0, 0, 1e-6)]] })]), 14);
});
