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
import { shopFeatures, shopSource } from '../helpers/shops';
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
