import { tracked } from '@glimmer/tracking';
import {
  click,
  fillIn,
  find,
  rerender,
  settled,
  triggerEvent,
} from '@ember/test-helpers';
import { module, test } from 'qunit';
import { WORDS } from 'ember-vector-data-view/components/widgets/parts/words';
import { download } from '../helpers/download';
import { APPLES_2020, DICT, SHOPS } from '../helpers/shops';
import {
  AllWidgets,
  renderDashboard,
  setupDashboard,
  statesOfWidgets,
  textsOf,
} from './support';

const SINCE_2019 = { levelName: 'year', from: '2019' };
const MEASURES = {
  sold: { label: 'Sold', unit: 'kg' },
  price: { label: 'Share', unit: '%' },
};
const kpiOf = (filter, more) => ({
  ...APPLES_2020,
  filter: { ...APPLES_2020.filter, ...filter },
  ...more,
});
const textOf = (selector) => textsOf(selector).join(' | ');

/** A server of these values by cell and id, whose answers can be held back or made to fail. */
function serverOf(dict, valueOf) {
  const server = {
    dict,
    async load({ cells, ids }) {
      server.onLoad?.();
      await server.gate;
      if (server.isCut) throw new Error('https://example.com/values failed');
      return cells.map((cell) => ids.map((id) => valueOf(cell, id)));
    },
  };
  return { table: { dict, load: server.load }, server };
}

const shopServer = () =>
  serverOf(DICT, ({ year, item, kpi }, id) => {
    const index =
      DICT.year.indexOf(year) * 4 +
      DICT.item.indexOf(item) * 2 +
      DICT.kpi.indexOf(kpi);
    return SHOPS.find(({ code }) => code === id).cube[index];
  });

/** The shops, each with the same values along one level. */
const along = (level, values) => ({
  table: {
    rows: SHOPS.flatMap(({ code }) =>
      Object.entries(values).map(([member, n]) => ({
        code,
        [level]: member,
        n,
      })),
    ),
    levels: [level],
    values: ['n'],
  },
  kpi: {
    property: 'data',
    filter: { [level]: Object.keys(values)[0], kpi: 'n' },
  },
});

