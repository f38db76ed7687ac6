import assert from 'node:assert/strict';
import { test } from 'node:test';
import fc from 'fast-check';
import { encode, EXTENT, pipelineOver, SEEDED } from './harness.mjs';

// The oracle works on the plane of the world's one tile, in its units, and tests every pair of edges.
const edgesOf = (path, isClosed) =>
  path.map((to, i) => [path.at(i - 1), to]).slice(isClosed ? 0 : 1);
const turn = ([ax, ay], [bx, by], [x, y]) =>
  Math.sign((bx - ax) * (y - ay) - (by - ay) * (x - ax));
const cross = ([a, b], [c, d]) =>
  turn(a, b, c) !== turn(a, b, d) && turn(c, d, a) !== turn(c, d, b);
const isInside = (rings, point) =>
  rings
    .flatMap((ring) => edgesOf(ring, true))
    .filter((edge) => cross(edge, [point, [1e6 + 0.37, 1e5]])).length %
    2 ===
  1;

function touches({ type, paths }, rings) {
  const own =
    type === 1 ? [] : paths.flatMap((path) => edgesOf(path, type === 3));
  const others = rings.flatMap((ring) => edgesOf(ring, true));
  return (
    paths.some(([first]) => isInside(rings, first)) ||
    own.some((edge) => others.some((other) => cross(edge, other))) ||
    (type === 3 && rings.some(([first]) => isInside(paths, first)))
  );
}

const toDegrees = ([x, y]) => [
  (x / EXTENT) * 360 - 180,
  (Math.atan(Math.sinh(Math.PI * (1 - (2 * y) / EXTENT))) * 180) / Math.PI,
];
const closed = (ring) => [...ring, ring[0]];
const whole = (min, max) => fc.noBias(fc.integer({ min, max }));
const square = (x, y, half) => [
  [x - half, y - half],
  [x + half, y - half],
  [x + half, y + half],
  [x - half, y + half],
];

const shape = fc
  .tuple(
    whole(1, 3),
    whole(401, 3695),
    whole(401, 3695),
    fc.constantFrom(4, 30, 400),
    fc.boolean(),
  )
  .map(([type, x, y, half, hasHole]) => ({
    type,
    paths: [
      [[[x + (hasHole ? -400 : 400), y]]],
      [square(x, y, half).slice(1)],
      [
        square(x, y, half),
        ...(hasHole ? [square(x, y, half / 2).reverse()] : []),
      ],
    ][type - 1],
  }));

/** A star round a centre that may lie past the date line, perhaps with a hole. */
const polygon = fc
  .tuple(
    whole(-300, 4400),
    whole(1000, 3000),
    fc.constantFrom(40, 900),
    fc.constantFrom(3, 8, 200),
    whole(1, 999),
    fc.boolean(),
  )
  .map(([x, y, radius, length, seed, hasHole]) => {
    const ring = (scale) =>
      Array.from({ length }, (_, i) => {
        const angle = (2 * Math.PI * i) / length + seed;
        const reach = scale * radius * (0.75 + Math.sin(i * seed) / 4);
        return [
          x + 0.123 + reach * Math.cos(angle),
          y + 0.456 + reach * Math.sin(angle),
        ];
      });
    return hasHole ? [ring(1), ring(0.4)] : [ring(1)];
  });

test('intersects passes what touches an area, with holes, overlaps and the date line', () => {
  let passed = 0;
  const property = fc.asyncProperty(
    fc.array(shape, { minLength: 150, maxLength: 150 }),
    fc.array(polygon, { minLength: 1, maxLength: 3 }),
    async (shapes, polygons) => {
      const tile = encode(
        shapes.map(({ type, paths }, i) => ({
          id: i + 1,
          type,
          tags: { i },
          geometry:
            type === 1 ? paths[0] : type === 2 ? paths : paths.map(closed),
        })),
      );
      const copies = polygons.flatMap((rings) =>
        [-EXTENT, 0, EXTENT].map((shift) =>
          rings.map((ring) => ring.map(([x, y]) => [x + shift, y])),
        ),
      );
      const expected = [...shapes.keys()].filter((i) =>
        copies.some((rings) => touches(shapes[i], rings)),
      );
      const coordinates = polygons.map((rings) =>
        rings.map((ring) => closed(ring).map(toDegrees)),
      );
      const filters = {
        area: [
          { op: 'intersects', value: { type: 'MultiPolygon', coordinates } },
        ],
      };
      assert.deepEqual(
        await pipelineOver([tile]).ask(
          'values',
          { property: 'i' },
          { filters },
        ),
        expected,
      );
      passed += expected.length;
    },
  );
  return fc
    .assert(property, { ...SEEDED, numRuns: 60 })
    .then(() => assert.ok(passed > 500, `${passed} passed`));
});
