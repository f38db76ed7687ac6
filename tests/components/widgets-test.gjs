import { test } from 'qunit';
import { array, hash } from '@ember/helper';
import {
  click,
  fillIn,
  find,
  findAll,
  select,
  settled,
  triggerEvent,
  waitFor,
} from '@ember/test-helpers';
import { colorsAt, idle } from '../helpers/maps';
import { APPLES_2020, RED } from '../helpers/shops';
import { box, vectorSource } from '../helpers/tiles';
import { renderDashboard, forEachStore, shopMap, textsOf } from './support';

const DAYS = Array.from({ length: 181 }, (_, day) => String(day));

/** One square whose value on each day is that day's number. */
function daysMap() {
  const square = box([-4, -4, 4, 4], { code: 'a', data: DAYS.join() });
  const tileJson = { dict: { day: DAYS } };
  return shopMap('maplibre', vectorSource([square], { tileJson }));
}

forEachStore('Widgets: what they show', () => {
  test('the picker offers a first KPI, labelled members and plain properties', async (assert) => {
    const page = await renderDashboard(
      <template>
        <@view.KpiPicker @properties={{array "staff"}} />
        <@view.Formula @of="sum" />
      </template>,
      { kpi: undefined },
    );
    assert.dom('.vdv-formula').includesText('No indicator chosen');
    const [property, year, , measure] = findAll('select');
    assert.dom(measure).includesText('Units sold');

    await select(year, '2020');
    assert.deepEqual(page.kpis, [APPLES_2020]);
    assert.dom(measure).hasValue('sold');
    assert.dom('.vdv-figure').hasText('865');

    await select(property, 'staff');
    assert.dom('.vdv-figure').hasText('16');
    assert.dom(year).hasValue('');
  });

  test('playing paints every member in turn, and stops at the end or on pause', async (assert) => {
    const page = await renderDashboard(
      <template><@view.KpiPicker @interval={{0}} /></template>,
      { map: await daysMap(), kpi: { property: 'data', filter: { day: 150 } } },
    );
    assert.dom('input').hasValue('150');
    await fillIn('input', '176');

    const painted = [];
    page.view.on('update', ({ summary }) => painted.push(summary.sum));
    find('.vdv-play').click();
    await waitFor('[aria-label="Pause"]');
    await waitFor('[aria-label="Play"]', { timeout: 60_000 });
    assert.deepEqual(painted, [177, 178, 179, 180]);
    assert.dom('input').hasValue('180');

    find('.vdv-play').click();
    await click('.vdv-play');
    assert.dom('.vdv-play').hasAria('label', 'Play');
    assert.deepEqual(painted.slice(4), [0]);
  });

  test('the legend has the colours of the map, and says when an end class is open', async (assert) => {
    const page = await renderDashboard(<template><@view.Legend /></template>);
    assert.deepEqual(textsOf('li'), ['0 – 250 2', '250 – 500 2', 'No data 1']);
    assert
      .dom('li:nth-child(2) .vdv-swatch')
      .hasStyle({ backgroundColor: 'rgb(255, 0, 0)' });

    page.style = { breaks: [20, 100.001, 100.002, 400] };
    await settled();
    assert.deepEqual(textsOf('.vdv-label').slice(0, 3), [
      '< 100.001',
      '100.001 – 100.002',
      '≥ 100.002',
    ]);
  });

  test('the ranking shows growth, sorts by any column, and outlines a row on the map', async (assert) => {
    const items = [
      { name: 'sold', property: 'kpi_value' },
      { name: 'growth', label: 'Growth', delta: { levelName: 'year' } },
    ];
    const { map, view } = await renderDashboard(
      <template><@view.Ranking @items={{items}} @limit={{3}} /></template>,
    );
    assert.deepEqual(textsOf('tbody tr'), [
      'd 450 +212.5%',
      'c 300 –',
      'b 100 -50%',
    ]);
    assert.deepEqual(textsOf('[data-trend="up"]'), ['+212.5%']);
    assert.deepEqual(textsOf('[data-trend="down"]'), ['-50%']);

    const edgeOfDogwood = async () => {
      await view.settled();
      await idle(map);
      return (await colorsAt(map, [[-8.1, -12]]))[0];
    };
    assert.strictEqual(await edgeOfDogwood(), RED);
    await triggerEvent('tbody tr', 'mouseenter');
    assert.notStrictEqual(await edgeOfDogwood(), RED);
    await triggerEvent('tbody tr', 'mouseleave');
    assert.strictEqual(await edgeOfDogwood(), RED);

    await click('thead th:last-child button');
    assert.deepEqual(textsOf('tbody th'), ['d', 'a', 'b']);
    await click('thead th:last-child button');
    assert.deepEqual(textsOf('tbody th'), ['b', 'a', 'd']);
    assert.dom('[aria-sort="ascending"]').hasText('Growth');
  });

  test('a series totals the view or follows one feature, and moves the KPI', async (assert) => {
    const page = await renderDashboard(
      <template>
        <@view.Series id="all" @xAxis="year" @yAxis="item" @of="sum" />
        <@view.Series id="gap" @xAxis="year" @id="e" />
        <@view.Series
          id="one"
          @xAxis="year"
          @yAxis="item"
          @yAxisFilter={{array "pears"}}
          @id="a"
          as |series|
        >
          {{#each series.lines as |line|}}
            <i>{{line.name}} {{line.values}}</i>
          {{/each}}
        </@view.Series>
      </template>,
    );
    assert
      .dom('#all input')
      .hasAria('valuetext', '2020: apples 865, pears 195');
    assert.dom('#all path').exists({ count: 2 });
    assert.dom('#gap input').hasAria('valuetext', '2020: No data');
    assert.dom('#gap path').hasAttribute('d', 'M0.00 50.00m-1 0h2');
    assert.dom('#one i').hasText('pears 20,30');

    await fillIn('#all input', '0');
    assert.strictEqual(page.kpis.at(-1).filter.year, '2019');
    assert.dom('#all .vdv-readout').hasText('apples -140 pears 200');
  });

  test('numbers follow the locale or a format, and a block gets them', async (assert) => {
    await renderDashboard(
      <template>
        <@view.Formula @of="avg" />
        <@view.Formula
          @of="sum"
          @property="staff"
          @format={{hash style="currency" currency="EUR"}}
        />
        <@view.Formula @of="median" as |median|>
          <i>{{median.value}}</i>
        </@view.Formula>
      </template>,
      { locale: 'de-DE', words: { avg: 'Mittel' } },
    );
    assert.deepEqual(textsOf('.vdv-widget'), [
      'Mittel 216,25 Units sold',
      'Total 16,00 € Staff',
      'Median 200 Units sold',
    ]);
  });
});
