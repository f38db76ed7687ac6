import { test } from 'qunit';
import { colorsAt, forEachMap, idle, styleOf } from '../helpers/maps';
import {
  APPLES_2020,
  BLUE,
  DICT,
  PLACES,
  RED,
  SHOP_VIEW,
  SHOPS,
  shopSource,
  WHITE,
} from '../helpers/shops';
import { geojsonSource, point } from '../helpers/tiles';

const KPI = { property: 'kpi_value' };
const pluck = (rows, name) => rows.map((row) => row[name]);

forEachMap(
  'Data view: queries',
  ({ show }) => {
    test('values and features', async (assert) => {
      const { map, view } = await show({ source: shopSource() }, SHOP_VIEW);
      view.setFilter([{ property: 'staff', op: '>=', value: 1 }], 'staffed');
      const codes = async (...options) =>
        (await view.getValues('code', null, ...options)).sort().join();
      assert.strictEqual(await codes(), 'a,c,d');
      assert.strictEqual(await codes(true), 'a,c,d,far');
      assert.strictEqual(await codes({ ignoreFilter: 'staffed' }), 'a,b,c,d,e');
      assert.deepEqual(
        (await view.getValues('data', { item: 'pears' })).sort(),
        [30, 70, null],
      );

      const all = await view.getFeatures();
      assert.deepEqual(await view.getFeatures({ offset: 1, limit: 1 }), [
        all[1],
      ]);
      assert.deepEqual(await view.getFeature('e'), {
        id: 'e',
        code: 'e',
        name: 'Elm',
        region: 'east',
        data: SHOPS[4].cube,
      });
      assert.strictEqual(await view.getFeature('nowhere'), undefined);

      assert.strictEqual(
        (await view.getFeatureAt(map.project(PLACES[0]))).id,
        'a',
      );
      assert.strictEqual(
        await view.getFeatureAt(map.project(PLACES[1])),
        undefined,
        'what a filter hides is not picked',
      );
      assert.strictEqual(await view.getFeatureAt([1, 1]), undefined);
    });

    test('features with only the fields that are asked for', async (assert) => {
      const { map, view } = await show({ source: shopSource() }, SHOP_VIEW);
      const fields = [
        { name: 'title', property: 'name' },
        { name: 'staff', property: 'staff' },
        { name: 'pears', property: 'data', filter: { item: 'pears' } },
        { name: 'growth', delta: { levelName: 'year' } },
      ];
      const alder = {
        id: 'a',
        title: 'Alder',
        staff: 3,
        pears: 30,
        growth: 50,
      };
      const elm = {
        id: 'e',
        title: 'Elm',
        staff: null,
        pears: 90,
        growth: null,
      };
      assert.deepEqual(await view.getFeature('e', { fields }), elm);
      assert.deepEqual(
        await view.getFeatureAt(map.project(PLACES[0]), { fields }),
        alder,
      );
      assert.deepEqual(
        (await view.getFeatures({ fields })).filter(({ id }) =>
          /[ae]/.test(id),
        ),
        [alder, elm],
      );
      assert.deepEqual(await view.getFeature('a', { fields: [] }), { id: 'a' });
      await assert.rejects(
        view.getFeature('a', { fields: ['name'] }),
        /The fields must be a list of \{ name, property \}/,
      );
      assert.deepEqual(view.diagnostics, []);
    });

    test('aggregates and histograms', async (assert) => {
      const { view } = await show({ source: shopSource() }, SHOP_VIEW);
      assert.propContains(
        await view.getAggs({
          ...KPI,
          groupBy: 'region',
          range: 'south',
          percentiles: [0, 0.25],
        }),
        { count: 2, sum: 750, stddev: 75, percentiles: [300, 337.5] },
      );
      assert.propContains(
        await view.getAggs({
          property: 'staff',
          groupby: 'data',
          groupbyfilter: { year: 2019 },
          range: [0, 200],
        }),
        { count: 2, missing: 1, sum: 11 },
      );
      assert.deepEqual(await view.getAggs({ property: 'name' }), {
        count: 5,
        missing: 0,
        min: null,
        max: null,
        sum: null,
        avg: null,
        median: null,
        stddev: null,
      });

      assert.deepEqual(
        await view.getHistogram({ ...KPI, ranges: [15, 20, 100, 300] }),
        [
          { range: [15, 20], count: 1, min: 15, max: 15, sum: 15, avg: 15 },
          {
            range: [20, 100],
            count: 0,
            min: null,
            max: null,
            sum: 0,
            avg: null,
          },
          {
            range: [100, 300],
            count: 2,
            min: 100,
            max: 300,
            sum: 400,
            avg: 200,
          },
        ],
      );
      const regions = await view.getHistogram({ ...KPI, groupBy: 'region' });
      assert.deepEqual(
        [pluck(regions, 'category'), pluck(regions, 'sum')],
        [
          ['east', 'north', 'south'],
          [0, 115, 750],
        ],
      );
      assert.deepEqual(
        pluck(
          await view.getHistogram({
            property: 'region',
            ranges: ['south', 'moon'],
          }),
          'count',
        ),
        [2, 0],
      );
      assert.strictEqual((await view.getHistogram(KPI)).length, 10);
    });

    test('ranking and series', async (assert) => {
      const { view } = await show({ source: shopSource() }, SHOP_VIEW);
      const growth = { name: 'growth', delta: { levelName: 'year' } };
      assert.deepEqual(
        await view.getRanking([
          { name: 'name', property: 'name' },
          { ...growth, isDefaultSort: true },
        ]),
        [
          { id: 'd', name: 'Dogwood', growth: 212.5 },
          { id: 'a', name: 'Alder', growth: 50 },
          { id: 'b', name: 'Birch', growth: -50 },
          { id: 'c', name: 'Cedar', growth: null },
          { id: 'e', name: 'Elm', growth: null },
        ],
      );
      assert.deepEqual(
        pluck(
          await view.getRanking([{ name: 'kpi', ...KPI }], {
            order: 'asc',
            offset: 3,
            limit: 5,
          }),
          'id',
        ),
        ['d', 'e'],
      );
      const changes = [
        { name: 'by', delta: { levelName: 'year', mode: 'absolute' } },
        { name: 'before', delta: { levelName: 'year', steps: 2 } },
      ];
      assert.deepEqual(await view.getRanking(changes, { limit: 1 }), [
        { id: 'd', by: 850, before: null },
      ]);

      assert.deepEqual(
        (await view.getSeries({ xAxis: 'year' })).map(({ x, y }) => [
          x,
          y.sum,
          y.count,
        ]),
        [
          ['2019', -140, 5],
          ['2020', 865, 4],
        ],
      );
      assert.deepEqual(
        (
          await view.getSeries({
            xAxis: 'year',
            yAxis: 'item',
            yAxisFilter: ['pears'],
          })
        )[1].y,
        { pears: { count: 4, min: 5, max: 90, sum: 195, avg: 48.75 } },
      );
      assert.deepEqual(
        pluck(
          await view.getSeries({ xAxis: 'year', yAxis: 'item', id: 'c' }),
          'y',
        ),
        [
          { apples: 0, pears: 40 },
          { apples: 300, pears: null },
        ],
      );
      assert.deepEqual(
        pluck(
          await view.getSeries({
            x_axis: 'year',
            y_axis: 'item',
            y_axis_filter: (item) => item === 'apples',
            id: 'far',
          }),
          'y',
        ),
        [1, 9000],
      );
    });

    test('the older spellings, and a dictionary inside an MBTiles entry', async (assert) => {
      const source = shopSource({
        tileJson: {
          dict: undefined,
          json: JSON.stringify({ dict: JSON.stringify(DICT) }),
        },
      });
      const { view } = await show(
        { source },
        {
          layer: undefined,
          layername: 'layer',
          sourcename: 'source',
          uniqueid: 'code',
          dataproperty: 'data',
          kpi: APPLES_2020,
        },
      );
      assert.deepEqual(
        [view.summary.sum, (await view.getFeature('a')).name],
        [865, 'Alder'],
      );
    });

    test('the map and the numbers agree on lists that are empty, repeat or mix types', async (assert) => {
      const { map, view } = await show({ source: shopSource() }, SHOP_VIEW);
      const lists = [
        [
          { property: 'region', op: 'in', value: [] },
          0,
          [WHITE, WHITE, WHITE, WHITE],
        ],
        [
          { property: 'region', op: 'in', value: ['north', 'north', 7, null] },
          2,
          [BLUE, BLUE, WHITE, WHITE],
        ],
        [
          { property: 'staff', op: 'not-in', value: ['3', 8, 'many'] },
          2,
          [WHITE, BLUE, WHITE, RED],
        ],
        [
          { property: 'name', op: 'contains', value: 'e' },
          2,
          [BLUE, WHITE, RED, WHITE],
        ],
      ];
      for (const [condition, count, colors] of lists) {
        await view.setFilter([condition]).settled();
        assert.deepEqual(
          [view.count, await colorsAt(map, PLACES.slice(0, 4))],
          [count, colors],
        );
      }
    });

    test('selecting a bin counts what it showed, with values on every edge', async (assert) => {
      const features = Array.from({ length: 11 }, (_, i) =>
        point(i, 0, { value: 0.1 * i + 0.3 }, i),
      );
      const { view } = await show(
        { source: geojsonSource(features), layer: { type: 'circle' } },
        { kpi: { property: 'value' } },
      );
      const query = { ...KPI, ignoreFilter: 'brush' };
      const bins = await view.getHistogram(query);
      assert.strictEqual(
        bins.reduce((sum, bin) => sum + bin.count, 0),
        11,
      );
      for (const bin of bins) {
        const upTo = bin === bins.at(-1) ? '<=' : '<';
        view.setFilter(
          [
            { ...KPI, op: '>=', value: bin.range[0] },
            { ...KPI, op: upTo, value: bin.range[1] },
          ],
          'brush',
        );
        assert.deepEqual(await view.getHistogram(query), bins);
        assert.strictEqual(view.count, bin.count);
      }
    });

    test('a highlight outlines a feature, but not where tiles cut it', async (assert) => {
      const { map, view } = await show(
        { source: shopSource(), zoom: 3 },
        SHOP_VIEW,
      );
      await view.highlight('c').settled();
      await idle(map);
      assert.deepEqual(
        await colorsAt(map, [
          [4, 2],
          [0, 2],
          [0.7, 2],
        ]),
        ['#111418', RED, RED],
      );
      map.setStyle(styleOf(map.getStyle().sources.source));
      await view.settled();
      await view.getFeature('c');
      await idle(map);
      assert.deepEqual(
        await colorsAt(map, [[4, 2]]),
        ['#111418'],
        'it outlasts a new style',
      );
      view.highlight(null);
      assert.deepEqual(Object.keys(map.getStyle().sources), ['source']);
    });
  },
  { stores: true },
);
