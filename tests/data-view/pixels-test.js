// Each way of painting is held to a map with no view, styled by hand.
import { test } from 'qunit';
import { countDifferences, nextFrame } from '../helpers/frames';
import { forEachMap, idle, once, styleOf } from '../helpers/maps';
import { BLUE, GREY, RED } from '../helpers/shops';
import { box, feature, point, vectorSource } from '../helpers/tiles';

const MODES = ['buffers', 'feature-state', 'expression'];
const KPI = ['var', '_kpi'];
const HALF_GREEN = 'rgba(0, 160, 0, 0.5)';
const HOVER_OPACITY = [
  'case',
  ['boolean', ['feature-state', 'hover'], false],
  1,
  0.6,
];

const square = (x, y, ...rest) => box([x - 3, y - 3, x + 3, y + 3], ...rest);
const byZoom = (low, high) => [
  'interpolate',
  ['linear'],
  ['zoom'],
  0,
  low,
  6,
  high,
];
const size = (value) => byZoom(['+', 1, value], ['*', 2, value]);

/** For each type of layer: its shapes, its own paint, and a number to drive. */
const LAYERS = {
  fill: { shape: square, paint: { 'fill-opacity': HOVER_OPACITY } },
  line: {
    shape: (x, y, ...rest) =>
      feature(
        'LineString',
        [
          [x - 3, y - 2],
          [x + 3, y + 2],
        ],
        ...rest,
      ),
    paint: { 'line-opacity': byZoom(0.5, 1) },
    sized: ['line-width', size, 1],
  },
  circle: {
    shape: point,
    paint: { 'circle-opacity': HOVER_OPACITY, 'circle-stroke-width': 1 },
    sized: ['circle-radius', size, 5],
  },
  'fill-extrusion': {
    shape: square,
    paint: {},
    sized: ['fill-extrusion-height', (value) => ['*', value, 50_000], 0],
  },
};

/** A grid over several tiles, with text ids and some missing values. */
function gridOf(shape) {
  return Array.from({ length: 63 }, (_, n) => {
    const properties = {
      key: `place ${n}`,
      a: (n * 7) % 10,
      b: (n * 3) % 9,
      ...(n % 11 > 0 && { c: n % 8 }),
    };
    return shape((n % 9) * 8 - 33, Math.floor(n / 9) * 8 - 25, properties);
  });
}

function viewStyleOf(type) {
  const [property, expression] = LAYERS[type].sized ?? [];
  return [
    { breaks: [0, 3, 6, 10], colors: [BLUE, HALF_GREEN, RED] },
    ...(property ? [{ property, expr: expression(KPI) }] : []),
  ];
}

/** The layer that draws by itself what a view would. */
function handStyled(type, { kpi, least }) {
  const { paint, sized: [property, expression, fallback] = [] } = LAYERS[type];
  const value = ['get', kpi];
  const perOutput = (output, wrap) =>
    output[0] === 'interpolate'
      ? byZoom(wrap(output[4]), wrap(output[6]))
      : wrap(output);
  const orElse = (other) => (output) => ['case', ['has', kpi], output, other];
  return {
    type,
    filter: ['>=', ['get', 'b'], least],
    paint: {
      ...paint,
      [`${type}-color`]: orElse(GREY)([
        'step',
        value,
        BLUE,
        3,
        HALF_GREEN,
        6,
        RED,
      ]),
      ...(property && {
        [property]: perOutput(expression(value), orElse(fallback)),
      }),
    },
  };
}

const HOVERED = { source: 'source', sourceLayer: 'features', id: 'place 31' };
const jump = (camera) => ({ act: (map) => map.jumpTo(camera) });

