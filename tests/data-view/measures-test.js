import { test } from 'qunit';
import { codesOf, colorsAt, forEachMap } from '../helpers/maps';
import {
  APPLES_2020,
  BLUE,
  DICT,
  GREY,
  PLACES,
  RED,
  SHOP_VIEW,
  shopFeatures,
  shopSource,
  WHITE,
} from '../helpers/shops';
import { geojsonSource } from '../helpers/tiles';
import { setupWarnings } from '../helpers/warnings';

const MEASURES = {
  takings: { formula: 'sold * price', label: 'Takings', unit: '€' },
  perHead: { formula: 'sold / staff' },
  price: { weight: 'sold' },
};
const member = (kpi, rest) => ({ property: 'data', filter: { kpi }, ...rest });
const MEASURED = { ...SHOP_VIEW, measures: MEASURES };

forEachMap(
  'Data view: measures',
  ({ show }) => {
    test('a formula is one more member, and the stored cells stay as they are', async (assert) => {
      const { map, view } = await show({ source: shopSource() }, MEASURED);
      assert.deepEqual(view.dict, {
        ...DICT,
        kpi: ['sold', 'price', 'takings', 'perHead'],
      });
      await view.setKPI(member('takings')).settled();
      assert.deepEqual(view.coordinates, {
        ...APPLES_2020.filter,
        kpi: 'takings',
      });
      assert.strictEqual(view.summary.sum, 18.75 + 175 + 150 + 900);
      assert.deepEqual(await colorsAt(map, PLACES), [
        BLUE,
        BLUE,
        BLUE,
        RED,
        GREY,
      ]);
      assert.deepEqual(view.describe(), { label: 'Takings', unit: '€' });
      assert.deepEqual(
        (await view.getFeature('a')).data,
        [10, 1.5, 20, 2.5, 15, 1.25, 30, 2],
      );
      assert.deepEqual(
        await view.getValues('data', 4),
        await view.getValues(APPLES_2020),
      );
    });

    test('means are weighted, by a divisor or a named weight', async (assert) => {
      const { view } = await show({ source: shopSource() }, MEASURED);
      assert.propContains(await view.getAggs(member('perHead')), {
        avg: 765 / 16,
        sum: null,
        count: 3,
      });
      assert.strictEqual(
        (await view.getAggs(member('price'))).avg,
        1243.75 / 865,
      );
      assert.strictEqual(view.describe(member('price')).weight, 'Units sold');
      view.setMeasures(null);
      assert.strictEqual((await view.getAggs(member('price'))).avg, 1.375);
    });

    test('without colours of its own, a change is red below zero and blue above', async (assert) => {
      const { view } = await show({ source: shopSource() }, MEASURED);
      const legendOf = async (style) =>
        (await view.setStyle(style).settled(), view.legend).map(
          ({ color }) => color,
        );
      const huesOf = async (breaks) =>
        (await legendOf({ breaks })).map((color) => {
          const [red, , blue] = color.match(/\d+/g).map(Number);
          return Math.abs(red - blue) < 8
            ? 'white'
            : red > blue
              ? 'red'
              : 'blue';
        });
      const plain = await legendOf({ breaks: [0, 1, 2] });
      assert.deepEqual(plain, ['#440154', '#fde725'], 'viridis, for a value');

      view.setKPI({ property: 'data', delta: { levelName: 'year' } });
      assert.deepEqual(await huesOf([-9, -3, 2, 5, 8, 20]), [
        'red',
        'white',
        'blue',
        'blue',
        'blue',
      ]);
      assert.deepEqual(await huesOf([-9, -3, 0, 5]), ['red', 'red', 'blue']);
      assert.deepEqual(await huesOf([1, 2, 3]), ['blue', 'blue']);
      assert.deepEqual(await huesOf([-3, -1]), ['red']);
      const lightness = (await legendOf({ breaks: [-9, -3, -1, 1, 3, 9] })).map(
        (color) => Number(color.match(/\d+/g)[1]),
      );
      assert.deepEqual(
        lightness.slice(1).map((next, i) => next > lightness[i]),
        [true, true, false, false],
        'deeper away from zero',
      );
      assert.deepEqual(
        await legendOf({ breaks: [0, 1, 2], colors: 'viridis' }),
        plain,
      );
    });

    test('a change and a period are painted, and keep their place in the cube', async (assert) => {
      const { map, view } = await show({ source: shopSource() }, MEASURED);
      const delta = { levelName: 'year', mode: 'absolute' };
      await view.setKPI({ property: 'data', delta }).settled();
      assert.deepEqual(view.kpi, { ...APPLES_2020, delta });
      assert.deepEqual(await colorsAt(map, PLACES), [
        BLUE,
        BLUE,
        RED,
        RED,
        GREY,
      ]);
      assert.strictEqual(view.summary.avg, (865 + 190) / 4);

      const over = { levelName: 'year', from: 2019, to: 2020 };
      await view.setKPI({ property: 'data', over }).settled();
      assert.deepEqual(await colorsAt(map, PLACES), [
        BLUE,
        RED,
        RED,
        BLUE,
        BLUE,
      ]);
      view.setFilter([{ property: 'data', delta, op: '>', value: 0 }]);
      await view.settled();
      assert.deepEqual(await colorsAt(map, PLACES), [
        BLUE,
        WHITE,
        RED,
        BLUE,
        WHITE,
      ]);
    });
  },
  { stores: true, ways: ['bytes'] },
);

