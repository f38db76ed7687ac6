import { module, test } from 'qunit';
import {
  click,
  getRootElement,
  rerender,
  settled,
  waitUntil,
} from '@ember/test-helpers';
import axe from 'axe-core';
import { idle } from '../helpers/maps';
import {
  APPLES_2020,
  shopFeatures,
  shopSource,
  TWO_CLASSES,
} from '../helpers/shops';
import {
  AllWidgets,
  renderDashboard,
  setupDashboard,
  shopMap,
  statesOfWidgets,
  textsOf,
} from './support';

const all = (state) => Array(7).fill(state);

async function violations() {
  const { violations } = await axe.run(getRootElement());
  return violations.flatMap(({ id, nodes }) =>
    nodes.map(({ html }) => `${id}: ${html}`),
  );
}

module('Widgets: states and access', (hooks) => {
  setupDashboard(hooks);

  test('each goes from loading to ready to empty, keeps its numbers meanwhile, and passes axe throughout', async (assert) => {
    const page = await renderDashboard(AllWidgets, { map: undefined });
    assert.deepEqual(statesOfWidgets(), all('loading'));
    assert.deepEqual(await violations(), []);

    page.map = await shopMap();
    await settled();
    await click('.vdv-bin');
    assert.deepEqual(statesOfWidgets(), all('ready'));
    assert.deepEqual(await violations(), []);

    const root = getRootElement();
    Object.assign(root.style, { background: '#16181d', color: '#e8eaed' });
    assert.deepEqual(await violations(), [], 'on a dark page');
    root.removeAttribute('style');

    page.view.setKPI({ property: 'data', filter: { year: 2019 } });
    await rerender();
    assert.dom('[aria-busy="true"]').exists({ count: 7 });
    assert.dom('.vdv-figure').hasText('115');

    const nextMap = await shopMap();
    await settled();
    page.map = nextMap;
    await waitUntil(() => page.view.map === nextMap);
    await rerender();
    assert.false(statesOfWidgets().some((state) => /empty|error/.test(state)));

    page.map.jumpTo({ center: [-100, 0] });
    await settled();
    assert.deepEqual(statesOfWidgets().slice(2), all('empty').slice(2));
    assert.dom('.vdv-histogram .vdv-clear').exists();
    assert.deepEqual(await violations(), []);

    page.layer = 'absent';
    await settled();
    assert.deepEqual(statesOfWidgets(), all('error'));
    assert.deepEqual(await violations(), []);
  });

  test('a wrong argument fails only its own widget, and says what would be right', async (assert) => {
    const { map } = await renderDashboard(
      <template>
        <@view.Categories @property="regoin" />
        <@view.Histogram @property="name" />
        <@view.Series @xAxis="day" />
        <@view.KpiPicker @play="day" />
        <@view.Formula @of="mean" />
        <@view.Formula />
      </template>,
    );
    const mends = [/region/, /Categories/, /year, item/, /year, item/, /avg/];
    const messages = textsOf('.vdv-message');
    assert.strictEqual(messages.length, mends.length);
    mends.forEach((mend, i) =>
      assert.true(mend.test(messages[i]), messages[i]),
    );
    assert.dom('.vdv-figure').hasText('5');

    map.setLayoutProperty('layer', 'visibility', 'none');
    await idle(map);
    await settled();
    assert.dom('.vdv-formula:last-child').includesText('hidden');
  });

  test('a wrong format fails only its own widget, and a wrong locale each of them', async (assert) => {
    const format = { style: 'currency' };
    const items = [{ name: 'sold', property: 'kpi_value', format }];
    const page = await renderDashboard(
      <template>
        <@view.Formula @format={{format}} />
        <@view.Legend @format={{format}} />
        <@view.Ranking @items={{items}} />
        <@view.Histogram @key="range" @format={{format}} />
        <@view.Formula />
      </template>,
      { filters: { range: [{ property: 'kpi_value', op: '>=', value: 100 }] } },
    );
    assert.deepEqual(statesOfWidgets(), [...Array(4).fill('error'), 'ready']);
    assert.true(textsOf('.vdv-message').every((text) => /format/.test(text)));

    page.locale = 'en_US';
    await settled();
    assert.dom('.vdv-formula:last-child').includesText('@locale');
    page.locale = 'en-US';
    await settled();
    assert.dom('.vdv-figure').hasText('3');
  });

  test("a Formula's filter moves the KPI for that figure alone", async (assert) => {
    const price = { kpi: 'price' };
    await renderDashboard(
      <template>
        <@view.Formula @of="sum" @filter={{price}} />
        <@view.Formula @of="sum" @property="kpi_value" @filter={{price}} />
        <@view.Formula @filter={{price}} />
        <@view.Formula @of="sum" />
      </template>,
    );
    assert.deepEqual(textsOf('.vdv-figure'), ['5.5', '5.5', '4', '865']);
  });

  const brokenStyle = {
    property: 'fill-opacity',
    fn() {
      throw new Error('No opacity.');
    },
  };
  for (const [mistake, given, cause] of [
    ['KPI', { kpi: { property: 'sold' } }, /no property "sold"/],
    ['style', { style: brokenStyle }, /No opacity/],
  ]) {
    test(`a wrong ${mistake} on a map that is at rest ends in its error, and is not tried for ever`, async (assert) => {
      const page = await renderDashboard(AllWidgets, {
        ...given,
        isShown: false,
      });
      await idle(page.map);
      page.isShown = true;
      await settled();
      const { refreshTask } = page.view;
      await assert.rejects(page.view.settled(), cause);
      await waitUntil(
        () => refreshTask.isIdle || refreshTask.performCount > 20,
        { timeout: 60_000 },
      );
      assert.true(refreshTask.performCount <= 20, 'it stops trying');
      await settled();
      assert.deepEqual(statesOfWidgets().slice(1), all('error').slice(1));

      Object.assign(page, { kpi: APPLES_2020, style: TWO_CLASSES });
      await settled();
      assert.deepEqual(statesOfWidgets(), all('ready'));

      Object.assign(page, given);
      await settled();
      assert.true(cause.test(page.errors.at(-1)));
      assert.true(refreshTask.isIdle);
    });
  }

  test('markup in names and labels stays text', async (assert) => {
    const markup = '<img src="x">';
    const features = shopFeatures().map((shop) => ({
      ...shop,
      properties: { ...shop.properties, name: markup, region: markup },
    }));
    const tileJson = { dict_labels: { year: { 2020: markup } } };
    const page = await renderDashboard(AllWidgets, {
      map: await shopMap('maplibre', shopSource({ features, tileJson })),
    });
    await click('.vdv-category');
    for (const widget of ['picker', 'categories', 'ranking', 'series']) {
      assert.dom(`.vdv-${widget}`).includesText(markup);
    }
    assert.dom('img').doesNotExist();

    page.kpi = { property: 'region' };
    page.style = { classify: 'categorical' };
    await settled();
    assert.dom('.vdv-legend').includesText(markup);
    assert.dom('img').doesNotExist();
  });
});
