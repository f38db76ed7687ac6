import { test } from 'qunit';
import { codesOf, colorsAt, forEachMap } from '../helpers/maps';
import {
  BLUE,
  GREY,
  PLACES,
  RED,
  SHOP_VIEW,
  shopSource,
  WHITE,
} from '../helpers/shops';
import { box, feature, point, ring, vectorSource } from '../helpers/tiles';

const CIRCLES = { type: 'circle' };
const idsOf = async (view) =>
  (await view.getFeatures())
    .map(({ id }) => id)
    .sort((a, b) => (a < b ? -1 : 1));

function grid(xs, ys) {
  return xs
    .flatMap((x) => ys.map((y) => [x, y]))
    .map(([x, y], id) => point(x, y, {}, id));
}
const steps = (from, to, step) =>
  Array.from(
    { length: Math.floor((to - from) / step) + 1 },
    (_, i) => from + i * step,
  );

/** Compares with where the map projects each point, but for those that the tiles' rounding puts in doubt. */
async function assertSeesScreen(
  assert,
  map,
  view,
  points,
  isFacing = () => true,
) {
  const seen = new Set(await idsOf(view));
  const { clientWidth, clientHeight } = map.getContainer();
  const wrong = points.filter(({ id, geometry }) => {
    const { x, y } = map.project(geometry.coordinates);
    const facing = isFacing(geometry.coordinates);
    const margin = Math.min(x, y, clientWidth - x, clientHeight - y);
    return (
      facing !== undefined &&
      Math.abs(margin) > 1 &&
      seen.has(id) !== (facing && margin > 0)
    );
  });
  assert.deepEqual(
    wrong.map(({ geometry }) => geometry.coordinates),
    [],
  );
  assert.true(
    seen.size > 10 && seen.size < points.length,
    `${seen.size} of ${points.length} are in view`,
  );
}

