import {
  click,
  currentURL,
  fillIn,
  find,
  findAll,
  getContext,
  select,
  settled,
  triggerEvent,
  visit,
} from '@ember/test-helpers';
import { module, test } from 'qunit';
import { toCsv } from 'dummy/utils/csv';
import {
  expectedTotals,
  setupDemo,
  textOf,
  until,
  withText,
} from './demo-helpers';

/** A camera that takes in Alaska, Hawaii and Puerto Rico too. */
const EVERYWHERE = 'at=50_-115_0.8';
const OVER_CHICAGO = 'at=41.98_-87.904_8';

const viewOf = (name) =>
  getContext().owner.lookup('service:vector-data-view').find(name);
const figure = (name) => textOf(`[data-test="${name}"] .vdv-figure`);
const param = (name) =>
  new URL(currentURL(), location.href).searchParams.get(name);
const kpiParam = ({ kpi }) => `kpi=${Object.values(kpi).join('_')}`;

function pointAtCentre(type) {
  const canvas = find('.map canvas');
  const { left, top, width, height } = canvas.getBoundingClientRect();
  const [clientX, clientY] = [left + width / 2, top + height / 2];
  return triggerEvent(canvas, type, { clientX, clientY });
}

/** Clicks the download button, and returns the file in place of saving it. */
async function download() {
  const { click: save } = HTMLAnchorElement.prototype;
  let file;
  HTMLAnchorElement.prototype.click = function () {
    file = { name: this.download, response: fetch(this.href) };
  };
  try {
    await click('[data-test="download"]');
  } finally {
    HTMLAnchorElement.prototype.click = save;
  }
  return { name: file.name, text: await (await file.response).text() };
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
    test(`the totals on ${engine} are those of the raw rows`, async function (assert) {
      const [first, , march] = expected.flights;
      await visit(`/?engine=${engine}&${EVERYWHERE}&${kpiParam(first)}`);
      assert.dom(`.${engine}gl-canvas`).exists();
      assert.strictEqual(figure('total'), first.sum.toLocaleString());
      assert.strictEqual(figure('count'), String(first.count));
      assert.strictEqual(figure('delay'), `${Math.round(first.delay)} min`);

      const { day } = viewOf('flights').dict;
      await fillIn('.vdv-picker [type="range"]', day.indexOf(march.kpi.day));
      await select(findAll('.vdv-picker select')[1], 'departures');
      assert.strictEqual(figure('total'), march.sum.toLocaleString());
      assert.strictEqual(param('kpi'), '2001-03-05_departures_flights');
      assert.dom('.update-time').hasText(/Updated\s+in\s+[\d.,]+ m?s/);

      await click(withText('.vdv-category', 'California'));
      assert.strictEqual(figure('total'), march.california.toLocaleString());
      assert.strictEqual(param('states'), 'CA');

      const [robin] = expected.habitat;
      await visit(`/habitat?engine=${engine}&${kpiParam(robin)}`);
      assert.strictEqual(viewOf('habitat').summary.count, robin.count);
      assert.strictEqual(figure('mean'), `${robin.avg.toFixed(1)}%`);
    });

    test(`pointing at an airport on ${engine} describes it, and a click shows its series`, async function (assert) {
      const [first] = expected.flights;
      await visit(`/?engine=${engine}&${OVER_CHICAGO}&${kpiParam(first)}`);
      await pointAtCentre('mousemove');
      viewOf('flights').map.resize();
      await settled();
      assert.dom('.hover-card').includesText('Chicago, IL');
      assert.dom('.hover-card .current').hasText(`Flights ${first.ORD}`);

      await pointAtCentre('click');
      assert.strictEqual(param('selected'), 'ORD');
      assert.dom('.vdv-series').includesText("O'Hare");
      assert.dom('.vdv-series .vdv-readout b').hasText(String(first.ORD));

      await click('.series .chip');
      assert.dom('.vdv-series').includesText('all airports in view');
    });
  }

  test('only the values on show are fetched, and none twice', async function (assert) {
    const [first] = expected.flights;
    const atFirst = await runsFetchedBy(() =>
      visit(`/?${OVER_CHICAGO}&${kpiParam(first)}`),
    );
    const later = await runsFetchedBy(async () => {
      await pointAtCentre('mousemove');
      await pointAtCentre('click');
      await download();
      viewOf('flights').map.jumpTo({ zoom: 3 });
      await settled();
    });
    // Of 34 files, the series reads six. The last holds the first delays too, so the card lacks only `late`.
    assert.deepEqual(atFirst.sort(), [0, 1, 2, 3, 4, 5]);
    assert.deepEqual(later, [11]);
  });

  test('the hover card follows the KPI under a pointer at rest', async function (assert) {
    const [first, , march] = expected.flights;
    await visit(`/?${OVER_CHICAGO}&${kpiParam(first)}`);
    await pointAtCentre('mousemove');
    const { day } = viewOf('flights').dict;
    await fillIn('.vdv-picker [type="range"]', day.indexOf(march.kpi.day));
    await select(findAll('.vdv-picker select')[1], 'departures');
    assert.dom('.hover-card .current').hasText(`Flights ${march.ORD}`);
  });

  test('a change of engine or theme keeps the choices and the numbers', async function (assert) {
    const [first] = expected.flights;
    await visit(`/?${EVERYWHERE}&${kpiParam(first)}&states=CA`);
    await select('.classification select', 'quantile');
    const legend = textOf('.vdv-legend');

    await click('.switch [value="mapbox"]');
    await click('.theme-toggle');
    assert.dom('.map canvas').exists({ count: 1 });
    assert.dom('.map canvas').hasClass('mapboxgl-canvas');
    assert.strictEqual(figure('total'), first.california.toLocaleString());
    assert.strictEqual(textOf('.vdv-legend'), legend);
    assert.strictEqual(param('classes'), 'quantile');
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
    assert.strictEqual(param('at'), '36_-80_4');
    assert.true(param('range').endsWith('_inclusive'));

    await visit('/');
    assert.strictEqual(figure('total'), everything);
    await visit(url);
    assert.strictEqual(figure('total'), total);
    assert.dom('.vdv-bin:last-child').hasAria('pressed', 'true');
  });

  test('what a URL gets wrong falls back on its default', async function (assert) {
    await visit(
      `/?${EVERYWHERE}&kpi=2001-03-05_sideways&range=9_x&engine=steam&classes=7&selected=%3Cb%3E`,
    );
    assert.strictEqual(
      figure('total'),
      expected.flights[2].sum.toLocaleString(),
    );
    assert.dom('.vdv-widget:not([data-state="ready"])').doesNotExist();

    await visit('/habitat?at=200_NaN_-1&kpi[]=deer');
    assert.strictEqual(figure('count'), (3108).toLocaleString());
  });

  test('the days play until they are paused', async function (assert) {
    await visit('/?kpi=2001-01-01_arrivals_flights');
    const day = () => viewOf('flights').coordinates.day;
    find('.vdv-play').click();
    await until(() => day() >= '2001-01-04');
    await click('.vdv-play');
    assert.strictEqual(param('kpi'), `${day()}_arrivals_flights`);
  });

  test('the download holds what is in view and passes the filters', async function (assert) {
    const [first] = expected.flights;
    await visit(`/?${kpiParam(first)}&states=CA`);
    const { name, text } = await download();
    const [header, ...rows] = text.trim().split('\r\n');
    const flights = rows.map((row) => Number(row.split(',').at(-3)));

    assert.strictEqual(name, 'flights-2001-01-01-arrivals.csv');
    assert.strictEqual(
      header,
      '"id","name","city","state","flights","delay","late"',
    );
    assert.strictEqual(String(rows.length), figure('count'));
    assert.strictEqual(
      flights.reduce((a, b) => a + b),
      first.california,
    );
  });

  test('a download never holds a formula, and its numbers stay numbers', function (assert) {
    assert.strictEqual(
      toCsv([['=1+1', ' @A1', '-x', '+x', '\tx', 'a "b", c', -5, null]]),
      `"'=1+1","' @A1","'-x","'+x","'\tx","a ""b"", c",-5,\r\n`,
    );
  });

  test('markup in a name stays text in the hover card', async function (assert) {
    await visit('/');
    viewOf('flights').getFeatureAt = async () => ({
      id: 'X',
      name: '<i>X</i>',
    });
    await pointAtCentre('mousemove');
    assert.dom('.hover-card').includesText('<i>X</i>');
    assert.dom('.hover-card i').doesNotExist();
  });
});
