import fc from 'fast-check';
import { test } from 'qunit';
import { publicOnly } from '../helpers/facades';
import { createView, codesOf, forEachMap, idle } from '../helpers/maps';
import { SHOP_VIEW, shopFeatures, shopSource } from '../helpers/shops';
import { box, geojsonSource, point, vectorSource } from '../helpers/tiles';

const CIRCLES = { type: 'circle', paint: { 'circle-radius': 2 } };
const blobUrlOf = (data) =>
  URL.createObjectURL(new Blob([JSON.stringify(data)]));

/** The values of `n` that the map draws, by its own picking, and those that the view counts. */
async function drawnAndCounted(map, view) {
  const counted = await view.getValues('n');
  await idle(map);
  const drawn = map
    .queryRenderedFeatures({ layers: ['layer'] })
    .map(({ properties }) => properties.n);
  return [[...new Set(drawn)], counted].map((list) =>
    list.sort((a, b) => a - b),
  );
}

const VALUES = [undefined, null, 0, 1, 2.5, 'x', 'y', '', true, false];
const KEYS = ['k0', 'k1', 'k2', 3, 4, '5'];

/** Each pair of values for `a` and `b` once, over four tiles, with ids and keys that differ. */
const FEATURES = VALUES.flatMap((a, i) =>
  VALUES.map((b, j) => {
    const n = i * VALUES.length + j;
    const key = n < KEYS.length ? KEYS[n] : `key${n}`;
    return point(
      i * 4 - 17,
      j * 4 - 17,
      JSON.parse(JSON.stringify({ n, a, b, key })),
      (n + 2) % 100,
    );
  }),
);

const name = fc.constantFrom('a', 'b');
const value = fc.constantFrom(...VALUES.slice(1));
const id = fc.constantFrom(0, 2, 3, 4, 5, 50, 'k0', 'k1', '5');
const equality = fc.constantFrom('==', '!=');
const order = fc.constantFrom('<', '<=', '>', '>=');
const get = name.map((key) => ['get', key]);

const combined = (tests, ...operators) =>
  fc.letrec((tie) => ({
    filter: fc.oneof(
      { maxDepth: 2 },
      fc.oneof(...tests),
      fc
        .tuple(fc.constantFrom(...operators), tie('filter'), tie('filter'))
        .map((parts) => (parts[0] === '!' ? parts.slice(0, 2) : parts)),
    ),
  })).filter;

const EXPRESSIONS = combined(
  [
    name.map((key) => ['has', key]),
    fc.tuple(equality, get, value),
    fc.tuple(
      order,
      get.map((read) => ['number', read, 1]),
      fc.constantFrom(0, 1, 2),
    ),
    fc.tuple(
      equality,
      get.map((read) => ['typeof', read]),
      fc.constantFrom('null', 'string'),
    ),
    fc.tuple(equality, fc.constant(['id']), id),
    fc
      .array(id, { minLength: 2, maxLength: 5 })
      .map((ids) => ['in', ['id'], ['literal', ids]]),
    get.map((read) => ['match', read, ['x', ''], true, false]),
  ],
  'all',
  'any',
  '!',
);
const OLD_SYNTAX = combined(
  [
    fc.tuple(fc.constantFrom('has', '!has'), name),
    fc.tuple(
      equality,
      name,
      value.filter((one) => one !== null),
    ),
    fc.tuple(order, name, fc.constantFrom(0, 1, 'x')),
    fc.tuple(
      fc.constantFrom('in', '!in'),
      name,
      fc.constantFrom(0, 'x'),
      fc.constantFrom(true, 2.5),
    ),
    fc.tuple(equality, fc.constant('$id'), id),
  ],
  'all',
  'any',
  'none',
);
const FILTERS = [
  ['has', 'a'],
  ['!', ['has', 'a']],
  ['in', ['id'], ['literal', ['k0', 'k1', 2, 3]]],
  ...fc.sample(EXPRESSIONS, { seed: 20_261_223, numRuns: 9 }),
  ...fc.sample(OLD_SYNTAX, { seed: 20_261_223, numRuns: 4 }),
];

const SOURCES = {
  vector: () => vectorSource(FEATURES),
  'vector, with promoted ids': () =>
    vectorSource(FEATURES, { promoteId: 'key' }),
  GeoJSON: () => geojsonSource(FEATURES),
  'GeoJSON, with promoted ids': () =>
    geojsonSource(FEATURES, { promoteId: 'key' }),
};

