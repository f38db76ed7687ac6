import { module, test } from 'qunit';
import {
  createDDSFilter,
  createLayerStack,
  datadriven,
} from 'ember-vector-data-view/core';
import { colorsAt, forEachMap, idle, once } from '../helpers/maps';
import {
  BLUE,
  GREEN,
  PLACES,
  RED,
  shopFeatures,
  shopSource,
  WHITE,
} from '../helpers/shops';
import { geojsonSource } from '../helpers/tiles';

function frozen(value) {
  if (typeof value === 'object' && value)
    Object.values(Object.freeze(value)).forEach(frozen);
  return value;
}

module('Layer stacks', () => {
  const styleFunction = frozen({
    property: 'foo',
    stops: [
      [0, 'red'],
      [1, 'blue'],
    ],
  });

  test('each stop has a filter, and the last is open-ended', (assert) => {
    assert.deepEqual(createDDSFilter(null, styleFunction, 0), [
      'all',
      ['>=', 'foo', 0],
      ['<', 'foo', 1],
    ]);
    assert.deepEqual(createDDSFilter(['has', 'bar'], styleFunction, 1), [
      'all',
      ['has', 'bar'],
      ['>=', 'foo', 1],
    ]);
    const categories = {
      property: 'foo',
      type: 'categorical',
      stops: [
        ['a', 1],
        [['b', 'c'], 2],
      ],
    };
    assert.deepEqual(createDDSFilter(null, categories, 0), [
      'all',
      ['==', 'foo', 'a'],
    ]);
    assert.deepEqual(createDDSFilter(null, categories, 1), [
      'all',
      ['in', 'foo', 'b', 'c'],
    ]);
  });

  test('each stop has a layer, whose type follows from the property', (assert) => {
    const options = frozen({
      source: 'roads',
      'source-layer': 'main',
      styleProperty: 'line-color',
      styleFunction,
      paint: { 'line-width': 2 },
    });
    assert.deepEqual(createLayerStack(options)[1], {
      id: 'roads-main-1',
      type: 'line',
      source: 'roads',
      'source-layer': 'main',
      filter: ['all', ['>=', 'foo', 1]],
      paint: { 'line-width': 2, 'line-color': 'blue' },
      layout: {},
    });
    assert.propContains(
      createLayerStack({
        source: 's',
        prefix: 'p',
        styleProperty: 'icon-image',
        styleFunction,
      })[0],
      { id: 'p-0', type: 'symbol', layout: { 'icon-image': 'red' } },
    );
  });

  test('stops out of order, or an unknown property, are refused', (assert) => {
    assert.throws(
      () =>
        createDDSFilter(
          null,
          {
            property: 'foo',
            stops: [
              [2, 'a'],
              [1, 'b'],
            ],
          },
          0,
        ),
      /ascending/,
    );
    assert.throws(
      () =>
        createLayerStack({
          source: 's',
          styleProperty: 'color',
          styleFunction,
        }),
      /styleProperty/,
    );
  });
});

forEachMap(
  'datadriven',
  ({ mapOf }) => {
    const emptyMap = () =>
      mapOf({
        source: shopSource(),
        layer: { layout: { visibility: 'none' } },
      });
    const fills = {
      source: 'source',
      'source-layer': 'features',
      styleProperty: 'fill-color',
    };

    test('it adds a source and draws intervals, under a filter in the new syntax', async (assert) => {
      const map = await emptyMap();
      const styleFunction = {
        property: 'staff',
        stops: [
          [1, BLUE],
          [5, RED],
        ],
      };
      const options = {
        source: geojsonSource(shopFeatures()),
        prefix: 'shops',
        styleProperty: 'fill-color',
        styleFunction,
        filter: ['!=', ['get', 'code'], 'd'],
      };
      assert.deepEqual(datadriven(map, frozen(options)), [
        'shops-0',
        'shops-1',
      ]);
      await idle(map);
      assert.deepEqual(await colorsAt(map, PLACES), [
        BLUE,
        WHITE,
        RED,
        WHITE,
        WHITE,
      ]);
    });

    test('it draws categories', async (assert) => {
      const map = await emptyMap();
      datadriven(map, {
        ...fills,
        styleFunction: {
          property: 'region',
          type: 'categorical',
          stops: [
            ['north', GREEN],
            [['east', 'west'], RED],
          ],
        },
      });
      await idle(map);
      assert.deepEqual(await colorsAt(map, PLACES), [
        GREEN,
        GREEN,
        WHITE,
        WHITE,
        RED,
      ]);
    });

    test('relative stops follow what is in view', async (assert) => {
      const map = await emptyMap();
      const [, upper] = datadriven(map, {
        ...fills,
        styleFunction: {
          property: 'staff',
          type: 'relative',
          stops: [
            [0, BLUE],
            [0.5, RED],
          ],
        },
      });
      const medianBecomes = async (median) => {
        while (map.getFilter(upper)[1][2] !== median)
          await once(map, 'styledata');
        await idle(map);
      };
      await medianBecomes(4);
      assert.deepEqual(await colorsAt(map, PLACES), [
        BLUE,
        BLUE,
        RED,
        RED,
        WHITE,
      ]);
      map.jumpTo({ center: [0, 28] });
      await medianBecomes(1.5);
      assert.deepEqual(await colorsAt(map, PLACES.slice(0, 2)), [RED, BLUE]);
    });
  },
  { ways: ['bytes'] },
);
