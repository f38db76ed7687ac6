import { module, test } from 'qunit';
import { codesOf, forEachMap } from '../helpers/maps';
import { APPLES_2020, SHOP_VIEW, shopSource } from '../helpers/shops';
import { setupWarnings } from '../helpers/warnings';

/** Each message's ignored key and suggestion. */
const namesIn = (messages) =>
  messages.map((message) => message.match(/(?<=")\w+(?=")/g).join(' → '));
const messagesOf = (view) => view.diagnostics.map(({ message }) => message);

forEachMap(
  'Data view: keys that nothing reads',
  ({ show }) =>
    module('on the console', (hooks) => {
      const warnings = setupWarnings(hooks);

      test('each is a diagnostic and one warning, with the nearest name, and the call still works', async (assert) => {
        const { view } = await show(
          { source: shopSource() },
          { ...SHOP_VIEW, filterNull: true, unset: undefined },
        );
        view.setKPI({ ...APPLES_2020, filters: {} });
        view.setFilter([{ property: 'staff', op: '>=', value: 0, values: 1 }]);
        for (let i = 0; i < 2; i++) {
          const { avg } = await view.getAggs({
            property: 'staff',
            percentile: [0.5],
          });
          assert.strictEqual(avg, 4);
        }
        await view.getHistogram({ property: 'staff', bin: 2 });
        await view.getValues('staff', null, { isSorce: true });
        await view.getFeatures({ limt: 1 });
        await view.getSeries({ xAxis: 'year', yaxis: 'item' });
        await view.getRanking(
          [
            {
              name: 'up',
              isDefault: true,
              delta: { levelName: 'year', step: 1 },
            },
          ],
          { orders: 'asc' },
        );

        assert.deepEqual(namesIn(warnings), [
          'filterNull → filterNulls',
          'filters → filter',
          'values → value',
          'percentile → percentiles',
          'bin → bins',
          'isSorce → isSource',
          'limt → limit',
          'yaxis → yAxis',
          'orders → order',
          'isDefault → isDefaultSort',
          'step → steps',
        ]);
        assert.deepEqual(messagesOf(view), warnings);
        assert.deepEqual(
          [view.status, new Set(codesOf(view))],
          ['ready', new Set(['unknown-option'])],
        );
      });

      test('a setter that mends the key clears its diagnostic, and older spellings raise none', async (assert) => {
        const { view } = await show(
          { source: shopSource() },
          {
            sourcename: 'source',
            uniqueid: 'code',
            kpi: { ...APPLES_2020, weight: 'staff' },
          },
        );
        assert.deepEqual(codesOf(view), ['unknown-option']);
        await view
          .setKPI(APPLES_2020)
          .getHistogram({ property: 'staff', groupby: 'region' });
        assert.deepEqual([codesOf(view), warnings.length], [[], 1]);
      });

      test('a misspelt key is named even if the call throws', async (assert) => {
        const { view } = await show({ source: shopSource() }, {});
        assert.throws(() =>
          view.setFilter([{ property: 'staff', op: '>', vaule: 1 }]),
        );
        assert.throws(() => view.setKPI({ property: 'data', filters: {} }));
        assert.deepEqual(
          [namesIn(warnings), codesOf(view)],
          [['vaule → value', 'filters → filter'], []],
        );
      });

      test("a ranking item named id does not replace a row's id", async (assert) => {
        const { view } = await show({ source: shopSource() }, SHOP_VIEW);
        const rows = await view.getRanking(
          [{ name: 'id', property: 'staff' }],
          { limit: 2 },
        );
        assert.deepEqual(
          [rows, codesOf(view)],
          [[{ id: 'c' }, { id: 'd' }], ['name-taken']],
        );
      });
    }),
  { ways: ['bytes'] },
);
