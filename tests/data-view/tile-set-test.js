import { module, test } from 'qunit';
import { VectorDataView } from 'ember-vector-data-view/core';
import {
  colorsAt,
  createMap,
  createView,
  ENGINES,
  once,
  setupMaps,
} from '../helpers/maps';
import {
  APPLES_2020,
  BLUE,
  GREY,
  PLACES,
  RED,
  shopFeatures,
  shopSource,
  TWO_CLASSES,
} from '../helpers/shops';
import { ABSENT_URL, geojsonSource, point, serveTiles } from '../helpers/tiles';

const BACKGROUND = {
  id: 'background',
  type: 'background',
  paint: { 'background-color': '#ffffff' },
};
const styleWith = (...layers) => ({
  version: 8,
  transition: { duration: 0 },
  glyphs: `${ABSENT_URL}?{fontstack}{range}`,
  sources: { towns: geojsonSource([]) },
  layers: [BACKGROUND, ...layers],
});
const LABELS = {
  id: 'labels',
  type: 'symbol',
  source: 'towns',
  layout: { 'text-field': '{name}' },
};

/** The URL of the shops' description, as `pack` would write it. */
const tileSetOf = (noted, options) =>
  shopSource({
    ...options,
    tileJson: {
      vector_layers: [{ id: 'features', fields: {} }],
      vector_data_view: {
        version: 1,
        id: 'code',
        data: 'data',
        geometry: ['polygon'],
        ...noted,
      },
    },
  }).url;

const idsOf = (map) => map.getStyle().layers.map(({ id }) => id);

for (const engine of ENGINES)
  module(`Data view: a whole tile set (${engine})`, function (hooks) {
    setupMaps(hooks);

    const baseMap = (options) =>
      createMap(engine, {
        source: geojsonSource([]),
        style: styleWith(LABELS),
        waits: false,
        ...options,
      });

    test('goes under the labels of a style that is still loading, and leaves nothing behind', async (assert) => {
      const map = await baseMap();
      const view = createView({
        map,
        layer: undefined,
        tileSet: tileSetOf(),
        kpi: APPLES_2020,
        style: TWO_CLASSES,
      });
      const statuses = [];
      view.on('status', ({ status }) => statuses.push(status));
      await view.settled();
      assert.deepEqual(statuses, ['ready']);
      assert.deepEqual([view.count, view.summary.sum], [5, 865]);
      assert.deepEqual(await colorsAt(map, PLACES), [
        BLUE,
        BLUE,
        RED,
        RED,
        GREY,
      ]);
      assert.deepEqual(view.layers, [view.layer]);
      assert.deepEqual(idsOf(map), ['background', view.layer, 'labels']);

      view.destroy();
      assert.deepEqual(idsOf(map), ['background', 'labels']);
      assert.deepEqual(Object.keys(map.getStyle().sources), ['towns']);
    });

    for (const [kind, features, style] of [
      [
        'polygon',
        shopFeatures(),
        { classify: 'quantile', noDataColor: '#123456' },
      ],
      [
        'point',
        shopFeatures((at, ...rest) => point(...at, ...rest)),
        [TWO_CLASSES, { property: 'circle-radius', size: [2, 9] }],
      ],
    ])
      test(`gives a layer of ${kind}s its expressions once, before any tile is built`, async (assert) => {
        const map = await baseMap();
        const [written, { setPaintProperty }] = [[], map];
        let hasTile = false;
        map.on(
          'sourcedata',
          ({ tile, sourceId }) =>
            (hasTile ||= Boolean(tile) && sourceId !== 'towns'),
        );
        map.setPaintProperty = (layer, name, ...rest) => {
          written.push(hasTile ? 'late' : name);
          return setPaintProperty.call(map, layer, name, ...rest);
        };
        const tileSet = tileSetOf({ geometry: [kind] }, { features });
        const view = createView({ map, layer: undefined, tileSet, style });
        await view.settled();
        await view
          .setFilter([{ property: 'staff', op: '>', value: 3 }])
          .settled();
        assert.strictEqual(view.paintMode, 'buffers');
        assert.deepEqual(
          written,
          kind === 'point'
            ? [
                'circle-color',
                'circle-radius',
                'circle-opacity',
                'circle-stroke-opacity',
              ]
            : ['fill-color', 'fill-opacity'],
        );
      });

    test("opens on the tile set's own KPI, in the levels that the app leaves open", async (assert) => {
      const map = await baseMap();
      const tileSet = tileSetOf({
        start: { year: '2020', item: 'pears', kpi: 'sold' },
      });
      const kpi = { property: 'data', filter: { kpi: 'price' } };
      const view = createView({ map, layer: undefined, tileSet, kpi });
      await view.settled();
      assert.deepEqual(view.coordinates, {
        year: '2020',
        item: 'pears',
        kpi: 'price',
      });
      assert.strictEqual(view.summary.sum, 15);
    });

    for (const diff of [true, false])
      test(`returns to a style that is replaced with diff: ${diff}`, async (assert) => {
        const map = await baseMap();
        const view = createView({
          map,
          layer: undefined,
          tileSet: tileSetOf(),
          kpi: APPLES_2020,
          style: TWO_CLASSES,
        });
        await view.settled();
        const errors = [];
        view.on('status', ({ error }) => error && errors.push(error.message));
        const changed = once(map, 'styledata');
        map.setStyle(styleWith({ ...LABELS, id: 'names' }), { diff });
        await changed;
        await view.settled();
        assert.deepEqual(idsOf(map), ['background', view.layer, 'names']);
        assert.deepEqual(await colorsAt(map, PLACES), [
          BLUE,
          BLUE,
          RED,
          RED,
          GREY,
        ]);
        assert.deepEqual(errors, []);
      });

    test('draws each kind of shape, and colours the commonest', async (assert) => {
      const map = await baseMap();
      const features = [
        ...shopFeatures(),
        point(0, 12, { code: 'p', data: '1,1,1,1,1,1,1,1', staff: 0 }, 9),
      ];
      const tileSet = tileSetOf(
        { geometry: ['polygon', 'point'] },
        { features },
      );
      const view = createView({
        map,
        layer: undefined,
        tileSet,
        kpi: APPLES_2020,
        style: TWO_CLASSES,
      });
      await view.settled();
      assert.deepEqual(
        view.layers.map((id) => map.getLayer(id).type),
        ['fill', 'circle'],
      );
      assert.deepEqual(
        [
          view.count,
          ...(await colorsAt(map, [
            [0, 12],
            [0, 0],
          ])),
        ],
        [5, GREY, RED],
      );
      await view
        .setFilter([{ property: 'staff', op: '>', value: 0 }])
        .settled();
      assert.deepEqual(await colorsAt(map, [[0, 12]]), ['#ffffff']);
    });

    test('says why it cannot be read, and is fetched again when asked', async (assert) => {
      const tileSet = tileSetOf();
      let isDown = true;
      const map = await baseMap({
        transformRequest: (url) =>
          isDown ? { url: ABSENT_URL } : serveTiles(url),
      });
      const view = createView({ map, layer: undefined, tileSet });
      await assert.rejects(view.settled(), /404/);
      isDown = false;
      await view.settled();
      assert.strictEqual(view.count, 5);

      const foreign = createView({
        map,
        layer: undefined,
        tileSet: shopSource().url,
      });
      await assert.rejects(
        foreign.settled(),
        /does not say what shapes it holds/,
      );
      assert.throws(
        () => new VectorDataView({ map, layer: 'labels', tileSet }),
        /either `layer` or `tileSet`/,
      );
    });
  });
