import { hash } from '@ember/helper';
import { fillIn, findAll, settled } from '@ember/test-helpers';
import { test } from 'qunit';
import { APPLES_2020 } from '../helpers/shops';
import { forEachStore, renderDashboard, textsOf } from './support';

const measures = {
  perHead: {
    formula: 'sold / staff',
    label: 'Sold a head',
    unit: 'kg',
    format: { maximumFractionDigits: 1 },
  },
};
const kpi = {
  property: 'data',
  filter: { ...APPLES_2020.filter, kpi: 'perHead' },
};

forEachStore('Widgets: measures', () => {
  test('each shows the weighted mean, with the label, unit and format', async (assert) => {
    const page = await renderDashboard(
      <template>
        <@view.KpiPicker />
        <@view.Legend />
        <@view.Formula @of="avg" />
        <@view.Formula @of="missing" />
        <@view.Categories @property="region" @of="avg" />
        <@view.Ranking @limit={{1}} />
        <@view.Series @xAxis="year" />
      </template>,
      { measures, kpi },
    );
    assert.true(textsOf('.vdv-picker option').includes('Sold a head'));
    assert.dom('.vdv-legend .vdv-title').hasText('Sold a head (kg)');
    assert.deepEqual(textsOf('.vdv-figure'), ['47.8 kg', '2']);
    assert.deepEqual(textsOf('.vdv-category'), [
      'south 57.7 kg',
      'north 5 kg',
      'east –',
    ]);
    assert
      .dom('.vdv-formula .vdv-caption')
      .hasText('Sold a head · Weighted by staff');
    assert.deepEqual(textsOf('.vdv-ranking td'), ['90 kg']);
    assert.deepEqual(textsOf('.vdv-readout'), ['47.8 kg']);

    page.measures = { perHead: { formula: 'sold / stuff' } };
    await settled();
    assert.true(/no name "stuff"/.test(page.errors[0]));
    assert.deepEqual(textsOf('.vdv-figure'), ['47.8 kg', '2']);
  });

  test('a widget takes a scope and a change, and the picker keeps the change', async (assert) => {
    const delta = { levelName: 'year', mode: 'absolute' };
    const page = await renderDashboard(
      <template>
        <@view.KpiPicker />
        <@view.Formula @scope="all" />
        <@view.Formula @of="sum" />
        <@view.Formula @of="avg" @delta={{hash levelName="year"}} />
      </template>,
      { kpi: { ...APPLES_2020, delta } },
    );
    assert.deepEqual(textsOf('.vdv-figure'), ['6', '1,055', '555.26%']);
    await fillIn(findAll('select')[1], 'pears');
    assert.deepEqual(textsOf('.vdv-figure'), ['6', '35', '21.88%']);
    assert.deepEqual(page.kpis[0].delta, delta);
  });
});
