import { test } from 'qunit';
import {
  codesOf,
  colorsAt,
  forEachMap,
  idle,
  once,
  takeMapErrors,
} from '../helpers/maps';
import {
  APPLES_2020,
  BLUE,
  GREY,
  PLACES,
  RED,
  SHOP_VIEW,
  shopSource,
} from '../helpers/shops';
import { ABSENT_URL, FAILING_URL } from '../helpers/tiles';

const WORKER_URL = '/assets/web-workers/vector-data-view.js';

/** Starts real workers, and counts or holds back what they are sent. */
function watchedWorkers() {
  const watch = { workers: [], messages: 0, held: undefined, onHeld: () => {} };
  watch.start = () => {
    const worker = new Worker(WORKER_URL);
    const post = worker.postMessage.bind(worker);
    worker.postMessage = (...args) => {
      watch.messages++;
      if (!watch.held) return post(...args);
      watch.held.push(() => post(...args));
      watch.onHeld();
    };
    watch.workers.push(worker);
    return worker;
  };
  watch.hold = () => {
    watch.held = [];
    return new Promise((resolve) => (watch.onHeld = resolve));
  };
  watch.release = () => {
    const { held } = watch;
    watch.held = undefined;
    for (const send of held) send();
  };
  return watch;
}

forEachMap('Data view: settling', ({ readsBytes, show, mapOf, viewOf }) => {
  test('a tile of its own that fails makes it partial, until the map has moved on', async (assert) => {
    const source = shopSource({
      intercept: (tile) =>
        ['3/4/4', '2/2/2', '1/1/1', '0/0/0'].includes(tile) && FAILING_URL,
    });
    const { map, view } = await show(
      { source, zoom: 3, size: [400, 400] },
      SHOP_VIEW,
    );
    assert.deepEqual(
      [view.status, view.count, codesOf(view)],
      ['partial', 4, ['tile-failed']],
    );
    map.jumpTo({ center: [-12, 12], zoom: 5 });
    await view.settled();
    assert.deepEqual([view.status, view.count], ['ready', 1]);
    takeMapErrors();
  });

  // Without the tiles at hand, there is only the event to go by.
  test.if(
    'a view that comes after a tile has failed is partial too',
    readsBytes,
    async (assert) => {
      const map = await mapOf({
        source: shopSource({
          intercept: (tile) => tile === '2/2/2' && FAILING_URL,
        }),
        waits: false,
      });
      await once(map, 'error');
      const view = viewOf(map, {});
      await view.settled();
      assert.strictEqual(view.status, 'partial');
      takeMapErrors();
    },
  );

  test('it is ready despite a 404, a broken other source and a map that never stops drawing', async (assert) => {
    const map = await mapOf({
      source: shopSource({
        intercept: (tile) => tile === '2/2/2' && ABSENT_URL,
      }),
    });
    map.addSource('broken', {
      type: 'vector',
      tiles: [`${FAILING_URL}/{z}/{x}/{y}`],
    });
    map.addLayer({
      id: 'broken',
      type: 'fill',
      source: 'broken',
      'source-layer': 'none',
    });
    map.repaint = true;
    const view = viewOf(map, SHOP_VIEW);
    await view.settled();
    assert.deepEqual(
      [view.status, view.count, view.diagnostics],
      ['ready', 4, []],
    );
    map.remove();
    takeMapErrors();
  });

  test('it settles on a map that was idle before it came, and under a camera that never rests', async (assert) => {
    const map = await mapOf({ source: shopSource() });
    await idle(map);
    const view = viewOf(map, SHOP_VIEW);
    await view.settled();
    assert.strictEqual(view.summary.sum, 865);

    const spin = () => map.setBearing(map.getBearing() + 1);
    map.on('render', spin);
    spin();
    await view.setKPI({ property: 'staff' }).settled();
    map.off('render', spin);
    assert.strictEqual(view.summary.sum, 16);
  });

  test('it waits for an animated move to end', async (assert) => {
    const { map, view } = await show({ source: shopSource() }, SHOP_VIEW);
    map.easeTo({ center: [50, 40], duration: 300, essential: true });
    assert.deepEqual(await view.getValues('code'), ['far']);
  });

  test('of many changes the last wins, and a slow early one is never shown', async (assert) => {
    const watch = watchedWorkers();
    const { map, view } = await show(
      { source: shopSource() },
      { ...SHOP_VIEW, workerUrl: watch.start },
    );
    const reported = [];
    view.on('update', () => reported.push(view.summary.sum));

    const isHeld = watch.hold();
    view.setKPI({ property: 'data', filter: 0 });
    await isHeld;
    for (let i = 0; i < 10; i++) {
      view.setKPI({ property: 'data', filter: i % 8 });
      map.jumpTo({ center: [i * 9, 0] });
    }
    map.jumpTo({ center: [0, 0] });
    view.setKPI(APPLES_2020);
    watch.release();
    await view.settled();
    assert.deepEqual(reported, [865]);
    assert.deepEqual(await colorsAt(map, PLACES), [BLUE, BLUE, RED, RED, GREY]);
  });

  test('setters and queries made together travel as one message, and reload no tile', async (assert) => {
    const watch = watchedWorkers();
    const { map, view } = await show(
      { source: shopSource() },
      { ...SHOP_VIEW, workerUrl: watch.start },
    );
    await idle(map);
    await view.settled();
    const { paint } = map.getStyle().layers[1];
    watch.messages = 0;
    let tileLoads = 0;
    map.on('sourcedata', ({ tile }) => tile && tileLoads++);

    for (let i = 0; i < 100; i++)
      view.setKPI({ property: 'data', filter: i % 8 });
    view
      .setFilter([{ property: 'staff', op: '>', value: 0 }])
      .setStyle({ classify: 'quantile', classes: 3 });
    const [values] = await Promise.all([
      view.getValues('kpi_value'),
      view.getHistogram({ property: 'staff' }),
      view.settled(),
    ]);
    assert.deepEqual(values.sort(), [1, 2, 2.5]);
    assert.strictEqual(watch.messages, 1);
    assert.deepEqual(map.getStyle().layers[1].paint, paint);
    await idle(map);
    assert.strictEqual(tileLoads, 0);

    await view
      .setStyle({ property: 'fill-color', expr: ['to-color', RED] })
      .settled();
    await idle(map);
    assert.true(tileLoads > 0, 'a new expression does reload them');
  });

  test('a tile that cannot be sent is an error that names the cause, and is sent again', async (assert) => {
    const map = await mapOf({ source: shopSource() });
    await idle(map);
    let refuses = true;
    const workerUrl = () => {
      const worker = new Worker(WORKER_URL);
      const post = worker.postMessage.bind(worker);
      worker.postMessage = (message, ...rest) => {
        if (refuses && JSON.stringify(message).includes('filterZoom'))
          throw new DOMException('Out of memory.', 'DataCloneError');
        post(message, ...rest);
      };
      return worker;
    };
    const view = viewOf(map, { ...SHOP_VIEW, workerUrl });
    await assert.rejects(view.settled(), /Out of memory/);
    refuses = false;
    await view.settled();
    assert.strictEqual(view.summary.sum, 865);
  });

  test('it recovers from a crash of its worker, even in the middle of a query', async (assert) => {
    const watch = watchedWorkers();
    const { map, view } = await show(
      { source: shopSource() },
      { ...SHOP_VIEW, workerUrl: watch.start },
    );
    const isHeld = watch.hold();
    const answer = view
      .setKPI({ property: 'data', filter: 0 })
      .getAggs({ property: 'kpi_value' });
    await isHeld;
    watch.held = undefined;
    watch.workers[0].dispatchEvent(
      new ErrorEvent('error', { message: 'out of memory', cancelable: true }),
    );

    assert.strictEqual((await answer).sum, -140);
    await view.settled();
    assert.strictEqual(watch.workers.length, 2);
    assert.deepEqual(await colorsAt(map, PLACES), [
      BLUE,
      BLUE,
      BLUE,
      BLUE,
      BLUE,
    ]);
  });
});
