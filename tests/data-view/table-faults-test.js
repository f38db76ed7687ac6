import { module, test } from 'qunit';
import { columnFiles } from '../helpers/column-files';
import {
  colorsAt,
  createMap,
  createView,
  idle,
  setupMaps,
  tableOf,
} from '../helpers/maps';
import {
  APPLES_2020,
  BLACK,
  BLUE,
  DICT,
  GREY,
  PLACES,
  RED,
  SHOP_VIEW,
  SHOPS,
  shopSource,
} from '../helpers/shops';
import { moveValues } from '../helpers/stores';
import { ABSENT_URL, FAILING_URL } from '../helpers/tiles';

const cell = (filter) => ({ property: 'data', filter });
const PEARS_2019 = cell(2);
const sumOf = (index) =>
  SHOPS.slice(0, 5).reduce((sum, { cube }) => sum + cube[index], 0);

/** The view fails with this cause, and shows nothing of the KPI before; then `mend` and `settled()` bring the values. */
async function failsUntilMended(assert, { map, view }, cause, mend) {
  view.setKPI(PEARS_2019);
  await assert.rejects(view.settled(), cause);
  assert.deepEqual(
    [view.status, view.summary, view.legend],
    ['error', null, []],
  );
  await idle(map);
  assert.deepEqual(await colorsAt(map, PLACES), Array(5).fill(BLACK));
  await assert.rejects(view.getAggs(PEARS_2019), cause);

  mend();
  await view.settled();
  assert.propContains(view.summary, { sum: sumOf(2), missing: 0 });
  assert.deepEqual(await colorsAt(map, PLACES), Array(5).fill(BLUE));
}

/** Holds back what it is given until `open` is called. `next()` resolves when something more is held. */
class Gate {
  held = [];
  #onHold;

  hold = (value, detail) =>
    new Promise((resolve) => {
      this.held.push({ ...detail, release: () => resolve(value) });
      this.#onHold?.();
    });