forEachMap(
  'Data view: where measures come from',
  ({ show, mapOf, viewOf }, hooks) => {
    const warnings = setupWarnings(hooks);

    test("the app's are laid over those of the tiles", async (assert) => {
      const { view } = await show(
        { source: shopSource({ tileJson: { measures: MEASURES } }) },
        {
          uniqueId: 'code',
          kpi: {
            ...APPLES_2020,
            filter: { ...APPLES_2020.filter, kpi: 'takings' },
          },
          measures: { takings: { label: 'Sales' } },
        },
      );
      assert.strictEqual(view.summary.max, 900);
      assert.strictEqual(view.labelOf('kpi', 'takings'), 'Sales');

      const broken = { measures: { f: { formula: '1 +' } } };
      const other = await show(
        { source: shopSource({ tileJson: broken }) },
        SHOP_VIEW,
      );
      assert.deepEqual(codesOf(other.view), ['measures-unreadable']);
    });

    test('with no dictionary a formula is a plain property, and measureLevel names another level', async (assert) => {
      const features = shopFeatures().map((shop) => ({
        ...shop,
        properties: { ...shop.properties, 'floor `area`': 24 },
      }));
      const { view } = await show(
        { source: geojsonSource(features) },
        {
          measures: { room: { formula: '`floor ``area``` / staff' } },
          kpi: { property: 'room' },
        },
      );
      assert.strictEqual(view.summary.avg, 72 / 16);
      assert.true(view.properties.includes('room'));
      assert.strictEqual((await view.getFeature(1)).room, 8);

      const fruit = await show(
        { source: shopSource() },
        {
          ...SHOP_VIEW,
          measureLevel: 'item',
          measures: { both: { formula: 'apples + pears' } },
        },
      );
      assert.strictEqual(
        (
          await fruit.view.getAggs({
            property: 'data',
            filter: { item: 'both' },
          })
        ).sum,
        670,
      );
    });

    test('a wrong one throws an error that says where, and the view stays as it was', async (assert) => {
      const { view } = await show({ source: shopSource() }, MEASURED);
      await view.setKPI(member('takings')).settled();
      const doubling = Object.fromEntries(
        Array.from({ length: 60 }, (_, i) => [
          `m${i}`,
          { formula: i ? `m${i - 1} + m${i - 1}` : 'sold' },
        ]),
      );
      const formula = (text) => ({ f: { formula: text } });
      for (const [measures, message] of [
        [
          formula('2 * slod'),
          /character 5:\n {2}2 \* slod\n {6}\^\nThere is no name "slod". Use one of: sold, price, .*staff/,
        ],
        [
          formula('sold +'),
          /character 7:[^]*Expected a number, a name or "\(", but found the end/,
        ],
        [formula('(sold'), /Expected an operator or "\)"/],
        [formula('sold price'), /character 6:[^]*backticks/],
        [formula('sold.constructor("1")'), /character 5/],
        [formula('pow(sold, 2)'), /character 1:[^]*no such function/],
        [formula('abs(sold, 2)'), /found ","/],
        [formula('constructor'), /no name "constructor"/],
        [formula('1e999'), /too large/],
        [formula(`${'('.repeat(33)}1${')'.repeat(33)}`), /32 deep/],
        [formula('1+'.repeat(2000) + '1'), /4001 characters/],
        [doubling, /over 2000 terms/],
        [
          { a: { formula: 'b' }, b: { formula: '1 + a' } },
          /"b", at character 5:[^]*cycle: a → b → a/,
        ],
        [{ sold: { formula: '1' } }, /stored member/],
        [
          { price: { weight: 'people' } },
          /weight of "price": There is no name "people"/,
        ],
        [{ prise: { weight: 'sold' } }, /"prise" has no formula/],
        [
          { price: { format: { style: 'currency' } } },
          /format of the measure "price"/,
        ],
        [{ f: 'sold / price' }, /must be like \{ formula, weight \}/],
      ])
        assert.throws(() => view.setMeasures(measures), message);
      for (const [rest, message] of [
        [{ property: 'takings' }, /but a member of the level "kpi"/],
        [{ delta: { levelName: 'day' } }, /no level "day"/],
        [
          { delta: { levelName: 'year', from: 2019, steps: 1 } },
          /either steps/,
        ],
        [
          { over: { levelName: 'year', from: 2020, to: 2019 } },
          /runs backwards/,
        ],
        [
          { over: { levelName: 'year', from: 2019, to: 2020, of: 'median' } },
          /no roll-up "median"/,
        ],
        [{ property: 'staff', delta: { levelName: 'year' } }, /takes no delta/],
      ])
        assert.throws(
          () => view.setKPI({ property: 'data', ...rest }),
          message,
        );
      assert.strictEqual(view.status, 'ready');
      assert.strictEqual(
        (await view.getAggs({ property: 'kpi_value' })).max,
        900,
      );
    });

    test('a name that only the tiles can check shows in the status, and a misspelt key is reported', async (assert) => {
      const view = viewOf(await mapOf({ source: shopSource() }), {
        ...SHOP_VIEW,
        measures: { f: { formula: 'sold / stuff' } },
      });
      await assert.rejects(view.settled(), /character 8:[^]*no name "stuff"/);
      view
        .setMeasures({ f: { formula: 'sold / region', wieght: 'staff' } })
        .setKPI(member('f'));
      await view.settled();
      assert.deepEqual(codesOf(view), ['unknown-option', 'not-numeric']);
      assert.true(/"wieght" in the measure "f".*"weight"/.test(warnings[0]));
    });
  },
  { ways: ['bytes'] },
);
