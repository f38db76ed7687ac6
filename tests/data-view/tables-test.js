import { test } from 'qunit';
import { codesOf, colorsAt, forEachMap, idle } from '../helpers/maps';
import {
  BLUE,
  GREY,
  PLACES,
  RED,
  SHOP_VIEW,
  shopFeatures,
  shopSource,
  TWO_CLASSES,
} from '../helpers/shops';
import { geojsonSource, point, vectorSource } from '../helpers/tiles';

const shapes = () =>
  shopFeatures().map((shop) => ({
    ...shop,
    properties: { code: shop.properties.code, staff: -1 },
  }));
const SALES = {
  uniqueId: 'code',
  kpi: { property: 'sales' },
  style: TWO_CLASSES,
};
const salesOf = (...values) =>
  values.map((sales, i) => ({ code: 'abcde'[i], sales }));
const numbered = (...ids) =>
  geojsonSource(ids.map((key, i) => point(i, 0, { key })));

forEachMap('Data view: a table of rows', ({ show }) => {
  for (const [kind, sourceOf] of Object.entries({
    vectorSource,
    geojsonSource,
  }))
    test(`setTable replaces the values on a ${kind}, and reloads no tile`, async (assert) => {
      const table = { rows: salesOf(1, 300, null, 2) };
      const { map, view } = await show(
        { source: sourceOf(shapes(), { promoteId: 'code' }) },
        { ...SALES, table },
      );
      assert.deepEqual(await colorsAt(map, PLACES), [
        BLUE,
        RED,
        GREY,
        BLUE,
        GREY,
      ]);
      assert.propContains(view.summary, { sum: 303, missing: 2 });

      await idle(map);
      let loads = 0;
      map.on('sourcedata', ({ tile }) => tile && loads++);
      table.rows[0].sales = 400;
      table.rows.push({ code: 'e', sales: 7 });
      await view.setTable(table).settled();
      assert.deepEqual(await colorsAt(map, PLACES), [
        RED,
        RED,
        GREY,
        BLUE,
        BLUE,
      ]);
      assert.strictEqual(view.summary.sum, 709);
      await idle(map);
      assert.strictEqual(loads, 0);
    });

  test("a table's column wins over a tile's, until the table goes", async (assert) => {
    const { view } = await show(
      { source: shopSource() },
      { ...SHOP_VIEW, table: { rows: [{ code: 'a', staff: 70 }] } },
    );
    const staff = async () => (await view.getAggs({ property: 'staff' })).sum;
    assert.strictEqual(await staff(), 70);
    assert.strictEqual(view.summary.sum, 865, 'the packed KPIs stay');
    assert.false('staff' in (await view.getFeature('b')));
    view.setTable(null);
    assert.strictEqual(await staff(), 16);
  });
});

forEachMap(
  'Data view: joining rows',
  ({ mapOf, viewOf }) => {
    const joined = async (ids, rows, table) => {
      const map = await mapOf({
        source: numbered(...ids),
        layer: { type: 'circle' },
      });
      const view = viewOf(map, {
        uniqueId: 'key',
        table: { rows, ...table },
      });
      await view.settled();
      return view;
    };
    const valuesById = async (view, field = { property: 'n' }) =>
      Object.fromEntries(
        (await view.getFeatures({ fields: [{ name: 'n', ...field }] })).map(
          ({ id, n }) => [id, n],
        ),
      );

    test('7 joins "7" and not "007", and the near miss is reported', async (assert) => {
      const view = await joined(
        [7, '8', '009'],
        ['7', 8, 9].map((key) => ({ key, n: Number(key) })),
      );
      assert.deepEqual(await valuesById(view), { 7: 7, 8: 8, '009': null });
      assert.deepEqual(codesOf(view), ['table-unmatched']);
      assert.true(
        /2 of the 3 .* ids "009" and the keys 9/.test(
          view.diagnostics[0].message,
        ),
      );
    });

    test('keys of another kind are reported with examples, and a table that merely covers more is not', async (assert) => {
      const rows = ['x', 'y', 'z'].map((key) => ({ key, n: 1 }));
      const view = await joined(['Kent', 'Essex'], rows);
      assert.true(
        /0 of the 2 .* "Kent", "Essex".* "x", "y", "z"/.test(
          view.diagnostics[0].message,
        ),
      );
      assert.deepEqual(codesOf(await joined(['x'], rows)), []);
    });

    test('levels are read as pack reads them, and text that spells a number is one', async (assert) => {
      const rows = [
        { key: 1, month: '10', n: '3.5' },
        { key: 1, month: '1', n: 'NA' },
        { key: 2, month: '9', n: 2n },
        { key: 2, month: '9', n: 2 },
      ];
      const view = await joined([1, 2], rows, {
        levels: ['month'],
        values: ['n'],
      });
      assert.deepEqual(view.dict, { month: ['1', '9', '10'], kpi: ['n'] });
      assert.deepEqual(
        (await view.getFeatures()).map(({ data }) => data),
        [
          [null, null, 3.5],
          [null, 2, null],
        ],
      );
    });

    test('a plain column of text is read as numbers unless it holds codes, and text among numbers is reported', async (assert) => {
      const view = await joined(
        [1, 2],
        [
          { key: 1, n: '1.50', zip: '01001', mixed: 686 },
          { key: 2, n: 'NA', zip: '90210', mixed: '2,322' },
        ],
      );
      assert.deepEqual(await view.getValues('n'), [1.5, null]);
      assert.deepEqual(await view.getValues('zip'), ['01001', '90210']);
      assert.deepEqual(codesOf(view), ['not-numeric']);
      assert.true(/"mixed" .* "2,322"/.test(view.diagnostics[0].message));
    });

    test('rows that disagree, or hold no number, are an error until the table is mended', async (assert) => {
      const view = await joined([1], [{ key: 1, n: 5 }]);
      view.setKPI({ property: 'n' });
      const rows = [5, 6].map((n) => ({ key: 1, year: 2020, n }));
      for (const [table, message] of [
        [{ rows }, /key 1, but differ under "n": 5 and 6/],
        [
          { rows, levels: ['year'], values: ['n'] },
          /rows 0 and 1 have the key 1.*5 and 6/,
        ],
        [
          { rows: [{ key: 1, n: '1,5' }], values: ['n'] },
          /row 0 has "1,5" under "n"/,
        ],
        [{ rows, id: 'fips' }, /no column "fips". Use one of: key, year, n/],
      ]) {
        await assert.rejects(view.setTable(table).settled(), message);
        assert.deepEqual([view.status, view.summary], ['error', null]);
      }
      await view.setTable({ rows: rows.slice(1) }).settled();
      assert.strictEqual(view.summary.sum, 6);
    });

    test('a table of the wrong shape throws, and the view keeps the one that it had', async (assert) => {
      const rows = [{ key: 1, n: 5 }];
      const view = await joined([1], rows);
      for (const [table, message] of [
        [rows, /one of `rows`, `url` and `load`/],
        [{ rows, url: 'a.parquet' }, /one of `rows`, `url` and `load`/],
        [{ rows: Promise.resolve(rows) }, /a list of objects, not "a promise"/],
        [{ rows: [[1], null] }, /row 1 must be an object/],
        [{ rows, values: ['sold'] }, /no column "sold"/],
        [{ rows, levels: ['n'] }, /needs `values`/],
        [{ load() {} }, /dictionary must be an object of levels/],
      ])
        assert.throws(() => view.setTable(table), message);
      assert.deepEqual(await valuesById(view), { 1: 5 });
    });
  },
  { ways: ['bytes'] },
);