  next = () => new Promise((resolve) => (this.#onHold = resolve));
}

module('Data view: a load that goes wrong', (hooks) => {
  setupMaps(hooks);

  /** `server.answer(lists, request)` stands between the right answer and the view. */
  async function show(timeout) {
    const map = await createMap('maplibre', {
      source: shopSource(),
      store: 'load',
    });
    const server = { answer: (lists) => lists };
    const load = async (request) =>
      server.answer(await tableOf(map).load(request), request);
    const view = createView({
      map,
      ...SHOP_VIEW,
      table: { dict: DICT, load, timeout },
    });
    await view.settled();
    return { map, view, server };
  }

  for (const [fault, answer, cause] of [
    ['throws', () => Promise.reject(new Error('401')), /load failed: 401/],
    [
      'gives nothing',
      () => {},
      /one list for each of the 1 cells, but gave undefined/,
    ],
    ['gives too many lists', ([list]) => [list, list], /but gave a list of 2/],
    [
      'gives a short list',
      ([list]) => [list.slice(1)],
      /6 values for .*"pears".* a list of 5/,
    ],
    [
      'gives words',
      ([list]) => [list.map(() => 'many')],
      /a number or null for "\w+".*"many"/,
    ],
    ['sorts the ids', (_, { ids }) => ids.sort().reverse(), /load failed/],
  ])
    test(`one that ${fault} is an error, and is tried again`, async (assert) => {
      const shown = await show();
      shown.server.answer = answer;
      await failsUntilMended(assert, shown, cause, () => {
        shown.server.answer = (lists) => lists;
      });
    });

  test('one that hangs is aborted at its timeout', async (assert) => {
    const shown = await show();
    const { view } = shown;
    const signals = [];
    const load = ({ signal }) => (signals.push(signal), new Promise(() => {}));
    const { table } = view;
    view.setTable({ dict: DICT, load, timeout: 20 });
    await failsUntilMended(assert, shown, /no answer for 20 ms/, () =>
      view.setTable(table),
    );
    assert.true(signals.length > 0);
    assert.true(signals.every(({ aborted }) => aborted));
  });

  test('ten changes of KPI, answered in reverse, show only the last', async (assert) => {
    const { view, server } = await show();
    const gate = new Gate();
    server.answer = gate.hold;
    const sums = [];
    view.on('update', () => sums.push(view.summary.sum));
    for (const index of [0, 3, 6, 1, 7, 5, 0, 3, 6, 2]) {
      view.setKPI(cell(index));
      await gate.next();
    }
    assert.strictEqual(view.status, 'loading');
    for (const { release } of gate.held.toReversed()) release();
    await view.settled();
    assert.deepEqual(sums, [sumOf(2)]);
    assert.true(gate.held.slice(0, 8).every(({ signal }) => signal.aborted));

    server.answer = (lists) => lists;
    assert.strictEqual((await view.getAggs(cell(6))).sum, sumOf(6));
  });

  test('an answer for a table that has been replaced is not shown', async (assert) => {
    const { view, server } = await show();
    const gate = new Gate();
    server.answer = gate.hold;
    view.setKPI(PEARS_2019);
    await gate.next();
    server.answer = (lists) => lists.map((list) => list.map(() => 1));
    await view.setTable(view.table).settled();
    gate.held[0].release();
    assert.strictEqual((await view.getAggs(PEARS_2019)).sum, 5);
    assert.true(gate.held[0].signal.aborted);
  });

  test('a pan among loaded values does not wait for a query that is still fetching', async (assert) => {
    const { map, view, server } = await show();
    const gate = new Gate();
    server.answer = gate.hold;
    const slow = view.getAggs(PEARS_2019);
    await gate.next();
    map.jumpTo({ center: [0, 22] });
    await view.settled();
    assert.strictEqual(view.summary.sum, 415);
    gate.held[0].release();
    assert.strictEqual((await slow).sum, 60, 'it answers for the new camera');
    assert.strictEqual(gate.held.length, 1);
  });

  test('destroy() aborts what is being loaded', async (assert) => {
    const { view, server } = await show();
    const gate = new Gate();
    server.answer = gate.hold;
    view.setKPI(PEARS_2019);
    await gate.next();
    const [{ signal }] = gate.held;
    const isAborted = new Promise((resolve) => (signal.onabort = resolve));
    view.destroy();
    await isAborted;
    assert.true(signal.aborted);
  });
});

module('Data view: a column file that goes wrong', (hooks) => {
  setupMaps(hooks);

  /** `host.answer(bytes, path)` stands between each right file and the view. */
  async function show() {
    const host = { answer: (bytes) => bytes, paths: [] };
    const intercept = (path) => {
      if (!served.has(path)) return undefined;
      host.paths.push(path);
      return host.answer(served.get(path), path);
    };
    const { source, served } = moveValues('files', shopSource({ intercept }));
    const map = await createMap('maplibre', { source });
    const view = createView({ map, ...SHOP_VIEW, kpi: cell(7) });
    await view.settled();
    return { map, view, host, served };
  }

  const rows = SHOPS.map(({ code, cube }) => ({ id: code, cube }));
  const older = columnFiles(rows, DICT, { release: 'older' }).files;

  for (const [fault, answer, cause] of [
    [
      'is missing',
      () => ABSENT_URL,
      /cells-1\.parquet could not be fetched: the server answered 404/,
    ],
    [
      'cannot be reached',
      () => FAILING_URL,
      /cells-1\.parquet could not be fetched/,
    ],
    ['is cut short', (bytes) => bytes.slice(0, -9), /cut short or damaged/],
    ['is empty', () => new ArrayBuffer(0), /is not a Parquet file/],
    [
      'is a web page',
      () => new TextEncoder().encode('<!DOCTYPE html>'),
      /is a web page/,
    ],
    [
      'is of another release',
      (_, path) => older.get(path.replace('values/', '')),
      /from another release/,
    ],
  ])
    test(`one that ${fault} is an error, and is fetched again`, async (assert) => {
      const shown = await show();
      shown.host.answer = answer;
      await failsUntilMended(assert, shown, cause, () => {
        shown.host.answer = (bytes) => bytes;
      });
    });

  test("another column's file under its name is an error", async (assert) => {
    const shown = await show();
    shown.host.answer = (_, path) =>
      shown.served.get(path.replace('cells-1', 'cells-0'));
    await failsUntilMended(
      assert,
      shown,
      /calls itself "one\/\d\/cells-0/,
      () => {
        shown.host.answer = (bytes) => bytes;
      },
    );
  });

  test('a slow one holds up neither another KPI nor a pan, and no zoom fetches a file twice', async (assert) => {
    const { map, view, host } = await show();
    const gate = new Gate();
    host.answer = (bytes, path) =>
      path.includes('cells-1') ? gate.hold(bytes) : bytes;
    view.setKPI(PEARS_2019);
    await gate.next();
    await view.setKPI(APPLES_2020).settled();
    assert.deepEqual(await colorsAt(map, PLACES), [BLUE, BLUE, RED, RED, GREY]);

    host.paths.length = 0;
    map.jumpTo({ center: [0, 0], zoom: 3.9 });
    await view.settled();
    for (const { release } of gate.held) release();
    assert.strictEqual(view.summary.sum, 300);
    assert.deepEqual(host.paths, []);
  });
});
