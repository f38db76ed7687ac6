import {
  click,
  currentURL,
  fillIn,
  find,
  findAll,
  select,
  settled,
  triggerEvent,
  visit,
} from '@ember/test-helpers';
import { module, test } from 'qunit';
import { writeState } from 'ember-vector-data-view/ember/view/state-text';
import { download } from '../helpers/download';
import { matrixUnless, PRIMARY_ENGINE } from '../helpers/matrix';
import {
  expectedTotals,
  figure,
  setupDemo,
  textOf,
  until,
  viewOf,
  withText,
} from './demo-helpers';

/** A camera that takes in Alaska, Hawaii and Puerto Rico too. */
const EVERYWHERE = [-115, 50, 0.5, 0, 0];
const OVER_CHICAGO = [-87.904, 41.98, 8, 0, 0];
const CALIFORNIA = {
  'widget:state': [{ property: 'state', op: 'in', value: ['CA'] }],
};

const param = (name) =>
  new URL(currentURL(), location.href).searchParams.get(name);
const stateOf = ({ kpi }, camera, filters = {}) =>
  `state=${writeState({ kpi: { property: 'data', filter: kpi }, camera, filters })}`;

function pointAtCentre(type) {
  const canvas = find('.map canvas');
  const { left, top, width, height } = canvas.getBoundingClientRect();
  const [clientX, clientY] = [left + width / 2, top + height / 2];
  return triggerEvent(canvas, type, { clientX, clientY });
}

/** The runs of cells whose files are fetched while `action` runs. */
async function runsFetchedBy(action) {
  const { fetch } = window;
  const runs = [];
  window.fetch = (resource, ...rest) => {
    const run = /cells-(\d+)/.exec(resource.url ?? resource)?.[1];
    if (run) runs.push(Number(run));
    return fetch(resource, ...rest);
  };
  try {
    await action();
  } finally {
    window.fetch = fetch;
  }
  return runs;
}

