import { module, test } from 'qunit';
import { VectorDataView } from 'ember-vector-data-view/core';
import { asMapbox, publicOnly } from '../helpers/facades';
import {
  codesOf,
  colorsAt,
  createMap,
  ENGINES,
  idle,
  once,
  setupMaps,
  styleOf,
  takeMapErrors,
} from '../helpers/maps';
import {
  BLACK,
  BLUE,
  DICT,
  GREY,
  PLACES,
  RED,
  SHOP_VIEW,
  shopSource,
} from '../helpers/shops';
import {
  FAILING_URL,
  geojsonSource,
  point,
  tileUrlsOf,
  vectorSource,
} from '../helpers/tiles';

const CIRCLES = { type: 'circle' };
const PAINTED = [BLUE, BLUE, RED, RED, GREY];

function setupViews(hooks) {
  setupMaps(hooks);
  const views = [];
  hooks.afterEach(() => views.splice(0).forEach((view) => view.destroy()));
  return async (map, options) => {
    const view = new VectorDataView({ map, layer: 'layer', ...options });
    views.push(view);
    await view.settled();
    return view;
  };
}

/** The tests' TileJSON is served by the map's request transform, which is private. */
const inline = (source) => ({ type: 'vector', tiles: tileUrlsOf(source) });
const failingSource = () =>
  inline(shopSource({ intercept: (path) => path === '2/1/1' && FAILING_URL }));

/** Makes the map show the ground from `scale()` times as near, as terrain or a projection may. */
function magnified(map, scale) {
  const about = (value, factor) => 128 + (value - 128) * factor;
  return {
    project(place) {
      const { x, y } = map.project(place);
      return { x: about(x, scale()), y: about(y, scale()) };
    },
    unproject: (pixel) =>
      map.unproject(pixel.map((value) => about(value, 1 / scale()))),
  };
}

for (const version of [2, 3]) {
  module(`Data view: the traits of Mapbox GL ${version}`, (hooks) => {
    const settledView = setupViews(hooks);

    test('a tile that several caches list counts once, and twins twice', async (assert) => {
      const features = [
        point(179, 5, { n: 1 }),
        point(179, 5, { n: 1 }),
        point(-179, -5, { n: 10 }),
      ];
      for (const source of [vectorSource(features), geojsonSource(features)]) {
        const map = await createMap('mapbox', {
          source,
          layer: CIRCLES,
          center: [180, 0],
        });
        const view = await settledView(asMapbox(version, map), {
          kpi: { property: 'n' },
        });
        assert.deepEqual([view.count, view.summary.sum], [3, 12]);

        map.getContainer().style.width = '1400px';
        map.resize().jumpTo({ zoom: 0 });
        await view.settled();
        assert.deepEqual(
          [view.count, view.summary.sum],
          [3, 12],
          'in three copies of the world',
        );
      }
    });

    test('features with ids are summed and painted once', async (assert) => {
      const map = await createMap('mapbox', { source: shopSource() });
      const view = await settledView(asMapbox(version, map), {
        ...SHOP_VIEW,
        uniqueId: undefined,
      });
      assert.deepEqual(
        [view.count, view.summary.sum, codesOf(view)],
        [5, 865, []],
      );
      assert.deepEqual(await colorsAt(map, PLACES), PAINTED);
    });

    test('a tile that failed before the view began is reported, once', async (assert) => {
      const map = await createMap('mapbox', { source: failingSource() });
      await once(map, 'error');
      const view = await settledView(asMapbox(version, map));
      takeMapErrors();
      assert.strictEqual(view.status, 'partial');
      assert.true(view.diagnostics[0]?.message.startsWith('1 of the tiles'));
    });

    test('terrain and projections are followed, though they change with no event', async (assert) => {
      const map = await createMap('mapbox', { source: shopSource() });
      map.addSource('dem', geojsonSource([]));
      let [terrain, name, scale] = [null, 'mercator', 1];
      const view = await settledView(
        asMapbox(version, map, {
          ...magnified(map, () => scale),
          getTerrain: () => terrain,
          getProjection: () => ({ name }),
        }),
      );
      const countAfterFrame = async () => {
        await idle(map);
        // Unlike `settled()`, this does not make the view look at the map.
        if (view.status === 'loading')
          await new Promise((resolve) => view.on('update', resolve));
        return view.count;
      };
      await idle(map);

      [terrain, scale] = [{ source: 'dem' }, 4];
      assert.strictEqual(await countAfterFrame(), 1, 'terrain');
      scale = 1;
      assert.strictEqual(
        await countAfterFrame(),
        5,
        'an exaggeration in transition',
      );
      [terrain, name, scale] = [null, 'albers', 4];
      assert.strictEqual(await countAfterFrame(), 1, 'a projection');
      [name, scale] = ['equalEarth', 1];
      assert.strictEqual(await countAfterFrame(), 5, 'another');
      assert.deepEqual(codesOf(view), []);
    });

    test("a projection that shows the world's edge is reported", async (assert) => {
      const map = await createMap('mapbox', {
        source: shopSource(),
        center: [170, 0],
      });
      const view = await settledView(
        asMapbox(version, map, {
          getProjection: () => ({ name: 'equirectangular' }),
          unproject(pixel) {
            const { lng, lat } = map.unproject(pixel);
            return { lng: Math.min(lng, 180), lat };
          },
        }),
      );
      assert.deepEqual(codesOf(view), ['viewport-inexact']);
    });

    if (version !== 3) return;

    test('a tile that a provider does not have is empty, and has not failed', async (assert) => {
      const map = await createMap('mapbox', {
        source: failingSource(),
        waits: false,
      });
      const fire = map.fire.bind(map);
      map.fire = (event, ...rest) =>
        event.type === 'error' && event.tile
          ? fire('sourcedata', {
              sourceId: 'source',
              sourceDataType: 'error',
              tile: event.tile,
            })
          : fire(event, ...rest);
      const view = await settledView(asMapbox(version, map), {
        uniqueId: 'code',
      });
      assert.deepEqual([view.status, codesOf(view)], ['ready', []]);
    });
  });
}

