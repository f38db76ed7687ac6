import { test } from 'qunit';
import { Dataset } from 'ember-vector-data-view/data-view/dataset/dataset';
import { INTERNAL } from 'ember-vector-data-view/data-view/view';
import { ViewState } from 'ember-vector-data-view/data-view/view-state';
import { colorsAt, forEachMap } from '../helpers/maps';
import {
  APPLES_2020,
  BLUE,
  DICT,
  GREY,
  PLACES,
  RED,
  shopFeatures,
  SHOPS,
  TWO_CLASSES,
  WHITE,
} from '../helpers/shops';
import { cellsOf } from '../helpers/column-files';
import { vectorSource } from '../helpers/tiles';

const APPLES_2019 = { property: 'data', filter: { year: '2019' } };
/** Shows only `a` and `d`. */
const WEST = { center: [-30, 0] };

const shapes = () =>
  vectorSource(
    shopFeatures().map((feature) => ({
      ...feature,
      properties: { code: feature.properties.code },
    })),
  );

/** A table that notes each value that it is asked for, and holds its answers back while `gate` is pending. */
function servedShops() {
  const cells = cellsOf(DICT).map((cell) => JSON.stringify(cell));
  const served = { asked: [], onAsked: () => {} };
  served.table = {
    dict: DICT,
    async load({ cells: wanted, ids }) {
      const places = wanted.map((cell) => cells.indexOf(JSON.stringify(cell)));
      served.asked.push(...places.flatMap((at) => ids.map((id) => id + at)));
      served.onAsked();
      await served.gate;
      return places.map((at) =>
        ids.map((id) => SHOPS.find(({ code }) => code === id).cube[at]),
      );
    },
  };
  return served;
}

forEachMap('Data view: one dataset on two maps', ({ mapOf, viewOf }) => {
  async function twoViews() {
    const workers = [];
    const dataset = new Dataset(new ViewState(), () => {
      const worker = new Worker('/assets/web-workers/vector-data-view.js');
      const terminate = worker.terminate.bind(worker);
      worker.ended = new Promise((resolve) => {
        worker.terminate = () => resolve(terminate());
      });
      workers.push(worker);
      return worker;
    });
    const served = servedShops();
    const options = { uniqueId: 'code', [INTERNAL]: { dataset } };
    const maps = await Promise.all([
      mapOf({ source: shapes() }),
      mapOf({ source: shapes(), ...WEST }),
    ]);
    const { table } = served;
    const views = [
      viewOf(maps[0], { ...options, table, kpi: APPLES_2020 }),
      viewOf(maps[1], { ...options, style: TWO_CLASSES }),
    ];
    const sums = async (some = views) => {
      await Promise.all(some.map((view) => view.settled()));
      return some.map((view) => view.summary.sum);
    };
    return { workers, served, maps, views, sums };
  }

  test('both layers follow one KPI and one filter, each with its own camera, and no value is fetched twice', async (assert) => {
    const { workers, served, maps, views, sums } = await twoViews();
    const [a, , , d] = PLACES;
    assert.deepEqual(await sums(), [865, 465]);
    assert.deepEqual(await colorsAt(maps[0], PLACES), [
      BLUE,
      BLUE,
      RED,
      RED,
      GREY,
    ]);
    assert.deepEqual(await colorsAt(maps[1], [a, d]), [BLUE, RED]);

    views[1].setFilter([{ property: 'kpi_value', op: '>', value: 50 }]);
    assert.deepEqual(await sums(), [850, 450]);
    assert.deepEqual(await colorsAt(maps[0], [a, d]), [WHITE, RED]);
    assert.deepEqual(await colorsAt(maps[1], [a, d]), [WHITE, RED]);

    views[0].setFilter([]).setKPI(APPLES_2019);
    assert.deepEqual(await sums(), [-140, -390]);
    assert.strictEqual(workers.length, 1);
    assert.deepEqual(served.asked, [...new Set(served.asked)]);
  });

  test('a table that one view is given reaches both', async (assert) => {
    const { views, sums } = await twoViews();
    await sums();
    const rowsOf = (n) => SHOPS.map(({ code }) => ({ code, n }));
    views[0].setTable({ rows: rowsOf(1) }).setKPI({ property: 'n' });
    assert.deepEqual(await sums(), [5, 2]);
    views[1].setTable({ rows: rowsOf(10) });
    assert.deepEqual(await sums(), [50, 20]);
    const all = { property: 'n', scope: 'all' };
    for (const view of views)
      assert.strictEqual((await view.getAggs(all)).sum, 60);
  });

  for (const [ends, stays] of [
    [0, 1],
    [1, 0],
  ])
    test(`view ${ends} ends during a fetch that they share, and the other goes on in the same worker`, async (assert) => {
      const { workers, served, maps, views, sums } = await twoViews();
      await sums();
      let open;
      served.gate = new Promise((resolve) => (open = resolve));
      const asked = new Promise((resolve) => (served.onAsked = resolve));
      views[ends].setKPI(APPLES_2019);
      await asked;
      views[ends].destroy();
      maps[ends].remove();
      open();

      const view = views[stays];
      assert.deepEqual(await sums([view]), [[-140, -390][stays]]);
      view.setKPI(APPLES_2020);
      assert.deepEqual(await sums([view]), [[865, 465][stays]]);
      assert.deepEqual(await colorsAt(maps[stays], [PLACES[3]]), [RED]);

      view.destroy();
      await workers[0].ended;
      assert.strictEqual(workers.length, 1);
    });

  test('after a crash, one new worker serves both', async (assert) => {
    const { workers, views, sums } = await twoViews();
    await sums();
    workers[0].dispatchEvent(
      new ErrorEvent('error', { message: 'out of memory', cancelable: true }),
    );
    views[0].setKPI(APPLES_2019);
    assert.deepEqual(await sums(), [-140, -390]);
    assert.strictEqual(workers.length, 2);
  });
});
