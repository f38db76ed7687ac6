import assert from 'node:assert/strict';
import { test } from 'node:test';
import {
  circleAround,
  radiusOf,
  radiusTo,
} from '../../addon/components/widgets/parts/circle.ts';

/** By the chord between two points of a sphere, which shares no formula with the circle. */
function metresBetween(...places) {
  const [a, b] = places.map((place) => {
    const [lng, lat] = place.map((degrees) => (degrees * Math.PI) / 180);
    const { cos, sin } = Math;
    return [cos(lat) * cos(lng), cos(lat) * sin(lng), sin(lat)];
  });
  const chord = Math.hypot(...a.map((value, i) => value - b[i]));
  return 2 * 6_371_008.8 * Math.asin(chord / 2);
}

const saved = (ring) => ({
  type: 'Polygon',
  coordinates: [
    [...ring, ring[0]].map((place) => place.map((n) => Number(n.toFixed(5)))),
  ],
});

test('a circle has one radius on the ground, which its saved ring still tells', () => {
  for (const centre of [
    [0, 0],
    [-87.6, 41.9],
    [179.5, -60],
  ])
    for (const radius of [35, 999, 12_300, 1_500_000]) {
      const ring = circleAround(centre, radius);
      for (const place of ring)
        assert.ok(Math.abs(metresBetween(centre, place) - radius) < 0.01);
      assert.equal(radiusOf(saved(ring)), radius);
    }
});

test('a radius has three digits, and stops short of the pole', () => {
  assert.equal(radiusTo([0, 0], [1, 0]), 111_000);
  assert.equal(radiusTo([0, 80], [0, 40]), 1_000_000);
});

test('another shape has no radius', () => {
  const ring = circleAround([0, 50], 100_000);
  assert.equal(radiusOf(saved(ring.map(([x, y]) => [x * 1.1, y]))), undefined);
  assert.equal(radiusOf(saved(ring.slice(0, 4))), undefined);
});
