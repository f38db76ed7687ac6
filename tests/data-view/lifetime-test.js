import { test } from 'qunit';
import {
  codesOf,
  colorsAt,
  forEachMap,
  idle,
  once,
  styleOf,
} from '../helpers/maps';
import {
  BLACK,
  BLUE,
  DICT,
  GREEN,
  GREY,
  PLACES,
  RED,
  SHOP_VIEW,
  shopFeatures,
  shopSource,
  WHITE,
} from '../helpers/shops';
import { geojsonSource, tileUrlsOf } from '../helpers/tiles';

const SOUTH = [{ property: 'region', op: '==', value: 'south' }];
const GREEN_FILL = { paint: { 'fill-color': GREEN } };
const allOf = (color) => PLACES.map(() => color);
const listenersOf = (map) => Object.values(map._listeners).flat().length;

forEachMap('Data view: lifetime', ({ readsBytes, show, mapOf, viewOf }) => {
  test('destroy gives back the paint, the state and the listeners, even with a change on its way to the screen', async (assert) => {
    const map = await mapOf({ source: shopSource(), layer: GREEN_FILL });
    const target = { source: 'source', sourceLayer: 'features', id: 1 };
    const listeners = listenersOf(map);
    map.setFeatureState(target, { hover: true });
    const view = viewOf(map, SHOP_VIEW);
    await view.settled();
    await view.setFilter(SOUTH).settled();

    const pending = view.getValues('name');
    view.destroy();
    view.destroy();
    assert.deepEqual(map.getStyle().layers[1].paint, GREEN_FILL.paint);
    await assert.rejects(pending, /destroyed/);
    await assert.rejects(view.settled(), /destroyed/);

    await idle(map);
    assert.deepEqual(await colorsAt(map, PLACES), allOf(GREEN));
    assert.deepEqual(map.getFeatureState(target), { hover: true });
    assert.strictEqual(listenersOf(map), listeners);
  });

  test("the map's own methods are given back when the last view ends", async (assert) => {
    const map = await mapOf({ source: shopSource() });
    const { _state: store } = (map.style.tileManagers ?? map.style.sourceCaches)
      .source;
    const patched = () =>
      [map, store].flatMap((object) =>
        Object.keys(object).filter(
          (name) =>
            typeof object[name] === 'function' &&
            object[name] !== Object.getPrototypeOf(object)[name],
        ),
      );
    const before = patched();
    map.addLayer({ ...styleOf({ type: 'vector' }).layers[1], id: 'other' });
    const views = [
      viewOf(map, SHOP_VIEW),
      viewOf(map, { ...SHOP_VIEW, layer: 'other' }),
    ];
    await Promise.all(views.map((view) => view.settled()));
    const during = patched();
    assert.notDeepEqual(during, before);

    views[0].destroy();
    await idle(map);
    assert.deepEqual(patched(), during);
    views[1].destroy();
    await idle(map);
    assert.deepEqual(patched(), before);
  });

  test.each(
    'paint and filter come back after each new style',
    { diffed: true, replaced: false },
    async (assert, diff) => {
      const source = shopSource();
      const { map, view } = await show(
        { source },
        { ...SHOP_VIEW, filter: SOUTH },
      );
      for (const layer of [{}, GREEN_FILL]) {
        map.setStyle(styleOf(source, layer), { diff });
        await view.settled();
        assert.deepEqual(await colorsAt(map, PLACES), [
          WHITE,
          WHITE,
          RED,
          RED,
          WHITE,
        ]);
      }
      view.destroy();
      assert.deepEqual(
        map.getStyle().layers[1].paint,
        GREEN_FILL.paint,
        "the newest style's paint is the layer's own",
      );
    },
  );

  test('a layer that goes is an error, until it returns', async (assert) => {
    const source = shopSource();
    const { map, view } = await show({ source }, SHOP_VIEW);
    map.removeLayer('layer');
    await assert.rejects(view.settled(), /no layer of features "layer"/);
    map.addLayer(styleOf(source).layers[1]);
    await view.settled();
    assert.deepEqual(await colorsAt(map, PLACES), [BLUE, BLUE, RED, RED, GREY]);
  });

  test('new data replaces old, by setData or setTiles', async (assert) => {
    const fewer = shopFeatures().slice(0, 1);
    fewer[0].properties.data = '0,0,0,0,499,0,0,0';
    const ways = [
      [
        geojsonSource(shopFeatures()),
        (source) => source.setData(geojsonSource(fewer).data),
      ],
      [
        shopSource(),
        (source) =>
          source.setTiles(tileUrlsOf(shopSource({ features: fewer }))),
      ],
    ];
    for (const [source, replace] of ways) {
      const { map, view } = await show(
        { source },
        { ...SHOP_VIEW, dict: DICT },
      );
      if (readsBytes) await view.setKPI({ property: 'staff' }).settled();
      else await idle(map);
      view.setKPI(SHOP_VIEW.kpi);
      replace(map.getSource('source'));
      await view.settled();
      assert.deepEqual([view.count, view.summary.sum], [1, 499]);
      assert.deepEqual(await colorsAt(map, PLACES), [
        RED,
        WHITE,
        WHITE,
        WHITE,
        WHITE,
      ]);
    }
  });

  test('new data may bring new properties, and give an old one another type', async (assert) => {
    const { map, view } = await show(
      { source: geojsonSource(shopFeatures()) },
      { kpi: { property: 'staff' } },
    );
    const features = shopFeatures().map((shop) => ({
      ...shop,
      properties: { staff: 'few', floors: 2 },
    }));
    map.getSource('source').setData(geojsonSource(features).data);
    await view.setKPI({ property: 'floors' }).settled();
    assert.strictEqual(view.summary.sum, 10);
    assert.deepEqual(new Set(await view.getValues('staff')), new Set(['few']));
  });

  test('a dictionary in the source itself is known before its TileJSON has come', async (assert) => {
    const view = viewOf(
      await mapOf({ source: shopSource({ dict: DICT }) }),
      SHOP_VIEW,
    );
    assert.deepEqual(view.coordinates, SHOP_VIEW.kpi.filter);
  });

  test('another source brings its own dictionary, at once', async (assert) => {
    const { map, view } = await show({ source: shopSource() }, SHOP_VIEW);
    const dict = { ...DICT, year: ['2021', '2022'] };
    map.removeLayer('layer').removeSource('source');
    map.addSource('source', shopSource({ tileJson: { dict } }));
    map.addLayer(styleOf({ type: 'vector' }).layers[1]);
    await view.setKPI({ property: 'data', filter: { year: 2022 } }).settled();
    assert.deepEqual([view.dict, view.summary.sum], [dict, 865]);
    assert.deepEqual(await colorsAt(map, PLACES), [BLUE, BLUE, RED, RED, GREY]);
  });

  test("an app that clears its hover state leaves the view's paint alone", async (assert) => {
    const { map } = await show(
      { source: shopSource() },
      { ...SHOP_VIEW, filter: SOUTH },
    );
    const layer = { source: 'source', sourceLayer: 'features' };
    for (const cleared of [{ ...layer, id: 3 }, layer]) {
      map.setFeatureState({ ...layer, id: 3 }, { hover: true });
      map.removeFeatureState(cleared);
      assert.deepEqual(await colorsAt(map, PLACES), [
        WHITE,
        WHITE,
        RED,
        RED,
        WHITE,
      ]);
      assert.false('hover' in map.getFeatureState({ ...layer, id: 3 }));
    }
  });

  test('a callback that repeats a setter does not keep the view busy', async (assert) => {
    const callback = (view) =>
      view.setStyle({ breaks: [view.summary.min, view.summary.max] });
    const { view } = await show(
      { source: shopSource() },
      { ...SHOP_VIEW, callback },
    );
    assert.deepEqual([view.status, view.legend[0].range], ['ready', [15, 450]]);
  });

  test('the map may be removed before or after the view, in the middle of its work', async (assert) => {
    for (const order of [
      ['map', 'view'],
      ['view', 'map'],
    ]) {
      const { map, view } = await show({ source: shopSource() }, SHOP_VIEW);
      const pending = view.setFilter(SOUTH).settled();
      await Promise.resolve();
      for (const which of order)
        void (which === 'map' ? map.remove() : view.destroy());
      await assert.rejects(pending, /destroyed/);
    }
  });

  test('two views on one source leave each other alone', async (assert) => {
    const { map, view } = await show(
      { source: shopSource() },
      { ...SHOP_VIEW, filter: SOUTH },
    );
    map.addLayer(
      {
        id: 'under',
        type: 'fill',
        source: 'source',
        'source-layer': 'features',
      },
      'layer',
    );
    const other = viewOf(map, {
      ...SHOP_VIEW,
      layer: 'under',
      style: { breaks: [0, 1], colors: [GREEN], noDataColor: BLACK },
    });
    await other.settled();
    await view.settled();
    assert.deepEqual([view.count, other.count], [2, 5]);
    assert.deepEqual(await colorsAt(map, PLACES), [
      GREEN,
      GREEN,
      RED,
      RED,
      BLACK,
    ]);

    other.destroy();
    await view.setFilter([]).settled();
    await idle(map);
    assert.deepEqual(await colorsAt(map, PLACES), [BLUE, BLUE, RED, RED, GREY]);
  });

  test('of two views on one layer the later paints, and the earlier says so', async (assert) => {
    const { map, view } = await show({ source: shopSource() }, SHOP_VIEW);
    const later = viewOf(map, {
      ...SHOP_VIEW,
      style: { breaks: [0, 1], colors: [GREEN], noDataColor: GREEN },
    });
    await later.settled();
    await view.settled();
    assert.deepEqual(
      [await colorsAt(map, PLACES), codesOf(view)],
      [allOf(GREEN), ['shared-layer']],
    );

    later.destroy();
    await view.settled();
    assert.deepEqual(
      [await colorsAt(map, PLACES), codesOf(view)],
      [[BLUE, BLUE, RED, RED, GREY], []],
    );
  });

  test('it calls back after each change without being asked', async (assert) => {
    const map = await mapOf({ source: shopSource(), waits: false });
    const counts = [];
    const view = viewOf(map, {
      ...SHOP_VIEW,
      callback: ({ count }) => counts.push(count),
    });
    const update = () =>
      once({ once: (type, listener) => view.on(type, listener) }, 'update');
    await update();
    map.jumpTo({ center: [50, 40] });
    await update();
    assert.deepEqual(counts, [5, 1]);
  });
});