module('Widgets: a figure and its words', function (hooks) {
  setupDashboard(hooks);

  const Cards = <template>
    <@view.Legend />
    <@view.Formula @of="max" />
    <@view.Ranking @limit={{1}} />
    <@view.Categories @property="region" @of="sum" />
    <@view.Histogram />
  </template>;

  test('change together, however long the values take', async (assert) => {
    const { table, server } = shopServer();
    const page = await renderDashboard(Cards, { table, measures: MEASURES });
    const before = textOf('.vdv-widget');
    assert.strictEqual(textOf('.vdv-formula'), 'Highest 450 kg Sold');

    let open;
    server.gate = new Promise((resolve) => (open = resolve));
    await new Promise((resolve) => {
      server.onLoad = resolve;
      page.view.setKPI(
        kpiOf({ item: 'pears', kpi: 'price' }, { delta: SINCE_2019 }),
      );
    });
    await rerender();
    assert.strictEqual(textOf('.vdv-widget'), before);
    assert.strictEqual(page.view.describe().unit, '%');
    assert.strictEqual(page.view.subject.describe().unit, 'kg');

    open();
    await settled();
    // From 1 to 5.
    assert.strictEqual(
      textOf('.vdv-formula'),
      'Highest 400% Share, change since 2019',
    );
    assert.strictEqual(
      textOf('.vdv-legend .vdv-title'),
      'Share, change since 2019 (%)',
    );
  });

  test("change together when only the app's title and labels follow the KPI", async (assert) => {
    const { table, server } = shopServer();
    const chosen = new (class {
      @tracked name = 'First';
      get items() {
        return [{ name: 'n', label: this.name, property: 'kpi_value' }];
      }
    })();
    const page = await renderDashboard(
      <template>
        <@view.Formula @title={{chosen.name}} @of="max" />
        <@view.Ranking @items={{chosen.items}} @limit={{1}} />
      </template>,
      { table, measures: MEASURES },
    );
    chosen.name = 'Apples';
    await settled();
    const before = textOf('.vdv-widget');
    assert.strictEqual(textOf('.vdv-formula'), 'Apples 450 kg');

    let open;
    server.gate = new Promise((resolve) => (open = resolve));
    await new Promise((resolve) => {
      server.onLoad = resolve;
      chosen.name = 'Pears';
      page.view.setKPI(kpiOf({ item: 'pears', kpi: 'price' }));
    });
    await rerender();
    assert.strictEqual(textOf('.vdv-widget'), before);

    open();
    await settled();
    assert.strictEqual(textOf('.vdv-formula'), 'Pears 5%');
    assert.dom('.vdv-ranking thead').includesText('Pears');
  });

  test('give way to a failure, which stands while the view tries again', async (assert) => {
    const { table, server } = shopServer();
    const page = await renderDashboard(Cards, { table, measures: MEASURES });
    server.isCut = true;
    page.view.setKPI(kpiOf({ item: 'pears', kpi: 'price' }));
    await settled();
    const failed = textOf('.vdv-message');
    assert.dom('.vdv-failure').exists({ count: 1 });

    let open;
    server.gate = new Promise((resolve) => (open = resolve));
    await new Promise((resolve) => {
      server.onLoad = resolve;
      find('.vdv-failure button').click();
    });
    await rerender();
    assert.strictEqual(textOf('.vdv-message'), failed);
    assert.dom('.vdv-failure').exists({ count: 1 });
    assert.dom('.vdv-legend').hasAria('busy', 'true');

    server.isCut = false;
    open();
    await settled();
    assert.dom('.vdv-failure').doesNotExist();
    assert.strictEqual(textOf('.vdv-formula'), 'Highest 5% Share');
  });

  test("change together when a widget's own arguments change", async (assert) => {
    const { table, server } = shopServer();
    const chosen = new (class {
      @tracked of = 'sum';
      @tracked filter = { kpi: 'sold' };
    })();
    await renderDashboard(
      <template>
        <@view.Formula
          @of={{chosen.of}}
          @property="data"
          @filter={{chosen.filter}}
        />
      </template>,
      { table, measures: MEASURES },
    );
    let open;
    server.gate = new Promise((resolve) => (open = resolve));
    await new Promise((resolve) => {
      server.onLoad = resolve;
      Object.assign(chosen, {
        of: 'max',
        filter: { item: 'pears', kpi: 'price' },
      });
    });
    await rerender();
    assert.strictEqual(textOf('.vdv-formula'), 'Total 865 kg Sold');
    open();
    await settled();
    assert.strictEqual(textOf('.vdv-formula'), 'Highest 5% Share');
  });

  test('a cut network gives one plain message, and a way to try again', async (assert) => {
    const { table, server } = shopServer();
    const page = await renderDashboard(Cards, { table, measures: MEASURES });
    server.isCut = true;
    page.view.setKPI(kpiOf({ item: 'pears' }));
    await settled();
    assert.deepEqual(textsOf('.vdv-message'), [
      'The data could not be loaded. Try again, or reload the page.',
      ...Array(4).fill('Not available'),
    ]);
    assert
      .dom('.vdv-failure details')
      .exists({ count: 1 })
      .includesText('example.com/values');

    server.isCut = false;
    await click('.vdv-failure button');
    assert.deepEqual(statesOfWidgets(), Array(5).fill('ready'));
    assert.strictEqual(textOf('.vdv-figure'), '90 kg');
  });

  test('a figure for all features says when it counts only the loaded ones', async (assert) => {
    const Totals = <template>
      <@view.Formula @of="sum" @scope="all" @title="All" />
      <@view.Formula @of="sum" @property="staff" @scope="all" @title="Staff" />
      <@view.Formula @of="sum" @property="staff" @title="In view" />
    </template>;
    await renderDashboard(Totals, along('year', { 2020: 1 }));
    assert.deepEqual(textsOf('.vdv-formula'), [
      'All 6',
      'Staff 17 Counts only the part of the map that has loaded',
      'In view 16',
    ]);
  });

  test("a change says so under the app's own titles, labels and formats", async (assert) => {
    const items = [
      {
        name: 'sold',
        property: 'kpi_value',
        label: 'Weight',
        format: (n) => `${n} kg`,
      },
    ];
    const kilos = { style: 'unit', unit: 'kilogram' };
    await renderDashboard(
      <template>
        <@view.Formula @of="max" @title="Most" @format={{kilos}} />
        <@view.Ranking @items={{items}} @limit={{1}} />
        <@view.Legend @title="Key" />
        <@view.Histogram />
      </template>,
      { measures: MEASURES, kpi: kpiOf({}, { delta: SINCE_2019 }) },
    );
    const caption = 'Sold, change since 2019 (%)';
    assert.true(textOf('.vdv-figure').endsWith('%'), textOf('.vdv-figure'));
    assert.deepEqual(textsOf('.vdv-caption'), [
      caption,
      caption,
      `${caption} · Drag to filter`,
    ]);
    assert.deepEqual(textsOf('thead th'), [
      'Name',
      'Weight, change since 2019',
    ]);
    assert.true(textOf('tbody td').endsWith('%'), textOf('tbody td'));
  });

  test('a difference of percentages is in points', async (assert) => {
    const delta = { ...SINCE_2019, mode: 'absolute' };
    const page = await renderDashboard(
      <template><@view.Formula @of="max" /><@view.Legend /></template>,
      {
        measures: MEASURES,
        kpi: kpiOf({ kpi: 'price' }, { delta }),
      },
    );
    assert.strictEqual(textOf('.vdv-figure'), '0.75 points');
    assert.strictEqual(
      textOf('.vdv-legend .vdv-title'),
      'Share, change since 2019 (points)',
    );
    page.measures = { price: { format: { style: 'percent' } } };
    await settled();
    assert.strictEqual(textOf('.vdv-figure'), '75 points');
  });

  test('a comparison with the period before names both', async (assert) => {
    const given = along('year', { 2016: 1, 2017: 2, 2018: 4, 2019: 5 });
    const over = { levelName: 'year', from: '2018', to: '2019' };
    given.kpi = { ...given.kpi, over, delta: { levelName: 'year', steps: 2 } };
    await renderDashboard(
      <template><@view.Formula @of="avg" /></template>,
      given,
    );
    assert.strictEqual(
      textOf('.vdv-formula'),
      'Mean 200% N, total for 2018 – 2019, change since 2016 – 2017',
    );
  });

  test('a file says what it holds, with no noise from arithmetic', async (assert) => {
    const given = along('day', {
      '2020-01-01': 12.4,
      '2020-01-02': 12.3,
      '2020-01-03': 0.1,
    });
    const page = await renderDashboard(
      <template><@view.Table /></template>,
      {
        ...given,
        measures: { n: { label: 'Delay', unit: 'min' } },
      },
    );
    assert.strictEqual(
      (await download()).lines[0],
      '"id","Name","Delay, 2020-01-01 (min)"',
    );

    page.view.setKPI({
      ...given.kpi,
      over: { levelName: 'day', from: '2020-01-01', to: '2020-01-03' },
    });
    await settled();
    const [header, first] = (await download()).lines;
    assert.true(header.endsWith('2020-01-01 – 2020-01-03 (min)"'), header);
    assert.notStrictEqual(12.4 + 12.3 + 0.1, 24.8);
    assert.true(first.endsWith(',24.8'), first);
  });

  test('a place with no value is not said to fail the filters', async (assert) => {
    const page = await renderDashboard(
      <template><@view.Ranking /></template>,
      {
        filter: [{ property: 'name', op: '==', value: 'Elm' }],
        filterNulls: true,
      },
    );
    assert.deepEqual(textsOf('.vdv-message'), ['No data']);
    page.filter = [{ property: 'name', op: '==', value: 'Oak' }];
    await settled();
    assert.deepEqual(textsOf('.vdv-message'), ['Nothing passes the filters']);
  });

  test('no English is left once the words and the labels are replaced', async (assert) => {
    const words = Object.fromEntries(
      Object.entries(WORDS).map(([key, text]) => [
        key,
        text.replace(/\p{L}+/gu, 'ж'),
      ]),
    );
    await renderDashboard(
      <template>
        <AllWidgets @view={{@view}} />
        <@view.Table @detailProperty="region" />
        <@view.Search @property="name" />
        <@view.Formula @of="avg" @property="staff" />
        <@view.AreaSelect />
      </template>,
      {
        words,
        labels: {
          year: 'год',
          item: 'товар',
          region: 'край',
          name: 'имя',
          staff: 'штат',
        },
      },
    );
    const attributes = [
      ...document.querySelectorAll('.vdv-widget, .vdv-widget *'),
    ].flatMap((element) =>
      ['aria-label', 'placeholder', 'title', 'aria-valuetext'].map(
        (name) => element.getAttribute(name) ?? '',
      ),
    );
    const data =
      /Units sold|price|apples|pears|north|south|east|Alder|Birch|Cedar|Dogwood|Elm/g;
    const shown = [textOf('.vdv-widget'), ...attributes]
      .join(' ')
      .replace(data, '');
    assert.deepEqual(shown.match(/[a-z]+/gi), null);
    assert.true(shown.includes('край'));
  });
});

