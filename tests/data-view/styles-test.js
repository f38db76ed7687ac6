import { test } from 'qunit';
import { codesOf, colorsAt, forEachMap } from '../helpers/maps';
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
  TWO_CLASSES,
  WHITE,
} from '../helpers/shops';
import { geojsonSource, point } from '../helpers/tiles';

const KPI = ['var', '_kpi'];
const SOUTH = [{ property: 'region', op: '==', value: 'south' }];
const rangesOf = (view) => view.legend.map(({ range }) => range);
const shopPoints = (hasIds) =>
  shopSource({
    features: shopFeatures(([x, y], properties, id) =>
      point(x, y, properties, hasIds ? id : undefined),
    ),
  });
const square = (color) => ({
  width: 8,
  height: 8,
  data: new Uint8Array(8 * 8 * 4).map((_, i) => color[i % 4]),
});

forEachMap(
  'Data view: classes',
  ({ show }) => {
    test('each method follows what is in view, and the legend matches the map', async (assert) => {
      const { map, view } = await show({ source: shopSource() }, SHOP_VIEW);
      const colors = [BLUE, RED];
      const methods = { quantile: 200, equal: 232.5, jenks: 300 };
      for (const [classify, middle] of Object.entries(methods)) {
        await view.setStyle({ classify, colors }).settled();
        assert.deepEqual(rangesOf(view), [
          [15, middle],
          [middle, 450],
        ]);
        assert.deepEqual(await colorsAt(map, PLACES), [
          BLUE,
          BLUE,
          RED,
          RED,
          GREY,
        ]);
      }
      view.setStyle({ classify: 'equal', colors });
      map.jumpTo({ center: [0, 28] });
      await view.settled();
      assert.deepEqual(rangesOf(view), [
        [15, 57.5],
        [57.5, 100],
      ]);
      assert.deepEqual(await colorsAt(map, PLACES.slice(0, 2)), [BLUE, RED]);
    });

    test('categories, z-scores and named palettes', async (assert) => {
      const { map, view } = await show(
        { source: shopSource() },
        {
          ...SHOP_VIEW,
          style: { ...TWO_CLASSES, zcolors: [BLUE, GREEN, RED] },
        },
      );
      await view.setZScoreStyle().settled();
      const { avg, stddev } = view.summary;
      assert.deepEqual(rangesOf(view)[1], [avg - stddev / 2, avg + stddev / 2]);
      assert.deepEqual(await colorsAt(map, PLACES), [
        BLUE,
        BLUE,
        GREEN,
        RED,
        GREY,
      ]);

      await view.setKPI({ property: 'region' }).settled();
      assert.deepEqual(codesOf(view), ['not-numeric']);
      await view.setStyle({ classify: 'categorical' }).settled();
      assert.deepEqual(
        view.legend.map(({ category, count }) => [category, count]),
        [
          ['east', 1],
          ['north', 2],
          ['south', 2],
        ],
      );
      const [east, north, south] = view.legend.map(({ color }) => color);
      assert.deepEqual(await colorsAt(map, PLACES), [
        north,
        north,
        south,
        south,
        east,
      ]);

      await view
        .setKPI({ property: 'staff' })
        .setStyle({ breaks: [0, 4, 8], colors: 'Viridis' })
        .settled();
      assert.deepEqual(await colorsAt(map, PLACES.slice(1, 3)), [
        '#440154',
        '#fde725',
      ]);
    });

    test('ties collapse, and one value or no spread still paints', async (assert) => {
      const features = [1, 1, 1, 1, 9].map((value, i) =>
        point(...PLACES[i], { value }, i),
      );
      const style = {
        classify: 'quantile',
        classes: 5,
        colors: [BLUE, BLACK, GREEN, BLACK, RED],
      };
      const { map, view } = await show(
        { source: geojsonSource(features), layer: { type: 'circle' } },
        { kpi: { property: 'value' }, style },
      );
      assert.deepEqual(
        view.legend.map(({ color, count }) => [color, count]),
        [
          [BLUE, 4],
          [RED, 1],
        ],
      );
      assert.deepEqual(await colorsAt(map, PLACES), [
        BLUE,
        BLUE,
        BLUE,
        BLUE,
        RED,
      ]);

      view.setFilter([{ property: 'value', op: '==', value: 1 }]);
      for (const classify of ['quantile', 'equal', 'jenks', 'zscore']) {
        await view.setStyle({ ...style, classify }).settled();
        assert.deepEqual(
          view.legend,
          [{ range: [1, 1], color: GREEN, count: 4 }],
          classify,
        );
      }
      assert.deepEqual(await colorsAt(map, PLACES), [
        GREEN,
        GREEN,
        GREEN,
        GREEN,
        WHITE,
      ]);
    });
  },
  { stores: true },
);

