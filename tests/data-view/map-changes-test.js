import { test } from 'qunit';
import {
  codesOf,
  colorsAt,
  forEachMap,
  idle,
  once,
  takeMapErrors,
} from '../helpers/maps';
import { BLACK, shopFeatures, shopSource } from '../helpers/shops';
import {
  FAILING_URL,
  geojsonSource,
  point,
  vectorSource,
} from '../helpers/tiles';

const CIRCLES = { type: 'circle' };

forEachMap(
  'Data view: what a map does not announce',
  ({ engine, mapOf, viewOf, show }) => {
    test('a canvas that the app has sized in percent is measured', async (assert) => {
      const map = await mapOf({ source: shopSource() });
      Object.assign(map.getCanvas().style, { width: '100%', height: '100%' });
      map.getCanvasContainer().style.height = '100%';
      const view = viewOf(map);
      await view.settled();
      assert.strictEqual(view.count, 5);
    });

    test('GeoJSON that failed before the view began is an error', async (assert) => {
      const map = await mapOf({
        source: { type: 'geojson', data: FAILING_URL },
        waits: false,
      });
      await once(map, 'error');
      await assert.rejects(viewOf(map).settled(), /failed to load/);
      takeMapErrors();
    });

    test("a layer that moves to another source leaves the first one's features and failure behind", async (assert) => {
      const { map, view } = await show({ source: shopSource() });
      map.addSource('other', geojsonSource(shopFeatures().slice(0, 2)));
      map.addLayer({ id: 'keeps it loaded', type: 'line', source: 'other' });
      await idle(map);
      map.fire('error', { sourceId: 'source', error: new Error('No answer.') });
      takeMapErrors();
      await view.settled();
      assert.deepEqual(codesOf(view), ['source-failed']);

      map.removeLayer('layer');
      map.addLayer({ id: 'layer', type: 'fill', source: 'other' });
      await view.settled();
      assert.deepEqual([view.count, codesOf(view)], [2, []]);
    });

    if (engine !== 'maplibre') return;

    test('a layer that global state hides is not in view', async (assert) => {
      const visibility = [
        'case',
        ['to-boolean', ['global-state', 'off']],
        'none',
        'visible',
      ];
      const { map, view } = await show({
        source: shopSource(),
        layer: { layout: { visibility } },
      });
      assert.strictEqual(view.count, 5);
      map.setGlobalStateProperty('off', true);
      await view.settled();
      assert.deepEqual([view.count, codesOf(view)], [0, ['layer-hidden']]);
    });

    test('a filter on the zoom is read at the zoom of each tile, far or near', async (assert) => {
      const points = Array.from({ length: 40 }, (_, id) =>
        point(0.01, id / 4 - 0.4, {}, id),
      );
      const { map, view } = await show({
        source: vectorSource(points, { maxzoom: 14 }),
        layer: { ...CIRCLES, filter: ['>=', ['zoom'], 6] },
        zoom: 7,
        maxPitch: 85,
        pitch: 78,
      });
      const colors = await colorsAt(
        map,
        points.map(({ geometry }) => geometry.coordinates),
      );
      const drawn = colors.filter((color) => color === BLACK);
      assert.strictEqual(drawn.length, 2);
      assert.strictEqual(view.count, drawn.length);
    });
  },
);
