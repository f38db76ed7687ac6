import { test } from 'qunit';
import { colorsShownDuring } from '../helpers/frames';
import { colorsAt, forEachMap, idle, once } from '../helpers/maps';
import {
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
import { demSource, serveTerrain } from '../helpers/terrain';
import { box, point, vectorSource } from '../helpers/tiles';

const PAINTED = [BLUE, BLUE, RED, RED, GREY];
const NO_EDGES = { paint: { 'fill-antialias': false } };
const tilesOf = (map) => {
  const manager = (map.style.tileManagers ?? map.style.sourceCaches).source;
  return manager.getIds().map((id) => manager.getTileByID(id));
};

forEachMap(
  'Data view: paint buffers',
  ({ engine, show, mapOf, viewOf }) => {
    test.each(
      'no frame shows a tile in stale colours, or blank when they are known, by',
      ['buffers', 'feature-state'],
      async (assert, paintMode) => {
        const source = vectorSource([
          box([15, 15, 30, 30], { low: 1, high: 9 }, 1),
        ]);
        const here = { center: [22, 22], zoom: 3 };
        const { map, view } = await show(
          { source, layer: NO_EDGES, ...here },
          {
            paintMode,
            kpi: { property: 'low' },
            style: { breaks: [0, 5, 10], colors: [BLUE, RED] },
          },
        );
        const moveTo = async (camera) => {
          map.jumpTo(camera);
          await view.settled();
          await idle(map);
        };
        const shownMovingTo = (camera) =>
          colorsShownDuring(map, () => moveTo(camera));

        assert.false(
          (await shownMovingTo({ zoom: 4 })).has(GREY),
          'a new tile of a known feature',
        );
        await moveTo({ center: [-120, -40] });
        assert.deepEqual(
          await shownMovingTo(here),
          new Set([BLUE, WHITE]),
          'a cached tile',
        );

        await moveTo({ center: [-120, -40] });
        await view.setKPI({ property: 'high' }).settled();
        const shown = await shownMovingTo(here);
        assert.deepEqual(
          [shown.has(BLUE), shown.has(RED)],
          [false, true],
          'a cached tile, after a new KPI',
        );
      },
    );

    test('it sets no feature state, and picking still sees each radius', async (assert) => {
      const features = shopFeatures(([x, y], ...rest) => point(x, y, ...rest));
      const { map, view } = await show(
        { source: shopSource({ features }), layer: { type: 'circle' } },
        {
          ...SHOP_VIEW,
          style: {
            property: 'circle-radius',
            fn: (value) => Math.min(value / 10, 30),
          },
        },
      );
      await idle(map);
      const pickBeside = async (place) => {
        const { x, y } = map.project(place);
        return (await view.getFeatureAt([x + 28, y]))?.code;
      };
      assert.deepEqual(
        [await pickBeside(PLACES[2]), await pickBeside(PLACES[0])],
        ['c', undefined],
      );
      const { _state: store } = (
        map.style.tileManagers ?? map.style.sourceCaches
      ).source;
      assert.deepEqual([view.paintMode, store.state], ['buffers', {}]);
    });

    test('an expression that reads the feature takes feature state, and gives it up again', async (assert) => {
      const { map, view } = await show({ source: shopSource() }, SHOP_VIEW);
      const expr = ['case', ['==', ['get', 'region'], 'north'], GREEN, RED];
      await view.setStyle({ property: 'fill-color', expr }).settled();
      assert.deepEqual(
        [view.paintMode, await colorsAt(map, PLACES)],
        ['feature-state', [GREEN, GREEN, RED, RED, GREY]],
      );
      await view.setStyle(SHOP_VIEW.style).settled();
      assert.deepEqual(
        [view.paintMode, await colorsAt(map, PLACES)],
        ['buffers', PAINTED],
      );
      await view.setStyle(null).settled();
      assert.strictEqual(view.paintMode, null);
    });

    test.if(
      'a new KPI is drawn over terrain',
      engine !== 'mapbox',
      async (assert) => {
        const { map, view } = await show(
          { source: shopSource(), transformRequest: serveTerrain },
          SHOP_VIEW,
        );
        map.addSource('heights', demSource('plain'));
        map.setTerrain({ source: 'heights' });
        await view.settled();
        await idle(map);
        assert.deepEqual(await colorsAt(map, PLACES), PAINTED);
        await view.setKPI({ property: 'data', filter: 0 }).settled();
        assert.deepEqual(
          await colorsAt(map, PLACES),
          PLACES.map(() => BLUE),
        );
      },
    );

    test.if(
      'it waits for a tile that the map calls loaded, but built from older paint',
      /^maplibre(-5)?$/.test(engine),
      async (assert) => {
        const opacity = (expr) => ({ property: 'fill-opacity', expr });
        const { map, view } = await show(
          { source: shopSource(), layer: { paint: { 'fill-color': RED } } },
          { ...SHOP_VIEW, style: opacity(['literal', 0.5]) },
        );
        const source = map.getSource('source');
        source.loadTile = async (tile) => void (tile.state = 'loaded');
        const settling = view
          .setStyle(opacity(['step', ['zoom'], 0, 1, 1]))
          .settled();
        let isSettled = false;
        void settling.then(() => (isSettled = true));
        await once(map, 'styledata');
        for (let frame = 0; frame < 3; frame++) await idle(map);
        assert.false(isSettled);

        delete source.loadTile;
        map.style.tileManagers.source.reload();
        await settling;
        assert.deepEqual(await colorsAt(map, PLACES.slice(0, 1)), [RED]);
      },
    );

    const DAMAGE = {
      'are of another shape': (set) =>
        (set._featureMap.ids = [...set._featureMap.ids]),
      'fail as they are written': (set) => {
        for (const binder of Object.values(
          set.programConfigurations.layer.binders,
        ))
          if (binder.paintVertexArray)
            binder.paintVertexArray.constructor = undefined;
      },
    };
    test.each(
      'it falls back on feature state if the buffers',
      DAMAGE,
      async (assert, damage) => {
        const map = await mapOf({ source: shopSource() });
        const view = viewOf(map, { ...SHOP_VIEW, kpi: { property: 'staff' } });
        await view.settled();
        await idle(map);
        for (const { buckets } of tilesOf(map))
          if (buckets.layer) damage(buckets.layer.programConfigurations);
        await view.setKPI(SHOP_VIEW.kpi).settled();
        await idle(map);
        await view.settled();
        assert.deepEqual(
          [view.paintMode, await colorsAt(map, PLACES)],
          ['feature-state', PAINTED],
        );
      },
    );
  },
  { ways: ['bytes'], oldEngines: true },
);
