import { test } from 'qunit';
import { codesOf, colorsAt, forEachMap } from '../helpers/maps';
import {
  BLUE,
  DICT,
  PLACES,
  RED,
  SHOP_VIEW,
  shopFeatures,
  shopSource,
  GREY,
  WHITE,
} from '../helpers/shops';
import {
  box,
  FAILING_URL,
  feature,
  geojsonSource,
  point,
  vectorSource,
} from '../helpers/tiles';
import { takeMapErrors } from '../helpers/maps';

const CIRCLES = { type: 'circle', paint: { 'circle-radius': 8 } };
const BY_VALUE = {
  kpi: { property: 'value' },
  style: { breaks: [0, 5, 10], colors: [BLUE, RED] },
};

forEachMap('Data view: each feature counts once', ({ show }) => {
  test('a point on the corner of four tiles, with an id or without, also past the top zoom', async (assert) => {
    for (const id of [1, undefined]) {
      const source = vectorSource([point(0, 0, { value: 7 }, id)], {
        maxzoom: 3,
      });
      const { map, view } = await show({ source, layer: CIRCLES }, BY_VALUE);
      assert.deepEqual([view.count, view.summary.sum], [1, 7]);
      map.jumpTo({ zoom: 6.5 });
      assert.deepEqual(await view.getValues('value'), [7]);
    }
  });

  test('a polygon over four tiles, also while a parent stands in for one of them', async (assert) => {
    const source = vectorSource([box([-10, -10, 10, 10], { value: 7 }, 1)], {
      intercept: (tile) => tile === '3/4/4' && FAILING_URL,
    });
    const { map, view } = await show({ source }, BY_VALUE);
    assert.deepEqual([view.count, view.diagnostics], [1, []]);
    map.jumpTo({ zoom: 3 });
    await view.settled();
    assert.deepEqual(
      [view.count, view.summary.sum, view.status],
      [1, 7, 'partial'],
    );
    takeMapErrors();
  });

  const IDS = [0, '007', 7, '7', '9b1deb4d-3b7d-4bad-9bdd-2b0d7b3dcb6d'];
  test.each(
    'ids that the map would confuse stay apart',
    { promoted: { promoteId: 'key' }, 'named by uniqueId': {} },
    async (assert, options) => {
      const features = IDS.map((key, i) =>
        point(...PLACES[i], { key, value: i % 2 ? 9 : 1 }),
      );
      const uniqueId = options.promoteId ? undefined : 'key';
      const { map, view } = await show(
        { source: vectorSource(features, options), layer: CIRCLES },
        { ...BY_VALUE, uniqueId },
      );
      assert.deepEqual(
        new Set((await view.getFeatures()).map(({ id }) => id)),
        new Set(IDS),
      );
      assert.deepEqual(new Set(await view.getValues('key')), new Set(IDS));
      assert.deepEqual(view.diagnostics, []);
      assert.deepEqual(await colorsAt(map, PLACES), [
        BLUE,
        RED,
        BLUE,
        RED,
        BLUE,
      ]);

      await view
        .setFilter([{ property: 'value', op: '>', value: 5 }])
        .settled();
      assert.deepEqual(await colorsAt(map, PLACES), [
        WHITE,
        RED,
        WHITE,
        RED,
        WHITE,
      ]);
    },
  );

  test('promoted text ids are painted by feature state', async (assert) => {
    const { map, view } = await show(
      { source: shopSource({ promoteId: 'code' }) },
      { ...SHOP_VIEW, uniqueId: undefined },
    );
    assert.deepEqual(await colorsAt(map, PLACES), [BLUE, BLUE, RED, RED, GREY]);
    assert.deepEqual(
      new Set(
        Object.values(
          map.getFeatureState({
            source: 'source',
            sourceLayer: 'features',
            id: 'c',
          }),
        ),
      ),
      new Set([RED, null]),
    );
    assert.strictEqual((await view.getFeature('far')).name, 'Fir');
  });

  test('GeoJSON ids that the map loses are reported, and the features still painted', async (assert) => {
    const features = ['abc', 'def', '007', 7, 0].map((id, i) =>
      point(...PLACES[i], { value: i % 2 ? 9 - i : i }, id),
    );
    const { map, view } = await show(
      { source: geojsonSource(features), layer: CIRCLES },
      BY_VALUE,
    );
    assert.deepEqual([view.count, codesOf(view)], [5, ['ambiguous-ids']]);
    assert.deepEqual(await colorsAt(map, PLACES), [BLUE, RED, BLUE, RED, BLUE]);
  });

  test.each(
    'features with one id and equal properties are told apart',
    {
      'as points beside the edge of a tile': [
        CIRCLES,
        (x) => point(x, 1, { value: 4 }, 0),
      ],
      'as shapes that the edge cuts': [
        {},
        (x) => box([x, -20, x + 0.5, 20], { value: 4 }, 0),
      ],
    },
    async (assert, [layer, featureAt]) => {
      const source = geojsonSource([1, 2, 3, 4, 5].map(featureAt));
      const { map, view } = await show({ source, layer }, BY_VALUE);
      assert.deepEqual(codesOf(view), ['ambiguous-ids']);
      map.jumpTo({ center: [3, 3.5], zoom: 5 });
      await view.settled();
      assert.deepEqual([view.count, codesOf(view)], [5, ['ambiguous-ids']]);
    },
  );

  test('a feature that GeoJSON repeats across the date line is one', async (assert) => {
    const source = geojsonSource([
      point(179, 0, { value: 1 }, 1),
      box([170, 10, 190, 20], { value: 2 }, 2),
      feature(
        'MultiPoint',
        [
          [179, -9],
          [-179, -9],
        ],
        { value: 4 },
        3,
      ),
    ]);
    const { map, view } = await show(
      { source, layer: CIRCLES, center: [180, 0] },
      BY_VALUE,
    );
    assert.deepEqual([view.summary.sum, codesOf(view)], [7, []]);
    map.jumpTo({ zoom: 0 });
    await view.settled();
    assert.deepEqual([view.summary.sum, codesOf(view)], [7, []]);
  });

  test('a number above 2^53 as an id is reported', async (assert) => {
    const source = geojsonSource([point(0, 0, { key: 2 ** 53 + 2, value: 1 })]);
    const { view } = await show(
      { source, layer: CIRCLES },
      { uniqueId: 'key' },
    );
    assert.deepEqual(codesOf(view), ['unsafe-ids']);
  });

  test.each(
    'packed features are counted, painted and picked',
    { 'with no ids': [undefined], 'with one id for all': [4] },
    async (assert, [id]) => {
      const features = shopFeatures(([x, y], properties) =>
        point(x, y, properties, id),
      );
      const { map, view } = await show(
        { source: shopSource({ features }), layer: CIRCLES },
        { ...SHOP_VIEW, uniqueId: undefined },
      );
      assert.deepEqual(
        [view.count, view.summary.sum, codesOf(view)],
        [5, 865, ['ambiguous-ids']],
      );
      assert.true(view.diagnostics[0].message.includes('Set uniqueId'));
      assert.deepEqual(await colorsAt(map, PLACES), [
        BLUE,
        BLUE,
        RED,
        RED,
        GREY,
      ]);

      await view
        .setFilter([{ property: 'region', op: '==', value: 'south' }])
        .settled();
      assert.deepEqual(await colorsAt(map, PLACES), [
        WHITE,
        WHITE,
        RED,
        RED,
        WHITE,
      ]);
      assert.strictEqual(
        (await view.getFeatureAt(map.project(PLACES[3]))).name,
        'Dogwood',
      );
    },
  );

  test('paint does not depend on the order in which tiles that share an id arrive', async (assert) => {
    const places = [
      [20, 20],
      [70, 20],
    ];
    const features = places.map((at, i) =>
      point(...at, { data: `${1 + i * 8},0` }, 1),
    );
    const { map, view } = await show(
      {
        source: vectorSource(features),
        layer: CIRCLES,
        center: places[0],
        zoom: 3,
        size: [100, 100],
      },
      {
        ...BY_VALUE,
        kpi: { property: 'data', filter: 0 },
        dict: { n: ['a', 'b'] },
      },
    );
    assert.deepEqual(codesOf(view), []);
    map.getContainer().style.width = '700px';
    map.resize().jumpTo({ center: [45, 20] });
    await view.settled();
    assert.deepEqual(
      [view.count, codesOf(view), await colorsAt(map, places)],
      [2, ['ambiguous-ids'], [BLUE, RED]],
    );
    assert.deepEqual(
      (await view.getFeatureAt(map.project(places[0]))).data,
      [1, 0],
    );
  });

  test('a uniqueId that joins different features says so', async (assert) => {
    const { view } = await show(
      { source: shopSource() },
      { uniqueId: 'region' },
    );
    assert.deepEqual([view.count, codesOf(view)], [3, ['ambiguous-ids']]);
  });

  test('clusters and thinned tiles are reported', async (assert) => {
    const crowd = [0, 0.1, 0.2].map((x) => point(5 + x, 5, { value: 1 }));
    const clustered = await show(
      { source: geojsonSource(crowd, { cluster: true }), layer: CIRCLES },
      BY_VALUE,
    );
    assert.deepEqual(
      [clustered.view.count, codesOf(clustered.view)],
      [1, ['clustered']],
    );

    const strategies = [{}, {}, { dropped_by_rate: 40 }, {}];
    const { map, view } = await show(
      { source: shopSource({ tileJson: { strategies } }) },
      { dict: DICT },
    );
    assert.deepEqual(codesOf(view), ['thinned']);
    map.jumpTo({ zoom: 3 });
    await view.settled();
    assert.deepEqual(codesOf(view), []);
  });

  test('a line in several tiles is one feature', async (assert) => {
    const source = vectorSource([
      feature(
        'LineString',
        [
          [-20, -5],
          [20, 9],
        ],
        { value: 2 },
        1,
      ),
    ]);
    const { view } = await show({ source, layer: { type: 'line' } }, BY_VALUE);
    assert.deepEqual([view.count, view.summary.sum], [1, 2]);
  });
});
