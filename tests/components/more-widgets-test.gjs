import { array, hash } from '@ember/helper';
import {
  click,
  fillIn,
  find,
  findAll,
  getRootElement,
  settled,
  triggerEvent,
  triggerKeyEvent,
  waitUntil,
} from '@ember/test-helpers';
import axe from 'axe-core';
import { module, test } from 'qunit';
import { download } from '../helpers/download';
import { takeMapErrors } from '../helpers/maps';
import { dragThrough, fireAt, overMap, pixelOf } from '../helpers/pointer';
import {
  PLACES,
  shopFeatures,
  shopSource,
  TWO_CLASSES,
} from '../helpers/shops';
import { box, FAILING_URL, point, vectorSource } from '../helpers/tiles';
import {
  AllWidgets,
  forEachStore,
  inRegion,
  renderDashboard,
  setupDashboard,
  shopMap,
  textsOf,
} from './support';

const ITEMS = [
  { name: 'sold', property: 'kpi_value' },
  { name: 'region', property: 'region' },
];

async function press(target, ...keys) {
  for (const key of keys) await triggerKeyEvent(target, 'keydown', key);
}

forEachStore('Widgets: tooltip, table and search', () => {
  test('the tooltip follows the pointer and the KPI, and passes over what is hidden', async (assert) => {
    const picked = [];
    const onSelect = (id) => picked.push(id);
    const page = await renderDashboard(
      <template>
        <@view.Tooltip
          @items={{array (hash name="Staff" property="staff")}}
          @onSelect={{onSelect}}
        />
      </template>,
    );
    const { map } = page;
    const tooltip = () => overMap(map, '.vdv-tooltip');
    await fireAt(map.getCanvas(), 'mousemove', pixelOf(map, PLACES[0]));
    assert.dom(tooltip()).hasText('Alder Units sold 15 Staff 3');
    page.kpi = { property: 'data', filter: { year: 2019 } };
    await settled();
    assert.dom(tooltip()).includesText('Units sold 10');
    await press(document.body, 'Escape');
    assert.strictEqual(tooltip(), null);

    map.fire('click', { point: map.project(PLACES[4]) });
    await settled();
    assert.dom(tooltip()).hasText('Elm Units sold 50 Staff –');
    const [card, canvas] = [tooltip(), map.getCanvas()].map((one) =>
      one.getBoundingClientRect(),
    );
    assert.true(card.right <= canvas.right, 'it stays on the map');
    page.filter = inRegion('south');
    await settled();
    assert.strictEqual(tooltip(), null);
    assert.deepEqual(picked, ['e']);
  });

  test('the table pages, sorts by any column, and downloads every row', async (assert) => {
    const page = await renderDashboard(
      <template><@view.Table @items={{ITEMS}} @pageSize={{2}} /></template>,
    );
    const names = () => textsOf('tbody th').join();
    assert.strictEqual(names(), 'Dogwood,Cedar');
    for (let turn = 0; turn < 3; turn++)
      await click('[aria-label="Next page"]');
    assert.deepEqual([names(), textsOf('[aria-live]')], ['Elm', ['5–5 of 5']]);
    page.map.jumpTo({ center: [0, 20] });
    await settled();
    assert.strictEqual(names(), 'Alder', 'the last page that is left');
    page.map.jumpTo({ center: [0, 0] });
    for (const region of ['east', undefined, 'east']) {
      page.filter = region && [{ property: 'region', op: '!=', value: region }];
      await settled();
      assert.strictEqual(names(), 'Dogwood,Cedar', 'the first page');
    }

    await click('thead button');
    assert.strictEqual(names(), 'Alder,Birch');
    await click('thead button');
    assert.deepEqual(await download(), {
      name: 'layer.csv',
      hasMark: true,
      lines: [
        '"id","Name","sold, 2020, apples","region"',
        '"d","Dogwood",450,"south"',
        '"c","Cedar",300,"south"',
        '"b","Birch",100,"north"',
        '"a","Alder",15,"north"',
      ],
    });
  });

  test('a detail stands after the name, in the table and its file, and the KPI still gives the order', async (assert) => {
    await renderDashboard(
      <template>
        <@view.Table @detailProperty="region" @pageSize={{1}} />
      </template>,
    );
    assert.deepEqual(textsOf('tbody :is(th, td)'), ['Dogwood', 'south', '450']);
    assert.deepEqual(textsOf('.vdv-text'), ['Region', 'south']);
    const { lines } = await download();
    assert.true(lines[0].startsWith('"id","Name","Region",'), lines[0]);
    assert.strictEqual(lines[1], '"d","Dogwood","south",450');
    await click('thead th:nth-child(2) button');
    assert.deepEqual(textsOf('tbody :is(th, td)'), ['Elm', 'east', '–']);
  });

  test('a search says when there are more, and takes the detail after the name', async (assert) => {
    await renderDashboard(
      <template>
        <@view.Search @property="name" @detailProperty="region" @limit={{2}} />
      </template>,
    );
    const found = async (text) => {
      await fillIn('input', text);
      return textsOf('[role="listbox"] > *');
    };
    assert.deepEqual(await found('É'), [
      'Elm east',
      'Alder north',
      'Keep typing to see other matches',
    ]);
    assert.deepEqual(await found('ir'), ['Birch north', 'Fir west']);
    assert.deepEqual(await found('Birch, NOR'), ['Birch north']);
    assert.deepEqual(await found('birch south'), []);
    assert.deepEqual(await found('Birch Street'), ['Birch north']);
  });

  test('a search reads several properties, and finds a place without a value', async (assert) => {
    const { view } = await renderDashboard(
      <template>
        <@view.Search @property="name" @otherProperties={{array "region"}} />
      </template>,
    );
    view.setFilterNulls(true);
    await fillIn('input', 'east');
    assert.strictEqual(view.count, 4);
    assert.deepEqual(textsOf('[role="option"]'), ['Elm east']);
    assert.deepEqual(
      view.diagnostics.filter(({ code }) => code === 'unknown-option'),
      [],
    );
  });

  test('a search lists the best matches first, and Enter moves the map to one', async (assert) => {
    const { map, view } = await renderDashboard(
      <template>
        <@view.Search @property="name" @detailProperty="region" />
      </template>,
    );
    await fillIn('input', 'É');
    assert.deepEqual(textsOf('[role="option"]'), [
      'Elm east',
      'Alder north',
      'Cedar south',
    ]);
    await fillIn('input', 'oak');
    assert.dom('.vdv-search').includesText('No match');
    await fillIn('input', 'ir');
    await press('input', 'ArrowDown');
    assert
      .dom(`#${find('input').getAttribute('aria-activedescendant')}`)
      .hasText('Fir west');
    await press('input', 'Enter');
    await waitUntil(() => view.summary.sum === 9000, { timeout: 60_000 });
    await settled();
    assert.deepEqual(map.getCenter().toArray().map(Math.round), [50, 40]);
    assert.true(
      map.getStyle().layers.some(({ id }) => id.includes('highlight')),
    );
    assert.dom('input').hasValue('Fir');
  });
});