/** Each step may change the KPI and the filter, and act on the map. */
const STEPS = {
  'at first': {},
  'with another KPI': { kpi: 'c' },
  filtered: { least: 4 },
  'with a hidden feature hovered': {
    act: (map) => map.setFeatureState(HOVERED, { hover: true }),
  },
  'with that feature shown': { least: 2 },
  'with the hover ended': { act: (map) => map.removeFeatureState(HOVERED) },
  'between zooms, tilted': jump({ zoom: 2.6, pitch: 40 }),
  'past the top zoom': jump({ zoom: 4.4, pitch: 0, center: [1, 2] }),
  'elsewhere, with another KPI': {
    kpi: 'a',
    ...jump({ center: [23, 15], zoom: 3.4 }),
  },
  'back among cached tiles': jump({ zoom: 2, center: [0, 0] }),
  'in another copy of the world': jump({ zoom: 0.2, center: [345, 0] }),
  'after a reload': {
    act: (map) =>
      map.jumpTo({ zoom: 2, center: [0, 0] }).setLayerZoomRange('layer', 0, 20),
  },
  'after a new style': {
    least: 5,
    act: (map, style) => map.setStyle(style, { diff: false }),
  },
};

forEachMap(
  'Data view: pixel for pixel',
  ({ engine, mapOf, viewOf }) => {
    test.each(
      'every way draws as the map itself would, in a layer of type',
      Object.keys(LAYERS),
      async (assert, type) => {
        const { shape, paint } = LAYERS[type];
        const source = vectorSource(gridOf(shape), {
          promoteId: 'key',
          maxzoom: 3,
        });
        const own = { type, paint };
        const size = [192, 160];
        const oracle = await mapOf({ source, layer: own, size });
        const unstyled = await idle(oracle).then(() => nextFrame(oracle));
        const views = [];
        for (const paintMode of MODES)
          views.push(
            viewOf(await mapOf({ source, layer: own, size }), {
              paintMode,
              style: viewStyleOf(type),
            }),
          );

        let choice = { kpi: 'a', least: 0 };
        for (const [step, { act, ...changes }] of Object.entries(STEPS)) {
          choice = { ...choice, ...changes };
          const style = styleOf(source, handStyled(type, choice));
          const { filter, paint } = style.layers[1];
          oracle.setFilter('layer', filter);
          for (const name in paint)
            oracle.setPaintProperty('layer', name, paint[name]);
          act?.(oracle, style);
          const expected = idle(oracle).then(() => nextFrame(oracle));

          const differences = views.map(async (view) => {
            act?.(view.map, styleOf(source, own));
            await view
              .setKPI({ property: choice.kpi })
              .setFilter(
                choice.least
                  ? [{ property: 'b', op: '>=', value: choice.least }]
                  : [],
              )
              .settled();
            return countDifferences(await nextFrame(view.map), await expected);
          });
          assert.deepEqual(await Promise.all(differences), [0, 0, 0], step);
          assert.true(
            new Set(await expected).size > 2,
            `there is something to see ${step}`,
          );
          if (step === 'at first')
            assert.deepEqual(
              views.map((view) => view.paintMode),
              MODES,
            );
        }

        for (const view of views) {
          view.destroy();
          await idle(view.map);
          assert.strictEqual(
            countDifferences(await nextFrame(view.map), unstyled),
            0,
            'after destroy',
          );
        }
      },
    );

    // The older engines draw nothing once their context has been lost.
    test.if(
      'the paint returns with a lost WebGL context',
      /^maplibre(-5)?$/.test(engine),
      async (assert) => {
        for (const paintMode of MODES) {
          const map = await mapOf({
            source: vectorSource(gridOf(square), { promoteId: 'key' }),
          });
          const filter = [{ property: 'b', op: '>', value: 2 }];
          const view = viewOf(map, {
            paintMode,
            kpi: { property: 'a' },
            style: viewStyleOf('fill'),
            filter,
          });
          await view.settled();
          const before = await nextFrame(map);

          const context =
            map.painter.context.gl.getExtension('WEBGL_lose_context');
          context.loseContext();
          await once(map, 'webglcontextlost');
          // The browser allows it only after the event has been handled.
          await new Promise(requestAnimationFrame);
          context.restoreContext();
          await once(map, 'webglcontextrestored');
          await view.settled();
          assert.deepEqual(
            [countDifferences(await nextFrame(map), before), view.paintMode],
            [0, paintMode],
          );
        }
      },
    );
  },
  { ways: ['bytes'], oldEngines: true },
);
