import { test } from 'qunit';
import { codesOf, colorsAt, forEachMap, idle } from '../helpers/maps';
import {
  BLACK,
  BLUE,
  GREEN,
  GREY,
  PLACES,
  RED,
  SHOP_VIEW,
  shopFeatures,
  shopSource,
  WHITE,
} from '../helpers/shops';
import { geojsonSource, point, ring } from '../helpers/tiles';

const SOUTH = [{ property: 'region', op: '==', value: 'south' }];
const shopPoints = () =>
  shopSource({
    features: shopFeatures(([x, y], ...rest) => point(x, y, ...rest)),
  });

/** Whether each circle reaches so many pixels from its centre. */
async function reaches(map, radii, offset) {
  const places = PLACES.map((place, i) => {
    const { x, y } = map.project(place);
    return map.unproject([x + radii[i] + offset, y]);
  });
  return (await colorsAt(map, places)).map((color) => color !== WHITE);
}

forEachMap(
  'Data view: fields, sizes and linked layers',
  ({ show, mapOf, viewOf }) => {
    test("a circle's area follows its own field, beside colours of the KPI", async (assert) => {
      const size = {
        property: 'circle-radius',
        size: [5, 32],
        field: { property: 'staff' },
      };
      const { map, view } = await show(
        { source: shopPoints(), layer: { type: 'circle' } },
        { ...SHOP_VIEW, style: [SHOP_VIEW.style, size] },
      );
      const radii = [3, 0, 8, 5, 0].map((staff) =>
        Math.max(5, 32 * Math.sqrt(staff / 8)),
      );
      assert.deepEqual(await reaches(map, radii, -2), Array(5).fill(true));
      assert.deepEqual(await reaches(map, radii, 2), Array(5).fill(false));
      assert.deepEqual(await colorsAt(map, PLACES), [
        BLUE,
        BLUE,
        RED,
        RED,
        GREY,
      ]);

      assert.throws(
        () => view.setStyle({ ...size, size: [9, 2] }),
        /\[least, greatest\]/,
      );
      assert.throws(
        () => view.setStyle({ ...size, property: 'circle-color' }),
        /a radius or a width/,
      );
      assert.throws(
        () => view.setStyle({ ...size, field: { property: 'stuff' } }),
        /no property "stuff"/,
      );
      assert.throws(
        () => view.setStyle({ ...size, across: 'day' }),
        /no level "day"/,
      );
    });

    test('classes, an expression and a function each draw their own field, with no KPI', async (assert) => {
      const { map, view } = await show(
        { source: shopSource() },
        { uniqueId: 'code' },
      );
      const own = { property: 'fill-color', field: { property: 'staff' } };
      for (const style of [
        { breaks: [0, 4, 9], colors: [BLUE, RED] },
        { expr: ['step', ['var', '_kpi'], BLUE, 4, RED] },
        { fn: (staff, { avg }) => (staff < avg ? BLUE : RED) },
      ]) {
        await view.setStyle({ ...own, ...style }).settled();
        assert.deepEqual(await colorsAt(map, PLACES), [
          BLUE,
          BLUE,
          RED,
          RED,
          GREY,
        ]);
      }
    });

    test('linked layers hide with the filters, whenever they are added, and get their paint back', async (assert) => {
      const map = await mapOf({ source: shopSource() });
      const add = (id, color, filter) =>
        map.addLayer({
          id,
          type: 'fill',
          source: 'source',
          'source-layer': 'features',
          paint: { 'fill-color': color },
          filter,
        });
      add('first', GREEN, ['!=', ['get', 'code'], 'c']);
      const view = viewOf(map, {
        ...SHOP_VIEW,
        linkedLayers: ['first', 'late'],
      });
      await view.setFilter(SOUTH).settled();
      assert.deepEqual(await colorsAt(map, PLACES), [
        WHITE,
        WHITE,
        RED,
        GREEN,
        WHITE,
      ]);
      assert.deepEqual(codesOf(view), ['linked-layer-absent']);

      add('late', BLACK, ['!=', ['get', 'code'], 'd']);
      await view.settled();
      assert.deepEqual(await colorsAt(map, PLACES), [
        WHITE,
        WHITE,
        BLACK,
        GREEN,
        WHITE,
      ]);
      map.removeLayer('late');
      await view.setFilter([{ ...SOUTH[0], op: '!=' }]).settled();
      assert.deepEqual(await colorsAt(map, PLACES), [
        GREEN,
        GREEN,
        WHITE,
        WHITE,
        GREEN,
      ]);

      view.destroy();
      await idle(map);
      assert.deepEqual(await colorsAt(map, PLACES), [
        GREEN,
        GREEN,
        BLACK,
        GREEN,
        GREEN,
      ]);
      map.addSource('other', geojsonSource([]));
      map.addLayer({ id: 'other', type: 'line', source: 'other' });
      assert.throws(
        () => viewOf(map, { linkedLayers: ['other'] }),
        /must be "source", as the view's is/,
      );
    });

    test('a linked layer in another source layer is matched by id', async (assert) => {
      const labels = shopFeatures(([x, y], { code }) =>
        point(x, y, { code }, 1),
      );
      const map = await mapOf({
        source: shopSource({ otherLayers: { labels } }),
      });
      const paint = { 'circle-color': GREEN };
      map.addLayer({
        id: 'labels',
        type: 'circle',
        source: 'source',
        'source-layer': 'labels',
        paint,
      });
      await viewOf(map, {
        ...SHOP_VIEW,
        linkedLayers: ['labels'],
        filter: SOUTH,
      }).settled();
      assert.deepEqual(await colorsAt(map, PLACES), [
        WHITE,
        WHITE,
        GREEN,
        GREEN,
        WHITE,
      ]);
    });

    test('features with no id are painted by a joined table and hidden by an area', async (assert) => {
      const features = shopFeatures(([x, y], { code }) =>
        point(x, y, { code }),
      );
      const rows = [1, 300, 400].map((sales, i) => ({ code: 'abc'[i], sales }));
      const { map, view } = await show(
        { source: geojsonSource(features), layer: { type: 'circle' } },
        {
          table: { rows, id: 'code' },
          kpi: { property: 'sales' },
          style: SHOP_VIEW.style,
        },
      );
      const value = { type: 'Polygon', coordinates: [ring(-20, -20, 5, 20)] };
      await view.setFilter([{ op: 'intersects', value }]).settled();
      assert.deepEqual(await colorsAt(map, PLACES), [
        BLUE,
        WHITE,
        RED,
        GREY,
        WHITE,
      ]);
    });
  },
  { ways: ['bytes', 'feature-state', 'expression', 'queries'] },
);
