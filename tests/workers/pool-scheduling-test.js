import { module, test } from 'qunit';
import { createPool } from 'ember-vector-data-view/workers';
import {
  collect,
  hold,
  next,
  reasonOf,
  setupWorkers,
  watchTimers,
} from './support';

module('Pools | scheduling', function (hooks) {
  const { poolOf, readyPool } = setupWorkers(hooks);

  /** The workers that take the next tasks, which are made one at a time. */
  async function takers(pool, count) {
    const workers = [];
    const stop = pool.on('started', ({ worker }) => workers.push(worker));
    while (workers.length < count) await pool.api.id();
    stop();
    return workers;
  }

  test('map keeps the order, and a failure cancels the rest', async function (assert) {
    const pool = poolOf({ size: 1 });
    assert.deepEqual(
      await pool.map('add', [
        [1, 2],
        [3, 4],
      ]),
      [3, 7],
    );
    assert.deepEqual(await pool.map('add', []), []);
    await assert.rejects(
      pool.map('fail', [['first'], ['second'], ['third']]),
      /first/,
    );
    assert.propContains(pool.stats, {
      done: 2,
      failed: 1,
      cancelled: 2,
      queued: 0,
    });
  });

  test('higher priority starts first, and equals keep their order', async function (assert) {
    const pool = poolOf({ size: 1 });
    const priorities = { a: 0, b: 5, c: -1, d: 5, e: 0 };
    for (const [entry, priority] of Object.entries(priorities))
      pool.call('record', [entry], { priority });
    await pool.completed();
    assert.deepEqual(await pool.api.log(), ['b', 'd', 'a', 'e', 'c']);
  });

  test('a delayed task lets later ones pass', async function (assert) {
    const pool = await readyPool({ size: 1 });
    const start = performance.now();
    await Promise.all([
      pool.call('record', ['late'], { delay: 40 }),
      pool.api.record('early'),
    ]);
    assert.true(performance.now() - start >= 38);
    assert.deepEqual(await pool.api.log(), ['early', 'late']);
  });

  test('a rate limit spaces the starts', async function (assert) {
    const pool = await readyPool({
      size: 1,
      concurrency: 9,
      rateLimit: { max: 2, per: 40 },
    });
    const start = performance.now();
    const mapped = pool.map('echo', [[1], [2], [3], [4], [5]]);
    assert.propContains(pool.stats, { running: 2, queued: 3 });
    assert.deepEqual(await mapped, [1, 2, 3, 4, 5]);
    assert.true(performance.now() - start >= 80);
  });

  test('a paused pool starts nothing until it resumes', async function (assert) {
    const pool = await readyPool({ size: 1 });
    const running = hold(pool);
    pool.pause();
    const waiting = pool.api.add(1, 2);
    await running.release();
    assert.propContains(pool.stats, { queued: 1, busy: 0 });
    pool.resume();
    assert.strictEqual(await waiting, 3);
  });

  test.each(
    'maxQueued counts only tasks that no worker can take',
    [0, 2],
    async function (assert, maxQueued) {
      const pool = poolOf({ max: 1, maxQueued });
      for (let round = 0; round < 2; round++) {
        const accepted = Array.from({ length: maxQueued + 1 }, () =>
          pool.api.add(1, 1),
        );
        assert.strictEqual(
          (await reasonOf(pool.api.id())).name,
          'QueueFullError',
        );
        assert.deepEqual(
          await Promise.all(accepted),
          accepted.map(() => 2),
        );
      }
    },
  );

  test('an elastic pool grows with the work, shrinks to zero, and starts again', async function (assert) {
    const pool = poolOf({ min: 0, max: 2, idleTimeout: 1 });
    assert.strictEqual(pool.stats.workers, 0);
    const calls = [hold(pool), hold(pool), hold(pool)];
    await Promise.all([calls[0].started, calls[1].started]);
    assert.propContains(pool.stats, { workers: 2, busy: 2, queued: 1 });
    await Promise.all(calls.map((call) => call.release()));
    while (pool.stats.workers > 0) await next(pool, 'worker-exited');
    assert.strictEqual(await pool.api.add(1, 2), 3);
  });

  test('a pool keeps its min', async function (assert) {
    const idleTimeout = 654_321;
    const pool = poolOf({ min: 1, max: 2, idleTimeout });
    const exited = next(pool, 'worker-exited');
    const calls = [hold(pool), hold(pool)];
    await Promise.all(calls.map((call) => call.started));
    const idleTimers = watchTimers(idleTimeout);
    try {
      const ids = await Promise.all(calls.map((call) => call.release()));
      assert.strictEqual(idleTimers.pending.size, 2);
      // As if both workers had outlasted `idleTimeout`.
      for (const fire of [...idleTimers.pending.values()]) fire();
      await exited;
      assert.true(ids.includes(await pool.api.id()));
      assert.strictEqual(pool.stats.workers, 1);
    } finally {
      idleTimers.restore();
    }
  });

  test('a machine with one core gets one worker', async function (assert) {
    const hadNavigator = 'navigator' in globalThis;
    const machine = (globalThis.navigator ??= {});
    Object.defineProperty(machine, 'hardwareConcurrency', {
      value: 1,
      configurable: true,
    });
    const pool = poolOf();
    delete machine.hardwareConcurrency;
    if (!hadNavigator) delete globalThis.navigator;
    assert.deepEqual(await pool.map('echo', [[1], [2]]), [1, 2]);
    assert.strictEqual(pool.stats.workers, 1);
  });

  test('least-busy spreads tasks that overlap', async function (assert) {
    const pool = await readyPool({ size: 2, concurrency: 4 });
    const [a, b, c, d] = await pool.map('id', [[], [], [], []]);
    assert.notStrictEqual(a, b);
    assert.deepEqual([c, d], [a, b]);
  });

  test('round-robin takes turns', async function (assert) {
    const pool = await readyPool({ size: 3, strategy: 'round-robin' });
    assert.deepEqual(await takers(pool, 6), [1, 2, 3, 1, 2, 3]);
  });

  test('least-used catches up a worker that has had fewer tasks', async function (assert) {
    const pool = await readyPool({ size: 2, strategy: 'least-used' });
    const long = hold(pool);
    await takers(pool, 3);
    await long.release();
    assert.deepEqual(await takers(pool, 4), [1, 1, 1, 2]);
  });

  test('fair-share spares the worker that has spent most time', async function (assert) {
    const pool = await readyPool({ size: 2, strategy: 'fair-share' });
    const long = hold(pool);
    await takers(pool, 5);
    // A coarse clock, as in Firefox, must see that the held task took longer.
    const until = performance.now() + 5;
    while (performance.now() < until);
    await long.release();
    assert.deepEqual(await takers(pool, 1), [2]);
  });

  test('weighted-round-robin follows the weights', async function (assert) {
    const pool = await readyPool({
      size: 2,
      strategy: 'weighted-round-robin',
      weights: [3, 1],
    });
    assert.deepEqual(await takers(pool, 8), [1, 1, 1, 2, 1, 1, 1, 2]);
  });

  test('queue holds one worker to itself for several calls', async function (assert) {
    const pool = await readyPool({ size: 1, concurrency: 4 });
    let kept;
    const held = pool.queue(async (api) => {
      kept = api;
      await api.record('one');
      await api.record('two');
      return 'held';
    });
    await pool.api.record('other');
    assert.strictEqual(await held, 'held');
    assert.deepEqual(await pool.api.log(), ['one', 'two', 'other']);
    await assert.rejects(kept.id(), /no longer held/);
  });

  test('a stream holds its slot until it ends', async function (assert) {
    const pool = poolOf({ size: 1 });
    const ticks = pool.stream('ticks', [Infinity]);
    const behind = pool.api.log();
    for await (const tick of ticks) {
      if (tick < 40) continue;
      assert.propContains(pool.stats, { running: 1, queued: 1 });
      break;
    }
    assert.deepEqual(await behind, ['finally']);
    assert.deepEqual(await collect(pool.stream('ticks', [2])), [0, 1]);
  });

  test('wrong options are refused by name', async function (assert) {
    const wrong = [
      [{ size: 0 }, /"size" must be a whole number of at least 1/],
      [{ concurrency: 1.5 }, /"concurrency"/],
      [{ min: 3, max: 2 }, /"min" \(3\)/],
      [{ size: 2, max: 3 }, /either "size"/],
      [{ rateLimit: { max: 5 } }, /"per"/],
      [{ weights: [1, 0] }, /"weights"/],
      [{ strategy: 'random' }, /least-busy, round-robin/],
    ];
    for (const [options, expected] of wrong)
      assert.throws(() => createPool(null, options), expected);
    await assert.rejects(
      poolOf().call('id', [], { priority: NaN }),
      /"priority"/,
    );
  });
});