module('Widgets: areas, axes and words', (hooks) => {
  setupDashboard(hooks);

  const Area = <template>
    <@view.AreaSelect /><@view.Formula @of="sum" />
  </template>;
  const tool = (index) => click(findAll('.vdv-area .vdv-button')[index]);

  test('a circle, a free shape and the keyboard each draw a filter', async (assert) => {
    const { map, selections } = await renderDashboard(Area);
    const sketch = () => overMap(map, '.vdv-sketch');
    const draw = (...places) =>
      dragThrough(
        sketch(),
        places.map((place) => pixelOf(map, place)),
      );
    await tool(1);
    await draw([-12, 12]);
    assert.deepEqual(selections, [], 'a click draws nothing');
    await draw([-12, 12], [-12, 17]);
    assert.dom('.vdv-figure').hasText('15');
    await tool(2);
    await draw([-18, 18], [18, 18], [18, -18], [10, 10]);
    assert.dom('.vdv-figure').hasText('115');

    await tool(0);
    assert.strictEqual(document.activeElement, sketch());
    await press(sketch(), 'Enter', 'ArrowLeft', 'ArrowDown', 'Enter');
    assert.dom('.vdv-figure').hasText('300');
    assert.dom(findAll('.vdv-area .vdv-button')[0]).isFocused();
    const layerCount = map.getStyle().layers.length;

    await tool(0);
    await press(sketch(), 'Enter', 'Escape');
    assert.deepEqual([sketch(), selections.length], [null, 3]);
    await click('.vdv-clear');
    assert.dom('.vdv-figure').hasText('865');
    assert.strictEqual(map.getStyle().layers.length, layerCount - 2);
  });

  test('a circle shows its radius, also from a link, and says that places count whole', async (assert) => {
    const { map, states } = await renderDashboard(Area, { state: undefined });
    await tool(1);
    const sketch = overMap(map, '.vdv-sketch');
    await fireAt(sketch, 'pointerdown', [128, 128]);
    await fireAt(sketch, 'pointermove', [128, 88]);
    const kilometres =
      map.getCenter().distanceTo(map.unproject([128, 88])) / 1e3;
    const shown = sketch.textContent.trim();
    const radius = Number(/^Radius (\d+) km$/.exec(shown)[1]);
    // The pointer's place is rounded to a pixel, which is 20 km here.
    assert.closeTo(radius, kilometres, 40);
    await fireAt(sketch, 'pointerup', [128, 88]);
    assert.dom('.vdv-selection').hasText(shown);

    await renderDashboard(Area, { state: states.at(-1) });
    assert.dom('.vdv-selection').hasText(shown);
    assert.dom('.vdv-area').includesText('touches counts whole');
  });

  for (const engine of ['maplibre', 'mapbox'])
    test(`a tap beside a small point selects the nearest on ${engine}, and so does Enter`, async (assert) => {
      const features = [0, 2.5].map((lng, i) =>
        point(lng, 3, { code: 'ab'[i], name: ['Ash', 'Box'][i], n: i }),
      );
      const map = await shopMap(engine, vectorSource(features), {
        type: 'circle',
        paint: { 'circle-radius': 2 },
      });
      const picked = [];
      const onSelect = (id) => picked.push(id);
      const { view } = await renderDashboard(
        <template><@view.Tooltip @onSelect={{onSelect}} /></template>,
        { map, kpi: { property: 'n' } },
      );
      const { x, y } = map.project([0, 3]);
      for (const [dx, pointerType] of [
        [-7, 'mouse'],
        [-13, 'mouse'],
        [-13, 'touch'],
        [4, 'touch'],
        [10, 'touch'],
      ]) {
        const originalEvent = new PointerEvent('click', { pointerType });
        map.fire('click', { point: { x: x + dx, y }, originalEvent });
        await settled();
      }
      assert.deepEqual(picked.splice(0), ['a', null, 'a', 'a', 'b']);
      assert.strictEqual(await view.getFeatureAt([x - 7, y]), undefined);
      await assert.rejects(view.getFeatureAt([x, y], { radius: -1 }), /radius/);

      const canvas = map.getCanvas();
      map.jumpTo({ center: [-5, 3] });
      canvas.focus({ focusVisible: true });
      canvas.dispatchEvent(new FocusEvent('focus'));
      await settled();
      assert.dom(overMap(map, '.vdv-tooltip')).includesText('Ash');
      await press(canvas, 'Enter', 'Escape', 'Enter');
      assert.deepEqual(picked, ['a'], 'only while the tooltip names it');
    });

  test('the new widgets pass axe while they are in use', async (assert) => {
    const { map } = await renderDashboard(
      <template>
        <@view.Search @property="name" /><@view.Table /><@view.AreaSelect
        /><@view.Tooltip /><@view.Categories @property="region" @limit={{1}} />
      </template>,
    );
    await fireAt(map.getCanvas(), 'mousemove', pixelOf(map, PLACES[0]));
    await tool(0);
    await fillIn('.vdv-search input', 'e');
    const { violations } = await axe.run([
      getRootElement(),
      map.getContainer(),
    ]);
    assert.deepEqual(
      violations.map(({ id, nodes }) => `${id} ${nodes[0].html}`),
      [],
    );
  });

  test('a file holds no formula, suits the locale, and markup stays text', async (assert) => {
    const names = ['=1+1', ' @A1', '-x', 'a "b"; c', '<i>x</i>'];
    const features = names.map((name, i) =>
      point(i * 4, 0, { code: `0${i}`, name, n: -1.5 - i }),
    );
    await renderDashboard(
      <template><@view.Table /></template>,
      {
        map: await shopMap('maplibre', vectorSource(features)),
        kpi: { property: 'n' },
        locale: 'de-DE',
      },
    );
    assert.deepEqual((await download()).lines.slice(1), [
      `"00";"'=1+1";-1,5`,
      `"01";"' @A1";-2,5`,
      `"02";"'-x";-3,5`,
      `"03";"a ""b""; c";-4,5`,
      `"04";"<i>x</i>";-5,5`,
    ]);
    assert.dom('table i').doesNotExist();
  });

  test('categories can be searched and sorted by name', async (assert) => {
    await renderDashboard(
      <template><@view.Categories @property="region" @limit={{2}} /></template>,
    );
    await click('.vdv-tools button');
    assert.deepEqual(textsOf('.vdv-category'), ['east 1', 'north 2']);
    await fillIn('input', 'SÔU');
    assert.deepEqual(textsOf('.vdv-category'), ['south 2']);
    await fillIn('input', 'x');
    assert.dom('.vdv-categories').includesText('No match');
  });

  test('the charts have round ticks and a zero line, and the legend a key to sizes', async (assert) => {
    const features = shopFeatures(([x, y], ...rest) => point(x, y, ...rest));
    const map = await shopMap('maplibre', shopSource({ features }), {
      type: 'circle',
    });
    await renderDashboard(
      <template>
        <@view.Histogram /><@view.Series @xAxis="year" /><@view.Legend
        /><@view.KpiPicker />
      </template>,
      {
        map,
        kpi: { property: 'data', filter: 0 },
        style: [
          { breaks: [0, 0.25, 1] },
          {
            property: 'circle-radius',
            size: [1, 16],
            field: { property: 'staff' },
          },
        ],
      },
    );
    assert.deepEqual(textsOf('.vdv-histogram .vdv-axis span'), [
      '-400',
      '-200',
      '0',
      '200',
    ]);
    assert.dom('.vdv-bin').hasAria('label', '-400 to -350: 1');
    assert.dom('.vdv-bin:last-child').hasAria('label', /^\d+ to \d+: 1$/);
    assert.deepEqual(textsOf('.vdv-series .vdv-scale span'), [
      '-100',
      '0',
      '100',
      '200',
      '300',
    ]);
    assert.dom('.vdv-zero').exists({ count: 2 });
    assert.deepEqual(textsOf('.vdv-legend li'), ['< 0.25 2', '≥ 0.25 3']);
    assert.deepEqual(textsOf('.vdv-sizes span'), ['5', '2', '0.5']);
    assert.deepEqual(textsOf('.vdv-title').slice(1, 3), [
      'Units sold by year',
      'Units sold',
    ]);
    assert.deepEqual(textsOf('.vdv-level .vdv-label'), [
      'Year',
      'Item',
      'Measure',
    ]);
  });

  test('dates are written and spaced as dates, and Shift extends a period', async (assert) => {
    const dict = { day: ['2020-01-01', '2020-01-02', '2020-01-11'] };
    const square = box([-4, -4, 4, 4], { code: 'a', data: '1,2,4' });
    await renderDashboard(
      <template>
        <@view.Series @xAxis="day" @range={{true}} /><@view.Formula @of="sum" />
      </template>,
      {
        map: await shopMap(
          'maplibre',
          vectorSource([square], { tileJson: { dict } }),
        ),
        kpi: { property: 'data', filter: 0 },
      },
    );
    assert.deepEqual(textsOf('.vdv-axis span'), ['Jan 1', 'Jan 2', 'Jan 11']);
    assert.dom('path').hasAttribute('d', /L10\.00 /);
    await triggerEvent('input', 'keydown', { key: 'End', shiftKey: true });
    await fillIn('input', '2');
    assert.dom('.vdv-figure').hasText('7');
    assert.dom('.vdv-selection').hasText('Jan 1 – Jan 11');

    const { left } = find('.vdv-plot').getBoundingClientRect();
    const touch = async (...types) => {
      for (const type of types)
        find('.vdv-plot').dispatchEvent(
          new PointerEvent(type, {
            pointerType: 'touch',
            clientX: left,
            bubbles: true,
          }),
        );
      await settled();
    };
    await touch('pointerdown', 'pointermove', 'pointercancel');
    assert.dom('.vdv-figure').hasText('7', 'a scroll changes nothing');
    await touch('pointerdown', 'pointerup');
    assert.dom('.vdv-figure').hasText('1');
  });

  test('a period says how it is rolled up, and why it cannot be compared', async (assert) => {
    const dict = { year: ['2017', '2018', '2019', '2020'], kpi: ['sold'] };
    const square = box([-4, -4, 4, 4], { code: 'a', data: '1,2,4,8' });
    const over = { levelName: 'year', from: 2019, to: 2020 };
    const kpi = { property: 'data', filter: { kpi: 'sold' }, over };
    const page = await renderDashboard(
      <template>
        <@view.KpiPicker /><@view.Legend /><@view.Formula @of="max" />
      </template>,
      {
        map: await shopMap(
          'maplibre',
          vectorSource([square], { tileJson: { dict } }),
        ),
        kpi,
      },
    );
    const change = (from) => ({
      delta: { levelName: 'year', from, mode: 'absolute' },
    });
    for (const [rest, name, figure] of [
      [{}, 'Sold, total for 2019 – 2020', '12'],
      [{ over: { ...over, of: 'avg' } }, 'Sold, mean for 2019 – 2020', '6'],
      [
        change(2017),
        'Sold, total for 2019 – 2020, change since 2017 – 2018',
        '9',
      ],
    ]) {
      page.kpi = { ...kpi, ...rest };
      await settled();
      assert.deepEqual(
        textsOf('.vdv-caption, .vdv-legend .vdv-title, .vdv-figure'),
        [name, name, figure, name],
      );
    }

    page.kpi = { ...kpi, ...change(2020) };
    await settled();
    assert
      .dom('.vdv-legend .vdv-title')
      .hasText('Sold, total for 2019 – 2020, change since 2020');
    for (const card of ['picker', 'formula'])
      assert.dom(`.vdv-${card}`).includesText('runs past the end');
  });

  test('long headings and numbers stay inside their cards', async (assert) => {
    const items = [
      {
        name: 'sold',
        label: 'Units sold, total for 2015 – 2019, change since 2011 – 2015',
      },
    ];
    const format = { minimumFractionDigits: 12 };
    await renderDashboard(
      <template>
        <@view.Table @items={{items}} /><@view.Formula
          @of="sum"
          @format={{format}}
        />
      </template>,
    );
    find('.vdv-table').style.width = '300px';
    Object.assign(find('.vdv-formula').style, {
      width: '150px',
      containerType: 'inline-size',
    });
    for (const { scrollWidth, clientWidth } of findAll(
      '.vdv-rows, .vdv-figure',
    ))
      assert.strictEqual(scrollWidth, clientWidth);
  });

  test('asking for more categories leaves the keyboard just before them', async (assert) => {
    await renderDashboard(
      <template><@view.Categories @property="region" @limit={{2}} /></template>,
    );
    await click('button.vdv-note');
    assert.dom('button.vdv-note').doesNotExist();
    assert.dom(findAll('.vdv-category')[1]).isFocused();
  });

  test('a card says why it is empty, and only one says that a tile failed', async (assert) => {
    const page = await renderDashboard(
      <template><@view.Formula @of="avg" /></template>,
      { style: TWO_CLASSES },
    );
    for (const [region, message] of [
      ['east', 'No data'],
      ['west', 'Nothing passes the filters'],
    ]) {
      page.filter = inRegion(region);
      await settled();
      assert.dom('.vdv-message').hasText(message);
    }
    page.map.jumpTo({ center: [-100, 0] });
    await settled();
    assert.dom('.vdv-message').hasText('Nothing in view');

    const intercept = (path) => path === '2/1/1' && FAILING_URL;
    await renderDashboard(AllWidgets, {
      map: await shopMap('maplibre', shopSource({ intercept })),
    });
    assert.deepEqual(textsOf('.vdv-message'), ['Part of the map did not load']);
    takeMapErrors();
  });
});