forEachMap('Data view: what is in view', ({ engine, show }) => {
  test('it follows the visible ground when the map is turned, tilted and resized', async (assert) => {
    const points = grid(steps(-30, 30, 1.5), steps(-30, 30, 1.5));
    const { map, view } = await show({
      source: vectorSource(points),
      layer: CIRCLES,
      zoom: 4,
      bearing: 45,
      pitch: 60,
    });
    await assertSeesScreen(assert, map, view, points);

    const before = view.count;
    map.getContainer().style.width = '120px';
    map.resize();
    await assertSeesScreen(assert, map, view, points);
    assert.true(view.count < before);
  });

  test('a shape counts by its geometry, not its bounding box', async (assert) => {
    const features = [
      box([-60, -60, 60, 60], {}, 1),
      feature(
        'Polygon',
        [ring(-60, -60, 60, 60), ring(-30, -30, 30, 30).reverse()],
        {},
        2,
      ),
      feature(
        'Polygon',
        [
          [
            [10, 50],
            [50, 50],
            [50, 10],
            [10, 50],
          ],
        ],
        {},
        3,
      ),
      feature(
        'Polygon',
        [
          [
            [-10, 50],
            [50, 50],
            [50, -10],
            [-10, 50],
          ],
        ],
        {},
        4,
      ),
      box([-60, 5, 60, 6], {}, 5),
    ];
    const { view } = await show({ source: vectorSource(features) });
    assert.deepEqual(await idsOf(view), [1, 4, 5]);
  });

  test('features by the date line count once, from any copy of the world', async (assert) => {
    const source = vectorSource([
      point(179, 0, {}, 1),
      point(-179, 0, {}, 2),
      point(0, 0, {}, 3),
    ]);
    const { map, view } = await show({
      source,
      layer: CIRCLES,
      center: [180, 0],
    });
    assert.deepEqual(await idsOf(view), [1, 2]);
    map.jumpTo({ center: [540, 0] });
    assert.deepEqual(await idsOf(view), [1, 2]);

    map.getContainer().style.width = '1400px';
    map.resize().jumpTo({ zoom: 0 });
    assert.deepEqual(await idsOf(view), [1, 2, 3]);
  });

  const FILTERS = {
    old: {
      filter: [
        'all',
        ['in', 'region', 'north', 'south'],
        ['!=', 'staff', 0],
        ['==', '$type', 'Polygon'],
      ],
    },
    new: {
      filter: [
        'all',
        ['match', ['get', 'region'], ['north', 'south'], true, false],
        ['>', ['get', 'staff'], ['-', ['zoom'], 2]],
      ],
    },
  };
  test.each(
    "the layer's own filter is honoured and kept, in syntax",
    FILTERS,
    async (assert, layer) => {
      const { map, view } = await show(
        { source: shopSource(), layer },
        { ...SHOP_VIEW, filterMode: 'layer' },
      );
      assert.deepEqual(await idsOf(view), ['a', 'c', 'd']);

      await view
        .setFilter([{ property: 'kpi_value', op: '<', value: 400 }])
        .settled();
      assert.deepEqual(await idsOf(view), ['a', 'c']);
      assert.deepEqual(await colorsAt(map, PLACES), [
        BLUE,
        WHITE,
        RED,
        WHITE,
        WHITE,
      ]);
      assert.deepEqual(
        new Set(
          map.queryRenderedFeatures().map(({ properties }) => properties.code),
        ),
        new Set(['a', 'c']),
      );

      view.destroy();
      assert.deepEqual(map.getFilter('layer'), layer.filter);
    },
  );

  test('a filter that the app gives the layer later is honoured', async (assert) => {
    const { map, view } = await show({ source: shopSource() }, SHOP_VIEW);
    map.setFilter('layer', ['==', 'region', 'south']);
    assert.deepEqual(await idsOf(view), ['c', 'd']);
  });

  test("a filter that the app builds on the view's is honoured too", async (assert) => {
    const filter = [{ property: 'region', op: '!=', value: 'east' }];
    const { map, view } = await show(
      { source: shopSource() },
      { ...SHOP_VIEW, filter, filterMode: 'layer' },
    );
    map.setFilter('layer', [
      'all',
      map.getFilter('layer'),
      ['!=', ['get', 'code'], 'a'],
    ]);
    assert.deepEqual(await idsOf(view), ['b', 'c', 'd']);
    await view.setFilter([]).settled();
    assert.deepEqual(await colorsAt(map, [PLACES[0], PLACES[4]]), [
      WHITE,
      GREY,
    ]);
  });

  test('a layer that is hidden, or outside its zooms, says why nothing is in view', async (assert) => {
    const { map, view } = await show(
      { source: shopSource(), layer: { minzoom: 3 } },
      SHOP_VIEW,
    );
    assert.deepEqual([view.count, codesOf(view)], [0, ['outside-zoom-range']]);
    map.setLayerZoomRange('layer', 0, 24);
    await view.settled();
    assert.deepEqual([view.count, codesOf(view)], [5, []]);
    map.setLayoutProperty('layer', 'visibility', 'none');
    await view.settled();
    assert.deepEqual([view.count, codesOf(view)], [0, ['layer-hidden']]);
    map.setLayoutProperty('layer', 'visibility', 'visible');
    await view.settled();
    assert.strictEqual(view.summary.sum, 865);
  });

  // Mapbox GL 1 tilts no further than 60°, and has no globe.
  if (!['maplibre', 'maplibre-5'].includes(engine)) return;

  test('with the horizon in sight, what is behind the camera is not in view', async (assert) => {
    const points = grid(steps(-12, 12, 1), steps(-20, 12, 1));
    const { map, view } = await show({
      source: vectorSource(points),
      layer: CIRCLES,
      zoom: 5,
      maxPitch: 85,
      pitch: 85,
    });
    const nearest = map.unproject([128, 256]).lat;
    await assertSeesScreen(
      assert,
      map,
      view,
      points,
      ([, lat]) => lat > nearest - 0.2,
    );
  });

  test.each(
    'on the globe the near side is in view',
    { 'over the date line': [170, 10], 'over a pole': [30, 70] },
    async (assert, center) => {
      const points = grid(steps(-175, 175, 10), steps(-80, 80, 10));
      const { map, view } = await show({
        source: vectorSource(points),
        layer: CIRCLES,
        size: [400, 400],
      });
      map.setProjection({ type: 'globe' }).jumpTo({ center, zoom: -0.5 });
      const degreesAway = (place) =>
        map.getCenter().distanceTo({ lng: place[0], lat: place[1] }) / 111_195;
      await assertSeesScreen(assert, map, view, points, (place) =>
        degreesAway(place) < 60
          ? true
          : degreesAway(place) > 90
            ? false
            : undefined,
      );
    },
  );
});
