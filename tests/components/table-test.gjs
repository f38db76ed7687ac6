import { module, test } from 'qunit';
import { settled } from '@ember/test-helpers';
import { colorsAt, createMap, tableOf } from '../helpers/maps';
import { BLUE, GREY, PLACES, RED, shopSource } from '../helpers/shops';
import {
  AllWidgets,
  renderDashboard,
  setupDashboard,
  statesOfWidgets,
} from './support';

const Dashboard = <template>
  <p id="sum">{{@view.status}} {{@view.summary.sum}}</p>
  <AllWidgets @view={{@view}} />
</template>;

module('Widgets: @table', (hooks) => {
  setupDashboard(hooks);

  async function renderWithoutValues() {
    const map = await createMap('maplibre', {
      source: shopSource(),
      store: 'rows',
    });
    const page = await renderDashboard(Dashboard, { map, table: undefined });
    return { map, page, table: tableOf(map) };
  }

  test('the view waits for a table that arrives late, with no error', async (assert) => {
    const { map, page, table } = await renderWithoutValues();
    assert.dom('#sum').hasText('loading');
    assert.deepEqual([...new Set(statesOfWidgets())], ['loading']);

    page.table = table;
    await settled();
    assert.dom('#sum').hasText('ready 865');
    assert.deepEqual([...new Set(statesOfWidgets())], ['ready']);
    assert.deepEqual(await colorsAt(map, PLACES), [BLUE, BLUE, RED, RED, GREY]);
    assert.deepEqual(page.errors, []);
  });

  test('new rows replace the values, and an equal table changes nothing', async (assert) => {
    const { page, table } = await renderWithoutValues();
    page.table = table;
    await settled();
    const { revision } = page.view;
    page.table = { ...table };
    await settled();
    assert.strictEqual(page.view.revision, revision);

    page.table = {
      ...table,
      rows: table.rows.map((row) => ({ ...row, sold: 1 })),
    };
    await settled();
    assert.dom('#sum').hasText('ready 5');

    page.table = undefined;
    await settled();
    assert
      .dom('#sum')
      .hasText(
        'loading 5',
        'a task that runs again leaves the last numbers up',
      );
    assert.deepEqual(page.errors, []);
  });

  test('a table that is wrong, or lacks the KPI, is reported', async (assert) => {
    const { page, table } = await renderWithoutValues();
    page.table = table.rows;
    await settled();
    page.table = { ...table, values: ['price'] };
    await settled();
    assert.dom('#sum').hasText('error');
    assert.true(/one of `rows`/.test(page.errors[0]));
    assert.true(/no "kpi" member "sold"/.test(page.errors.at(-1)));
  });
});