forEachMap(
  'Data view: other paint',
  ({ show, mapOf, viewOf, paintMode }) => {
    const WAYS = {
      'with ids': true,
      ...(!paintMode && { 'with no ids': false }),
    };

    test.each(
      'expressions and functions drive any property',
      WAYS,
      async (assert, hasIds) => {
        const layer = {
          type: 'circle',
          paint: { 'circle-color': GREEN, 'circle-radius': 3 },
        };
        const { map, view } = await show(
          { source: shopPoints(hasIds), layer },
          SHOP_VIEW,
        );
        await view
          .setStyle({
            property: 'circle-color',
            expr: JSON.stringify(['step', KPI, BLUE, 50, RED]),
            noDataColor: BLACK,
          })
          .settled();
        assert.deepEqual(await colorsAt(map, PLACES), [
          BLUE,
          RED,
          RED,
          RED,
          BLACK,
        ]);

        const beside = PLACES.map(([x, y]) => [x + 1.5, y]);
        const size = ['min', 20, ['/', KPI, 20]];
        const radius = {
          property: 'circle-radius',
          expr: ['interpolate', ['linear'], ['zoom'], 0, size, 9, size],
        };
        await view.setStyle(radius).settled();
        assert.deepEqual(
          await colorsAt(map, beside),
          [WHITE, WHITE, GREEN, GREEN, WHITE],
          'the colour is its own again',
        );

        const aboveMean = {
          property: 'circle-color',
          fn: (value, { avg }) => (value > avg ? RED : BLUE),
        };
        await view.setStyle([radius, aboveMean]).settled();
        assert.deepEqual(await colorsAt(map, beside), [
          WHITE,
          WHITE,
          RED,
          RED,
          WHITE,
        ]);
        await view.setFilter(SOUTH).settled();
        assert.deepEqual(
          await colorsAt(map, PLACES),
          [WHITE, WHITE, BLUE, RED, WHITE],
          'the function sees the new summary',
        );

        await view.setStyle(null).setFilter([]).settled();
        assert.deepEqual(await colorsAt(map, PLACES), [
          GREEN,
          GREEN,
          GREEN,
          GREEN,
          GREEN,
        ]);
      },
    );

    test("a filter hides strokes too, and keeps the layer's own opacity", async (assert) => {
      const paint = {
        'circle-radius': 1,
        'circle-stroke-width': 12,
        'circle-stroke-opacity': {
          stops: [
            [0, 0.2],
            [9, 0.2],
          ],
        },
      };
      const { map } = await show(
        { source: shopPoints(true), layer: { type: 'circle', paint } },
        { filter: SOUTH },
      );
      assert.deepEqual(
        await colorsAt(map, [
          [-11, 12],
          [1, 0],
        ]),
        [WHITE, '#cccccc'],
      );
    });

    test('an expression over the zoom can give way to one that is not', async (assert) => {
      const faint = [
        'interpolate',
        ['linear'],
        ['zoom'],
        0,
        ['/', KPI, 9000],
        9,
        0.5,
      ];
      const { map, view } = await show(
        { source: shopSource() },
        { ...SHOP_VIEW, style: { property: 'fill-opacity', expr: faint } },
      );
      await view.setStyle(TWO_CLASSES).settled();
      assert.deepEqual(await colorsAt(map, PLACES), [
        BLUE,
        BLUE,
        RED,
        RED,
        GREY,
      ]);
    });

    test('extrusions are coloured, raised and hidden', async (assert) => {
      const style = [
        TWO_CLASSES,
        { property: 'fill-extrusion-height', fn: (value) => value * 1000 },
      ];
      const filter = [{ property: 'code', op: '!=', value: 'b' }];
      const { map } = await show(
        { source: shopSource(), layer: { type: 'fill-extrusion' } },
        { ...SHOP_VIEW, style, filter },
      );
      map.setLight({ intensity: 0 });
      const [low, hidden, high] = await colorsAt(map, PLACES);
      assert.deepEqual(
        [/^#0.0.f.$/.test(low), hidden, /^#f.0.0.$/.test(high)],
        [true, WHITE, true],
        `${low} ${high}`,
      );
      // A lookup holds the height in the expression itself.
      // eslint-disable-next-line qunit/no-early-return
      if (paintMode === 'expression') return;
      const state = map.getFeatureState({
        source: 'source',
        sourceLayer: 'features',
        id: 3,
      });
      const [, [, heightKey]] = map.getPaintProperty(
        'layer',
        'fill-extrusion-height',
      );
      assert.strictEqual(state[heightKey], 300_000);
    });

    test('symbols are coloured and hidden', async (assert) => {
      const layer = {
        type: 'symbol',
        layout: { 'icon-image': 'square', 'icon-size': 2 },
      };
      const map = await mapOf({ source: shopPoints(true), layer });
      map.addImage('square', square([0, 0, 0, 255]), { sdf: true });
      await viewOf(map, {
        ...SHOP_VIEW,
        filter: [{ property: 'code', op: '!=', value: 'b' }],
      }).settled();
      assert.deepEqual(await colorsAt(map, PLACES), [
        BLUE,
        WHITE,
        RED,
        RED,
        GREY,
      ]);
    });

    test('patterns, which cannot read feature state, are driven too', async (assert) => {
      const map = await mapOf({ source: shopSource() });
      map.addImage('low', square([0, 0, 255, 255]));
      map.addImage('high', square([255, 0, 0, 255]));
      await viewOf(map, {
        ...SHOP_VIEW,
        style: {
          property: 'fill-pattern',
          fn: (value) => (value > 250 ? 'high' : 'low'),
        },
      }).settled();
      assert.deepEqual(await colorsAt(map, PLACES.slice(0, 4)), [
        BLUE,
        BLUE,
        RED,
        RED,
      ]);
    });

    test('a style function that throws is an error that a new style mends', async (assert) => {
      const { view } = await show({ source: shopSource() }, SHOP_VIEW);
      const fn = () => {
        throw new Error('no colour');
      };
      await assert.rejects(
        view.setStyle({ property: 'fill-color', fn }).settled(),
        /no colour/,
      );
      await assert.rejects(
        view.setStyle({ property: 'fill-color', fn: () => 'redd' }).settled(),
        /must be a color, not "redd"/,
      );
      await view.setStyle(TWO_CLASSES).settled();
      assert.strictEqual(view.status, 'ready');
    });
  },
  {
    ways: ['bytes', 'feature-state', 'expression'],
    oldEngines: true,
    stores: true,
  },
);