module('Demo | dashboards', function (hooks) {
  setupDemo(hooks);

  let expected;
  hooks.before(async () => (expected = await expectedTotals()));

  for (const engine of ['maplibre', 'mapbox']) {
    const named = (name) => matrixUnless(engine === PRIMARY_ENGINE, name);

    test(
      named(`the totals on ${engine} are those of the raw rows`),
      async function (assert) {
        const [first, , march] = expected.flights;
        await visit(`/?engine=${engine}&${stateOf(first, EVERYWHERE)}`);
        assert.dom(`.${engine}gl-canvas`).exists();
        assert.strictEqual(figure('total'), first.sum.toLocaleString());
        assert.strictEqual(figure('count'), String(first.count));
        assert.strictEqual(figure('delay'), `${Math.round(first.delay)} min`);

        const { day } = viewOf('flights').dict;
        await fillIn('.vdv-picker [type="range"]', day.indexOf(march.kpi.day));
        await select(findAll('.vdv-picker select')[1], 'departures');
        assert.strictEqual(figure('total'), march.sum.toLocaleString());
        assert.dom('.update-time').hasText(/Updated\s+in\s+[\d.,]+ m?s/);

        await click(withText('.vdv-category', 'California'));
        assert.strictEqual(figure('total'), march.california.toLocaleString());

        const [robin] = expected.habitat;
        await visit(`/habitat?engine=${engine}&${stateOf(robin)}`);
        assert.strictEqual(viewOf('habitat').summary.count, robin.count);
        assert.strictEqual(figure('mean'), `${robin.avg.toFixed(1)}%`);
      },
    );

    test(
      named(
        `pointing at an airport on ${engine} describes it, and a click shows its series`,
      ),
      async function (assert) {
        const [first] = expected.flights;
        await visit(`/?engine=${engine}&${stateOf(first, OVER_CHICAGO)}`);
        await pointAtCentre('mousemove');
        viewOf('flights').map.resize();
        await settled();
        assert.dom('.vdv-tooltip').includesText('City Chicago');
        assert.dom('.vdv-tooltip .vdv-row').hasText(`Flights ${first.ORD}`);

        await pointAtCentre('click');
        assert.strictEqual(param('selected'), 'ORD');
        assert.dom('.vdv-series').includesText("O'Hare");
        assert.dom('.vdv-series .vdv-readout b').hasText(String(first.ORD));

        await click('.series .chip');
        assert.dom('.vdv-series').includesText('all airports in view');
        assert.dom('.panel.series').isFocused('the keyboard keeps its place');
      },
    );
  }

  test('the fixed breaks of flights grow with the period', async function (assert) {
    await visit('/');
    const view = viewOf('flights');
    const over = { levelName: 'day', from: '2001-03-01', to: '2001-03-10' };
    view.setKPI({ property: 'data', filter: { kpi: 'flights' }, over });
    await settled();
    assert.deepEqual(view.legend[0].range, [0, 250]);
  });

  test('the share of late flights is that of the raw rows', async function (assert) {
    const [first] = expected.flights;
    const kpi = { ...first.kpi, kpi: 'late' };
    await visit(`/?${stateOf({ kpi }, EVERYWHERE)}`);
    const view = viewOf('flights');
    const fields = [{ name: 'late', property: 'kpi_value' }];
    const { late } = await view.getFeature('ORD', { fields });
    assert.closeTo(late, first.lateAtORD, 1e-9);
    assert.closeTo(view.summary.avg, first.late, 1e-9);
  });

  test('a change can be chosen, and gets breaks of its own while the totals stay', async function (assert) {
    const [, january, march] = expected.flights;
    await visit(`/?${stateOf(march, EVERYWHERE)}`);
    await select('.vdv-since select', january.kpi.day);
    const view = viewOf('flights');
    const fields = [{ name: 'change', property: 'kpi_value' }];
    const { change } = await view.getFeature('ORD', { fields });
    assert.closeTo(change, 100 * (march.ORD / january.ORD - 1), 1e-9);
    assert.deepEqual(view.legend[3].range, [-5, 5]);
    assert.dom('.vdv-table thead').includesText('Flights, change since');
    assert
      .dom(withText('.vdv-table tr', "O'Hare").cells[1])
      .hasText(march.ORD.toLocaleString());
    assert.dom('.vdv-widget:not([data-state="ready"])').doesNotExist();
  });

  test('the search finds an airport by its code or city, and a name without its full stop', async function (assert) {
    await visit('/');
    for (const [text, name] of [
      ['jfk', 'Kennedy'],
      ['ORD', "O'Hare"],
      ['ohare', "O'Hare"],
      ['boston', 'Logan'],
      ['lambert st louis', 'Lambert-St'],
    ]) {
      await fillIn('.vdv-search input', text);
      assert.dom('.vdv-search [role="option"]').includesText(name);
    }
  });

  test('only the values on show are fetched, and none twice', async function (assert) {
    const [first] = expected.flights;
    const atFirst = await runsFetchedBy(() =>
      visit(`/?${stateOf(first, OVER_CHICAGO)}`),
    );
    const later = await runsFetchedBy(async () => {
      await pointAtCentre('mousemove');
      await pointAtCentre('click');
      await download();
      viewOf('flights').map.jumpTo({ zoom: 3 });
      await settled();
    });
    // Of 34 files, the series and the classes read six. The last holds the first delays too, so the figures lack only the late flights.
    assert.deepEqual(
      atFirst.sort((a, b) => a - b),
      [0, 1, 2, 3, 4, 5, 11],
    );
    assert.deepEqual(later, []);
  });

  test('the tooltip follows the KPI under a pointer at rest', async function (assert) {
    const [first, , march] = expected.flights;
    await visit(`/?${stateOf(first, OVER_CHICAGO)}`);
    await pointAtCentre('mousemove');
    const { day } = viewOf('flights').dict;
    await fillIn('.vdv-picker [type="range"]', day.indexOf(march.kpi.day));
    await select(findAll('.vdv-picker select')[1], 'departures');
    assert.dom('.vdv-tooltip .vdv-row').hasText(`Flights ${march.ORD}`);
  });

  test('a change of engine or theme keeps the choices and the numbers', async function (assert) {
    const [first] = expected.flights;
    await visit(`/?${stateOf(first, EVERYWHERE, CALIFORNIA)}`);
    await select('.classification select', 'equal');
    const legend = textOf('.vdv-legend');

    await click('.switch [value="mapbox"]');
    await click('.theme-toggle');
    assert.dom('.map canvas').exists({ count: 1 });
    assert.dom('.map canvas').hasClass('mapboxgl-canvas');
    assert.strictEqual(figure('total'), first.california.toLocaleString());
    assert.strictEqual(textOf('.vdv-legend'), legend);
    assert.strictEqual(param('classes'), 'equal');
  });

  test('its URL brings back the camera, the KPI and the filters', async function (assert) {
    await visit('/');
    assert.strictEqual(currentURL(), '/');
    const everything = figure('total');
    viewOf('flights').map.jumpTo({ center: [-80, 36], zoom: 4 });
    await settled();
    await select('.vdv-picker select', 'late');
    await click(findAll('.vdv-bin').at(-1));
    const [url, total] = [currentURL(), figure('total')];

    await visit('/');
    assert.strictEqual(figure('total'), everything);
    await visit(url);
    assert.strictEqual(figure('total'), total);
    assert.dom('.vdv-bin:last-child').hasAria('pressed', 'true');
  });

  test('what a URL gets wrong falls back on its default', async function (assert) {
    await visit(
      '/habitat?state=1.broken&engine=steam&classes=7&selected=%3Cb%3E',
    );
    assert.strictEqual(figure('count'), (3108).toLocaleString());
    assert.dom('.vdv-widget:not([data-state="ready"])').doesNotExist();
    assert.dom('.problem').includesText('The link was damaged');
  });

  test('the days play until they are paused, and the classes hold meanwhile', async function (assert) {
    await visit(`/?classes=quantile&${stateOf(expected.flights[0])}`);
    const view = viewOf('flights');
    const ranges = () => view.legend.map(({ range }) => range);
    const before = ranges();
    find('.vdv-play').click();
    await until(() => view.coordinates.day >= '2001-01-04');
    await click('.vdv-play');
    assert.deepEqual(ranges(), before);

    const [url, { day }] = [currentURL(), view.coordinates];
    await visit('/workers');
    await visit(url);
    assert.strictEqual(viewOf('flights').coordinates.day, day);
  });

  test('the download holds what is in view and passes the filters', async function (assert) {
    const [first] = expected.flights;
    await visit(`/?${stateOf(first, undefined, CALIFORNIA)}`);
    const { name, lines } = await download();
    const [header, ...rows] = lines;
    const flights = rows.map((row) => Number(row.split(',').at(-2)));

    assert.strictEqual(name, 'airports.csv');
    assert.strictEqual(
      header,
      '"id","Name","Flights, 2001-01-01, Arrivals","vs. last week, 2001-01-01, Arrivals (%)"',
    );
    assert.strictEqual(String(rows.length), figure('count'));
    assert.strictEqual(
      flights.reduce((a, b) => a + b),
      first.california,
    );
  });

  test('every airport is in a state with a name, and a search finds one that is not loaded', async function (assert) {
    await visit(`/?${stateOf(expected.flights[0], OVER_CHICAGO)}`);
    const view = viewOf('flights');
    assert.false(
      (await view.getValues('state', null, { scope: 'all' })).includes('NA'),
    );
    await fillIn('.vdv-search input', 'anchorage');
    await click('.vdv-search [role="option"]');
    await until(() => view.map.getCenter().lat > 61 && !view.map.isMoving());
    await settled();
    assert.strictEqual(param('selected'), 'ANC');
    assert.dom('.vdv-table tbody').includesText('Anchorage');
  });

  test('a theme is remembered', async function (assert) {
    localStorage.setItem('theme', 'dark');
    await visit('/workers');
    assert.dom('.app').hasAttribute('data-theme', 'dark');
    await click('.theme-toggle');
    assert.strictEqual(localStorage.getItem('theme'), 'light');
  });
});
