import assert from 'node:assert/strict';
import { test } from 'node:test';
import fc from 'fast-check';
import { encode, pipelineOver, EXTENT, SEEDED } from './harness.mjs';

// The oracle clips each shape to the viewport, which the pipeline never does.
const cross = ([ax, ay], [bx, by], [x, y]) =>
  (bx - ax) * (y - ay) - (by - ay) * (x - ax);

function clipToConvex(shape, window) {
  return window.reduce((kept, from, i) => {
    const depth = (point) =>
      cross(from, window[(i + 1) % window.length], point);
    return kept.flatMap((a, j) => {
      const b = kept[(j + 1) % kept.length];
      const share = depth(a) / (depth(a) - depth(b));
      const crossing =
        depth(a) >= 0 === depth(b) >= 0
          ? []
          : [[a[0] + (b[0] - a[0]) * share, a[1] + (b[1] - a[1]) * share]];
      return [...(depth(a) >= 0 ? [a] : []), ...crossing];
    });
  }, shape);
}

const areaOf = (ring) =>
  Math.abs(
    ring.reduce(
      (sum, point, i) =>
        sum + cross(ring[0], point, ring[(i + 1) % ring.length]),
      0,
    ),
  ) / 2;

function touches({ type, paths }, viewport) {
  if (type === 1)
    return paths.some(([point]) => clipToConvex([point], viewport).length > 0);
  if (type === 2)
    return paths.some((line) =>
      line
        .slice(1)
        .some((to, i) => clipToConvex([line[i], to], viewport).length > 0),
    );
  const [outer, hole = []] = paths.map((ring) => clipToConvex(ring, viewport));
  return areaOf(outer) - areaOf(hole) > 1e-6;
}

const corner = fc.tuple(
  fc.integer({ min: 0, max: EXTENT }),
  fc.integer({ min: 0, max: EXTENT }),
);
const square = ([x, y], reach) => [
  [x - reach, y - reach],
  [x + reach, y - reach],
  [x + reach, y + reach],
  [x - reach, y + reach],
];
const shape = fc.oneof(
  fc
    .array(corner, { minLength: 1, maxLength: 3 })
    .map((list) => ({ type: 1, paths: list.map((point) => [point]) })),
  fc
    .array(fc.array(corner, { minLength: 2, maxLength: 4 }), {
      minLength: 1,
      maxLength: 2,
    })
    .map((paths) => ({ type: 2, paths })),
  fc
    .tuple(corner, corner, corner)
    .filter((ring) => areaOf(ring) > 1000)
    .map((ring) => ({ type: 3, paths: [ring] })),
  fc.integer({ min: 100, max: 1900 }).map((reach) => ({
    type: 3,
    paths: [square([2048, 2048], 2000), square([2048, 2048], reach).reverse()],
  })),
);

/** A turned trapezium, as a tilted camera sees. Its odd offsets keep it from merely grazing a shape. */
const viewport = fc
  .tuple(
    corner,
    fc.integer({ min: 20, max: 2500 }),
    fc.constantFrom(0, 0, 17, 45, 120, 301),
    fc.constantFrom(1, 1, 2.5),
  )
  .map(([[x, y], reach, degrees, spread]) => {
    const [cos, sin] = [
      Math.cos((degrees * Math.PI) / 180),
      Math.sin((degrees * Math.PI) / 180),
    ];
    const corners = [
      [-spread, -1],
      [spread, -1],
      [1, 1],
      [-1, 1],
    ];
    return corners.map(([u, v]) => [
      x + 0.37 + (u * cos - v * sin) * reach,
      y + 0.19 + (u * sin + v * cos) * reach,
    ]);
  });

test('a feature is in view exactly when its geometry touches the viewport', async () => {
  const outcomes = new Set();
  await fc.assert(
    fc.asyncProperty(
      fc.array(shape, { minLength: 1, maxLength: 12 }),
      viewport,
      fc.integer({ min: -2, max: 2 }),
      async (shapes, corners, world) => {
        const features = shapes.map(({ type, paths }, id) => ({
          id,
          type,
          tags: {},
          geometry:
            type === 1
              ? paths.flat()
              : paths.map((path) => (type === 3 ? [...path, path[0]] : path)),
        }));
        const ring = corners.map(([x, y]) => [
          world + (1 + x / EXTENT) / 4,
          (2 + y / EXTENT) / 4,
        ]);
        const seen = await pipelineOver([
          { data: encode(features), z: 2, x: 1, y: 2 },
        ]).ask('features', {}, { viewport: { ring, wraps: true } });

        const expected = shapes.map((one) => touches(one, corners));
        for (const outcome of expected) outcomes.add(outcome);
        assert.deepEqual(
          seen.map(({ id }) => id),
          [...expected.keys()].filter((id) => expected[id]),
        );
      },
    ),
    { ...SEEDED, numRuns: 1500 },
  );
  assert.equal(outcomes.size, 2);
});

test('without ids, a point counts in the child tile and not in its parent too', async () => {
  const dots = (...places) =>
    encode(places.map((place) => ({ type: 1, tags: {}, geometry: [place] })));
  const { update } = pipelineOver([
    dots([1000, 1000], [3000, 3000]),
    { data: dots([2000, 2000], [4100, 10]), z: 1, x: 0, y: 0 },
  ]);
  assert.equal((await update()).report.count, 2);
});
