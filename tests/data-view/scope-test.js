import { test } from 'qunit';
import { codesOf, colorsAt, forEachMap } from '../helpers/maps';
import {
  BLUE,
  GREY,
  PLACES,
  RED,
  SHOP_VIEW,
  shopSource,
  WHITE,
} from '../helpers/shops';
import { ring } from '../helpers/tiles';

const ALL = { property: 'kpi_value', scope: 'all' };
const area = (...rings) => [
  { op: 'intersects', value: { type: 'Polygon', coordinates: rings } },
];
/** Only the tile of `a` is loaded. */
const CLOSE_UP = { center: [-12, 12], zoom: 6 };

forEachMap(
  'Data view: the scope all',
  ({ show, store }) => {
    const listsAll = store === 'rows' || store === 'files';
    // The Parquet file holds the plain properties, and the tiles the KPIs.
    const listsNames = listsAll || store === 'parquet';
    const partial = listsAll ? [] : ['scope-partial'];

    test('every query takes every row where a table lists them, and otherwise says so', async (assert) => {
      const { view } = await show(
        { source: shopSource(), ...CLOSE_UP },
        SHOP_VIEW,
      );
      assert.deepEqual([view.count, codesOf(view)], [1, []]);
      const sum = listsAll ? 9865 : 15;
      const count = listsNames ? 6 : 1;
      assert.strictEqual((await view.getAggs(ALL)).sum, sum);
      assert.deepEqual(codesOf(view), partial);

      const scope = { scope: 'all' };
      const [top] = await view.getRanking(
        [
          { name: 'name', property: 'name' },
          { name: 'v', property: 'kpi_value', isDefaultSort: true },
        ],
        scope,
      );
      assert.deepEqual(
        top,
        listsAll
          ? { id: 'far', name: 'Fir', v: 9000 }
          : { id: 'a', name: 'Alder', v: 15 },
      );
      assert.strictEqual(
        (await view.getSeries({ xAxis: 'year', ...scope }))[1].y.sum,
        sum,
      );
      assert.strictEqual(
        (await view.getHistogram({ ...ALL, bins: 1 }))[0].sum,
        sum,
      );
      assert.strictEqual(
        (await view.getFeatures(scope)).length,
        listsAll ? 6 : 1,
      );
      assert.strictEqual(
        (await view.getValues('code', null, scope)).length,
        count,
      );
      assert.strictEqual(
        (await view.getFeature('far', scope))?.region,
        listsAll ? 'west' : undefined,
      );

      view.setFilter([{ property: 'region', op: 'matches', value: 'NÖRTH' }]);
      assert.strictEqual(await view.getCount(scope), listsNames ? 2 : 1);
      assert.strictEqual(
        await view.getCount({ ...scope, ignoreFilter: 'default' }),
        count,
      );
      assert.deepEqual(codesOf(view), partial);
      await assert.rejects(
        view.getCount({ scope: 'world' }),
        /no scope "world"/,
      );
    });

    test('classes fitted to all rows, and across a level, stay as the map and the KPI move', async (assert) => {
      const style = {
        classify: 'equal',
        colors: [BLUE, RED],
        scope: 'all',
        across: 'year',
      };
      const { map, view } = await show(
        { source: shopSource() },
        { ...SHOP_VIEW, style },
      );
      const ranges = () => view.legend.map(({ range }) => range);
      const expected = [
        [-400, 4300],
        [4300, 9000],
      ];
      assert.deepEqual([ranges(), codesOf(view)], [expected, partial]);
      assert.deepEqual(await colorsAt(map, PLACES), [
        BLUE,
        BLUE,
        BLUE,
        BLUE,
        GREY,
      ]);
      map.jumpTo(listsAll ? CLOSE_UP : { center: [0, 20] });
      await view.setKPI({ property: 'data', filter: { year: 2019 } }).settled();
      assert.deepEqual(ranges(), expected);
    });

    test("an area or the layer's own filter leaves the loaded features, for as long as it is there", async (assert) => {
      const { map, view } = await show({ source: shopSource() }, SHOP_VIEW);
      view.setFilter(area(ring(0, 6, 60, 60)));
      assert.strictEqual((await view.getAggs(ALL)).sum, 9100);
      assert.deepEqual(codesOf(view), ['scope-partial']);
      await view.setFilter([]).settled();
      assert.deepEqual(codesOf(view), partial);
      map.setFilter('layer', ['!=', ['get', 'code'], 'a']);
      assert.strictEqual((await view.getAggs(ALL)).sum, 9850);
      assert.deepEqual(codesOf(view), ['scope-partial']);
    });
  },
  // Only a store that lists every row gives a whole answer.
  {
    stores: true,
    ways: ['bytes'],
    alsoByDefault: ({ store }) => store === 'files',
  },
);

forEachMap('Data view: areas and padding', ({ show, mapOf, viewOf }) => {
  test('an area hides what does not touch it, and a wrong one is refused', async (assert) => {
    const { map, view } = await show({ source: shopSource() }, SHOP_VIEW);
    await view
      .setFilter(area(ring(-9, -9, 9, 20), ring(-5, -5, 5, 5)))
      .settled();
    assert.deepEqual(await colorsAt(map, PLACES), [
      BLUE,
      BLUE,
      WHITE,
      RED,
      GREY,
    ]);
    await view.setFilter(area(ring(361, 1, 362, 2))).settled();
    assert.strictEqual(
      view.summary.sum,
      300,
      'within a shape, on another copy of the world',
    );

    for (const [value, message] of [
      [
        { type: 'Point', coordinates: [0, 0] },
        /Polygon or MultiPolygon, not "Point"/,
      ],
      [
        { type: 'Polygon', coordinates: ring(0, 0, 1, 1) },
        /three or more points/,
      ],
      [{ type: 'Polygon', coordinates: [ring(0, 0, 5e5, 4e6)] }, /in degrees/],
      [
        { type: 'Polygon', coordinates: [Array(100_001).fill([0, 0])] },
        /100000 points/,
      ],
    ])
      assert.throws(
        () => view.setFilter([{ op: 'intersects', value }]),
        message,
      );
  });

  test('what lies under the padding is not in view', async (assert) => {
    const map = await mapOf({ source: shopSource() });
    const codes = async (view) =>
      (await view.getValues('code')).sort().join('');
    const padded = (padding) => viewOf(map, { uniqueId: 'code', padding });
    assert.strictEqual(await codes(padded(100)), 'c');
    assert.strictEqual(await codes(padded({ left: 160, top: 100 })), 'e');
    const covered = padded(200);
    assert.deepEqual(
      [await codes(covered), codesOf(covered)],
      ['', ['padding-covers-map']],
    );

    const own = padded(true);
    assert.strictEqual(await codes(own), 'abcde');
    map.jumpTo({ padding: { left: 200, top: 0, right: 0, bottom: 0 } });
    assert.strictEqual(await codes(own), 'c');
    const misspelt = padded({ lft: 1 });
    await misspelt.settled();
    assert.deepEqual(codesOf(misspelt), ['unknown-option']);
    assert.throws(() => padded('10px'), /must be pixels/);
  });
});
