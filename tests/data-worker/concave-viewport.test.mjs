import assert from 'node:assert/strict';
import { test } from 'node:test';
import { encode, pipelineOver, EXTENT } from './harness.mjs';

const pairs = (flat) =>
  flat.flatMap((x, i) => (i % 2 ? [] : [[x, flat[i + 1]]]));
const dot = (x, y) => ({ type: 1, geometry: [[x, y]] });
const line = (...flat) => ({ type: 2, geometry: [pairs(flat)] });
const box = (left, top, right, bottom) => ({
  type: 3,
  geometry: [
    pairs([left, top, right, top, right, bottom, left, bottom, left, top]),
  ],
});

/** The names of the shapes that touch the viewport, which is given in the tile's units. */
async function seenThrough(outline, shapes, others = []) {
  const features = Object.values(shapes).map((shape, id) => ({
    ...shape,
    id,
    tags: {},
  }));
  const [ring, ...otherRings] = [outline, ...others].map((flat) =>
    pairs(flat).map(([x, y]) => [(1 + x / EXTENT) / 4, (2 + y / EXTENT) / 4]),
  );
  const seen = await pipelineOver([
    { data: encode(features), z: 2, x: 1, y: 2 },
  ]).ask('features', {}, { viewport: { ring, otherRings, wraps: true } });
  return seen.map(({ id }) => Object.keys(shapes)[id]);
}

test('where a viewport reaches into a tile twice, the gap between is not in view', async () => {
  // Two arms come down from above the tile.
  const outline = [
    500, -900, 3500, -900, 3500, 1000, 3000, 1000, 3000, -500, 1000, -500, 1000,
    1000, 500, 1000,
  ];
  const seen = await seenThrough(outline, {
    'dot in the gap': dot(2000, 0),
    'line in the gap': line(2000, -50, 2000, 500),
    'box in the gap': box(1500, -50, 2500, 500),
    'dot on an arm': dot(700, 0),
    'line into an arm': line(700, -50, 700, 500),
    'box round one arm': box(400, -50, 1100, 1100),
    'box round the other': box(2900, -50, 3600, 1100),
  });
  assert.deepEqual(seen, [
    'dot on an arm',
    'line into an arm',
    'box round one arm',
    'box round the other',
  ]);
});

test('a viewport that bends round a tile sees nothing of it', async () => {
  const outline = [
    -900, -900, 3000, -900, 3000, -500, -500, -500, -500, 4500, 3000, 4500,
    3000, 4900, -900, 4900,
  ];
  assert.deepEqual(
    await seenThrough(outline, {
      corner: dot(0, 0),
      all: box(-50, -50, 4150, 4150),
    }),
    [],
  );
});

test('a viewport may have holes, and islands in them', async () => {
  const square = (from, to) => [from, from, to, from, to, to, from, to];
  const seen = await seenThrough(
    square(-900, 5000),
    {
      'in the main part': dot(500, 500),
      'in the hole': box(1100, 1100, 1500, 1500),
      'on the island': dot(2050, 2050),
      'round the island': box(1900, 1900, 2200, 2200),
    },
    [square(1000, 3000), square(2000, 2100)],
  );
  assert.deepEqual(seen, [
    'in the main part',
    'on the island',
    'round the island',
  ]);
});
