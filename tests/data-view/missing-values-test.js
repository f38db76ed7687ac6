import { test } from 'qunit';
import { codesOf, colorsAt, forEachMap } from '../helpers/maps';
import {
  BLUE,
  GREY,
  PLACES,
  RED,
  SHOP_VIEW,
  shopFeatures,
  shopSource,
  WHITE,
} from '../helpers/shops';
import { geojsonSource, point } from '../helpers/tiles';

forEachMap('Data view: missing and broken values', ({ show }) => {
  test('zero is a value; null, absent, "null" and empty text are not', async (assert) => {
    const features = [
      { value: 0 },
      { value: null },
      {},
      { value: 'null' },
      { value: '' },
    ].map((properties, i) => point(...PLACES[i], properties, i));
    const style = { breaks: [0, 1], colors: [BLUE] };
    const { map, view } = await show(
      { source: geojsonSource(features), layer: { type: 'circle' } },
      { kpi: { property: 'value' }, style },
    );
    assert.propContains(view.summary, {
      count: 1,
      missing: 4,
      sum: 0,
      min: 0,
      stddev: 0,
    });
    assert.deepEqual((await view.getValues('value')).sort(), [
      0,
      null,
      null,
      null,
      null,
    ]);
    assert.deepEqual(await colorsAt(map, PLACES), [
      BLUE,
      GREY,
      GREY,
      GREY,
      GREY,
    ]);

    await view.setFilter([{ property: 'value', op: '!=', value: 5 }]).settled();
    assert.strictEqual(view.count, 1, 'a missing value meets no condition');

    await view.setFilter([]).setFilterNulls(true).settled();
    assert.deepEqual([view.count, view.summary.missing], [1, 0]);
    assert.deepEqual(await colorsAt(map, PLACES), [
      BLUE,
      WHITE,
      WHITE,
      WHITE,
      WHITE,
    ]);
  });

  test('a GeoJSON property that no loaded feature has is missing, not a mistake', async (assert) => {
    const source = geojsonSource([
      point(0, 0, { name: 'near' }, 1),
      point(170, 60, { rare: 1 }, 2),
    ]);
    const { view } = await show(
      { source, layer: { type: 'circle' } },
      { kpi: { property: 'rare' } },
    );
    assert.propContains(view.summary, { count: 0, missing: 1 });
  });

  test('an empty view has a sum of 0 and nothing else', async (assert) => {
    const { view } = await show(
      { source: shopSource(), center: [-120, -50] },
      { ...SHOP_VIEW, style: { classify: 'quantile' } },
    );
    assert.deepEqual(view.summary, {
      count: 0,
      missing: 0,
      min: null,
      max: null,
      sum: 0,
      avg: null,
      median: null,
      stddev: null,
    });
    assert.deepEqual([view.status, view.count, view.legend], ['ready', 0, []]);
    assert.deepEqual(await view.getHistogram({ property: 'kpi_value' }), []);
  });

  test('a packed string that is too short, too long or broken costs only itself', async (assert) => {
    const features = shopFeatures();
    features[0].properties.data = '1,2,3,4,5,6,7';
    features[1].properties.data = '1,2,3,4,5,6,7,8,9';
    features[2].properties.data = '[1,2,3,4,5,6,7,8';
    features[4].properties.data = ',NaN, null,4,5e1,,,';
    const { map, view } = await show(
      { source: shopSource({ features }) },
      SHOP_VIEW,
    );
    assert.propContains(view.summary, { count: 2, missing: 3, sum: 500 });
    assert.deepEqual(codesOf(view), ['packed-length', 'packed-syntax']);
    assert.deepEqual(await colorsAt(map, PLACES), [
      GREY,
      GREY,
      GREY,
      RED,
      BLUE,
    ]);
  });
});