module('Widgets: a series in time', function (hooks) {
  setupDashboard(hooks);

  const pointsOf = () =>
    [
      ...find('path.vdv-line')
        .getAttribute('d')
        .matchAll(/[ML]([\d.]+)/g),
    ].map(([, x]) => Math.round(x));
  const step = async (index, shiftKey) => {
    await triggerEvent('input', 'keydown', { key: 'ArrowRight', shiftKey });
    await fillIn('input', index);
  };

  for (const [level, members, places] of [
    ['census', [2000, 2010, 2011], [0, 91, 100]],
    ['qtr', ['Q1 2020', 'Q2 2020', 'Q1 2021'], [0, 25, 100]],
    ['size', [1, 10, 11], [0, 50, 100]],
  ])
    test(`places the members ${members.join(', ')} of a level "${level}"`, async (assert) => {
      const given = along(
        level,
        Object.fromEntries(members.map((member, i) => [member, i])),
      );
      await renderDashboard(
        <template><@view.Series @xAxis={{level}} /></template>,
        given,
      );
      assert.deepEqual(pointsOf(), places);
    });

  test("keeps a histogram's selection from one quarter to the next", async (assert) => {
    const page = await renderDashboard(
      <template>
        <@view.Series @xAxis="qtr" /><@view.Histogram @key="n" />
      </template>,
      along('qtr', { 'Q1 2020': 1, 'Q2 2020': 1 }),
    );
    await click('.vdv-bin');
    await step(1, false);
    assert.strictEqual(page.view.coordinates.qtr, 'Q2 2020');
    assert.deepEqual(Object.keys(page.view.filters), ['n']);
  });

  test("names the place that it follows, and reads out a period's value", async (assert) => {
    await renderDashboard(
      <template>
        <@view.Series @xAxis="year" @id="b" @range={{true}} />
      </template>,
      along('year', { 2017: 1, 2018: 2, 2019: 4, 2020: 8 }),
    );
    assert.strictEqual(textOf('.vdv-title'), 'Birch: N by year');
    await step(1, true);
    await step(2, true);
    assert.strictEqual(textOf('.vdv-member, .vdv-readout'), '2017 – 2019 | 7');
    assert.dom('input').hasAttribute('aria-valuetext', '2017 – 2019: 7');

    await click('.vdv-clear');
    await step(3, true);
    assert.strictEqual(
      textOf('.vdv-member, .vdv-readout'),
      '2019 – 2020 | 12',
      'a new period starts from the present member',
    );
  });
});