forEachMap(
  "Data view: the layer's filter",
  ({ show }) => {
    test.each(
      'under random filters it counts what the map draws',
      SOURCES,
      async (assert, source) => {
        const { map, view } = await show(
          { source: source(), layer: CIRCLES },
          {},
        );
        const sizes = new Set();
        for (const filter of FILTERS) {
          map.setFilter('layer', filter);
          const [drawn, counted] = await drawnAndCounted(map, view);
          assert.deepEqual(counted, drawn, JSON.stringify(filter));
          sizes.add(drawn.length);
        }
        assert.true(sizes.size > 6, 'the filters keep different features');
      },
    );
  },
  { oldEngines: true },
);

forEachMap(
  "Data view: what a layer's filter reads",
  ({ show, mapOf, viewOf }) => {
    const HAS_CLOSED = { ...CIRCLES, filter: ['has', 'closed'] };

    test('a null is not absent, even on features that nothing else tells apart', async (assert) => {
      const properties = [
        { closed: 1 },
        { closed: null },
        {},
        {},
        { closed: null },
      ];
      const shapes = {
        circle: properties.map((one, i) => point(i * 3 + 1, 5, one)),
        fill: properties.map((one, i) =>
          box([i * 3 + 1, 1, i * 3 + 3, 4], one),
        ),
      };
      for (const [type, features] of Object.entries(shapes)) {
        const { map, view } = await show(
          {
            source: geojsonSource(features),
            layer: { type, filter: HAS_CLOSED.filter },
          },
          {},
        );
        assert.strictEqual(view.count, 3, type);
        map
          .getSource('source')
          .setData(geojsonSource(features.slice(1, 4)).data);
        await view.settled();
        assert.strictEqual(view.count, 1, `${type}, with new data`);
      }
    });

    test('nulls are found in GeoJSON behind a URL', async (assert) => {
      const { data } = geojsonSource(
        [1, null, null].map((closed, n) => point(n, 5, { n, closed }, n)),
      );
      const { map, view } = await show(
        {
          source: { type: 'geojson', data: blobUrlOf(data) },
          layer: HAS_CLOSED,
        },
        {},
      );
      assert.deepEqual(await drawnAndCounted(map, view), [
        [0, 1, 2],
        [0, 1, 2],
      ]);
    });

    test('it may read the packed property, also when it is set later', async (assert) => {
      const features = shopFeatures();
      delete features[0].properties.data;
      const { map, view } = await show(
        { source: shopSource({ features }) },
        SHOP_VIEW,
      );
      map.setFilter('layer', ['has', 'data']);
      assert.deepEqual((await view.getValues('code')).sort(), [
        'b',
        'c',
        'd',
        'e',
      ]);
      map.setFilter('layer', ['in', 'null', ['string', ['get', 'data'], '']]);
      assert.deepEqual((await view.getValues('code')).sort(), ['c', 'e']);
    });

    test('a filter on ids that the map shows only as promoted is reported', async (assert) => {
      const map = await mapOf({
        source: geojsonSource(shopFeatures(), { promoteId: 'code' }),
        layer: { filter: ['==', ['id'], 1] },
      });
      const view = createView({ map: publicOnly(map) });
      await view.settled();
      assert.deepEqual(codesOf(view), ['layer-filter-ignored']);
    });

    test("Mapbox GL 3's expressions of the map are evaluated, or reported", async (assert) => {
      const map = await mapOf({ source: shopSource(), pitch: 10 });
      const south = ['==', ['get', 'region'], 'south'];
      let filter;
      Object.assign(map, {
        getFilter: () => filter,
        getWorldview: () => 'south',
      });
      const view = viewOf(map, { uniqueId: 'code' });
      const cases = [
        [['any', south, ['<', ['pitch'], 5]], 2, []],
        [['any', south, ['>', ['pitch'], 5]], 5, []],
        [['==', ['get', 'region'], ['worldview']], 2, []],
        [
          ['all', south, ['<', ['distance-from-center'], 1]],
          2,
          ['layer-filter-ignored'],
        ],
        [['all', south, ['config', 'showShops']], 2, ['layer-filter-ignored']],
      ];
      for (const [given, ...expected] of cases) {
        filter = given;
        await view.settled();
        assert.deepEqual(
          [view.count, codesOf(view)],
          expected,
          JSON.stringify(given),
        );
      }
    });
  },
);
