import { test } from 'qunit';
import { colorsAt, forEachMap } from '../helpers/maps';
import {
  APPLES_2020,
  BLUE,
  DICT,
  GREY,
  PLACES,
  RED,
  SHOP_VIEW,
  shopFeatures,
  shopSource,
  WHITE,
} from '../helpers/shops';
import { feature, geojsonSource, point } from '../helpers/tiles';

forEachMap(
  'Data view: the main job',
  ({ show }) => {
    test('it summarises and paints what is in view, then follows the KPI, a filter and the camera', async (assert) => {
      const { map, view } = await show({ source: shopSource() }, SHOP_VIEW);
      assert.strictEqual(view.status, 'ready');
      assert.true(
        /^[\da-f]{8}-[\da-f]{4}-4[\da-f]{3}-[89ab][\da-f]{3}-[\da-f]{12}$/.test(
          view.id,
        ),
      );
      assert.deepEqual(view.diagnostics, []);
      assert.deepEqual(view.dict, DICT);
      assert.strictEqual(view.labelOf('kpi', 'sold'), 'Units sold');
      assert.strictEqual(view.count, 5);
      assert.propContains(view.summary, {
        count: 4,
        missing: 1,
        min: 15,
        max: 450,
        sum: 865,
        avg: 216.25,
        median: 200,
      });
      assert.deepEqual(view.legend, [
        { range: [0, 250], color: BLUE, count: 2 },
        { range: [250, 500], color: RED, count: 2 },
      ]);
      assert.deepEqual(await colorsAt(map, PLACES), [
        BLUE,
        BLUE,
        RED,
        RED,
        GREY,
      ]);

      await view.setKPI({ property: 'data', filter: { year: 2019 } }).settled();
      assert.deepEqual(view.kpi.filter, {
        ...APPLES_2020.filter,
        year: '2019',
      });
      assert.strictEqual(view.summary.sum, -140);
      assert.deepEqual(await colorsAt(map, PLACES), [
        BLUE,
        BLUE,
        BLUE,
        BLUE,
        BLUE,
      ]);

      await view
        .setFilter([{ property: 'region', op: '==', value: 'north' }])
        .settled();
      assert.deepEqual([view.count, view.summary.sum], [2, 210]);
      assert.deepEqual(await colorsAt(map, PLACES), [
        BLUE,
        BLUE,
        WHITE,
        WHITE,
        WHITE,
      ]);

      map.jumpTo({ center: [50, 40] });
      assert.strictEqual(view.status, 'loading');
      await view.setFilter([]).setKPI(APPLES_2020).settled();
      assert.deepEqual([view.count, view.summary.sum], [1, 9000]);
      assert.deepEqual(await colorsAt(map, [[50, 40]]), [RED]);
    });
  },
  // The default run's one look at each engine, way of reading and store.
  { oldEngines: true, stores: true, alsoByDefault: () => true },
);

forEachMap(
  'Data view: the main job on other data',
  ({ show }) => {
    const kinds = {
      circle: [
        { 'circle-radius': 9 },
        ([x, y], ...rest) => point(x, y, ...rest),
      ],
      line: [
        { 'line-width': 9 },
        ([x, y], ...rest) =>
          feature(
            'LineString',
            [
              [x - 4, y],
              [x + 4, y],
            ],
            ...rest,
          ),
      ],
    };
    test.each(
      'it reads real arrays from GeoJSON, and paints and hides on a layer of type',
      kinds,
      async (assert, [paint, shape]) => {
        const features = shopFeatures(shape);
        for (const { properties } of features)
          properties.data = JSON.parse(properties.data);
        const layer = { type: Object.keys(paint)[0].split('-')[0], paint };
        const filter = [{ property: 'kpi_value', op: '!=', value: 100 }];
        const { map, view } = await show(
          { source: geojsonSource(features), layer },
          { ...SHOP_VIEW, dict: DICT, filter },
        );
        assert.deepEqual([view.count, view.summary.sum], [3, 765]);
        assert.deepEqual(await colorsAt(map, PLACES), [
          BLUE,
          WHITE,
          RED,
          RED,
          WHITE,
        ]);
      },
    );

    test('a plain property can be the KPI', async (assert) => {
      const style = { breaks: [0, 4, 8], colors: [BLUE, RED] };
      const { map, view } = await show(
        { source: shopSource() },
        { kpi: { property: 'staff' }, style },
      );
      assert.propContains(view.summary, {
        count: 4,
        missing: 1,
        sum: 16,
        min: 0,
      });
      assert.deepEqual(await colorsAt(map, PLACES), [
        BLUE,
        BLUE,
        RED,
        RED,
        GREY,
      ]);
    });
  },
  { oldEngines: true, stores: true },
);