for (const engine of ENGINES) {
  module(`Data view: through public methods alone (${engine})`, (hooks) => {
    const settledView = setupViews(hooks);

    test('it counts, paints, picks, outlines, outlives a style and gives the paint back', async (assert) => {
      const source = inline(shopSource());
      const map = await createMap(engine, { source, waits: false });
      const view = await settledView(publicOnly(map), {
        ...SHOP_VIEW,
        dict: DICT,
      });
      assert.deepEqual(
        [view.count, view.summary.sum, codesOf(view)],
        [5, 865, []],
      );
      assert.deepEqual(await colorsAt(map, PLACES), PAINTED);
      assert.strictEqual(
        (await view.getFeatureAt(map.project(PLACES[1]))).id,
        'b',
      );

      await view.highlight('b').settled();
      assert.strictEqual(map.getStyle().layers.length, 4);

      map.setStyle(styleOf(source), { diff: false });
      await view.settled();
      assert.deepEqual(await colorsAt(map, PLACES), PAINTED);

      map.jumpTo({ center: [50, 40] });
      await view.settled();
      assert.strictEqual(view.summary.sum, 9000);

      map.jumpTo({ center: [0, 0] });
      view.destroy();
      await idle(map);
      assert.deepEqual(await colorsAt(map, [PLACES[0]]), [BLACK]);
    });

    test('a tile that fails is reported', async (assert) => {
      const map = await createMap(engine, {
        source: failingSource(),
        waits: false,
      });
      const view = await settledView(publicOnly(map), { uniqueId: 'code' });
      takeMapErrors();
      assert.deepEqual(
        [view.status, codesOf(view)],
        ['partial', ['tile-failed']],
      );
    });

    test('a map that has been removed is refused', async (assert) => {
      const map = await createMap(engine, { source: shopSource() });
      await idle(map);
      map.remove();
      assert.throws(
        () => new VectorDataView({ map: publicOnly(map), layer: 'layer' }),
        /has not been removed/,
      );
    });
  });
}
