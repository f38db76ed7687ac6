import { module, test } from 'qunit';
import {
  begin,
  collect,
  hold,
  namesOf,
  next,
  reasonOf,
  setupWorkers,
  watchTimers,
  workerUrl,
} from './support';

module('Pools | failure and recovery', function (hooks) {
  const { poolOf, readyPool } = setupWorkers(hooks);

  test('a crash fails only the task on that worker, which is replaced', async function (assert) {
    const pool = await readyPool({ size: 3 });
    const others = [hold(pool), hold(pool)];
    const crash = reasonOf(pool.api.crash());
    const queued = pool.api.add(1, 2);
    assert.true(/WorkerCrashError.*Boom/.test(await crash));
    assert.strictEqual(await queued, 3);
    await Promise.all(others.map((call) => call.release()));
    assert.propContains(pool.stats, { workers: 3, done: 3, failed: 1 });
  });

  test('crashes are not bounded', async function (assert) {
    const { api } = poolOf({ size: 1 });
    const crashes = Array.from({ length: 5 }, () => api.exit());
    assert.deepEqual(
      await namesOf(crashes),
      crashes.map(() => 'WorkerCrashError'),
    );
    assert.strictEqual(await api.add(1, 2), 3);
  });

  test('failed starts are bounded, then the queue rejects, and a later call tries again', async function (assert) {
    const pool = poolOf({ size: 1 }, workerUrl('absent'));
    let exits = 0;
    pool.on('worker-exited', () => exits++);
    const [first, second] = await Promise.all(
      [pool.api.id(), pool.api.id()].map(reasonOf),
    );
    assert.deepEqual(
      [first.name, second.name, exits],
      ['WorkerLoadError', 'WorkerLoadError', 3],
    );
    assert.true(first.message.includes(workerUrl('absent')));
    await assert.rejects(pool.api.id(), /WorkerLoadError/);
    assert.strictEqual(exits, 6);
  });

  test('an aborted task that never stops costs its worker, not the next task', async function (assert) {
    const pool = poolOf({ size: 1, killAfter: 20 });
    const before = await pool.api.id();
    const { started, abort, result } = begin(pool, 'spin');
    await started;
    abort('Stop.');
    const after = pool.api.id();
    assert.strictEqual(await reasonOf(result), 'Stop.');
    assert.notStrictEqual(await after, before);
  });

  test('a worker that stops when asked is kept, however long the next task is', async function (assert) {
    const killAfter = 3_600_000;
    const pool = poolOf({ size: 1, killAfter });
    const before = await pool.api.id();
    const { started, abort } = begin(pool, 'cooperate');
    await started;
    const killTimers = watchTimers(killAfter);
    try {
      abort();
      assert.strictEqual(killTimers.pending.size, 1);
      const long = hold(pool);
      await long.started;
      // As if the task had outlasted `killAfter`.
      for (const fire of killTimers.pending.values()) fire();
      assert.strictEqual(await long.release(), before);
    } finally {
      killTimers.restore();
    }
  });

  test('with no killAfter the worker waits out the aborted task', async function (assert) {
    const pool = poolOf({ size: 1, concurrency: 2, killAfter: Infinity });
    const before = await pool.api.id();
    const stubborn = hold(pool);
    stubborn.abort();
    const after = pool.api.id();
    assert.propContains(pool.stats, { busy: 1, queued: 1 });
    stubborn.release();
    assert.strictEqual(await after, before);
  });

  test('tasks that shared a killed worker fail, unless they asked for retries', async function (assert) {
    const pool = await readyPool({ size: 1, concurrency: 3, killAfter: 20 });
    const culprit = begin(pool, 'spin');
    const once = reasonOf(pool.api.add(1, 1));
    const again = pool.call('add', [2, 2], { retries: 1 });
    await culprit.started;
    culprit.abort();
    assert.true(/WorkerCrashError.*"spin" did not stop/.test(await once));
    assert.strictEqual(await again, 4);
  });

  test('retries run until one succeeds or none is left', async function (assert) {
    const { call } = poolOf({ size: 1 });
    const asked = [];
    const backoff = (retry) => asked.push(retry);
    assert.propContains(
      await call('flaky', ['a', 2], { retries: 5, backoff }),
      { attempt: 3 },
    );
    assert.deepEqual(asked, [1, 2]);

    const start = performance.now();
    await assert.rejects(
      call('flaky', ['b', 9], { retries: 2, backoff: 15 }),
      /Attempt 3/,
    );
    assert.true(performance.now() - start >= 43);
  });

  test('a time-out runs for each attempt, from its start', async function (assert) {
    const pool = poolOf({ size: 1 });
    const first = hold(pool);
    const attempts = [];
    pool.on(
      'started',
      ({ name, attempt }) => name === 'cooperate' && attempts.push(attempt),
    );
    const timed = reasonOf(
      pool.call('cooperate', [], { timeout: 1, retries: 1 }),
    );
    await first.started;
    assert.propContains(pool.stats, { queued: 1, failed: 0 });
    await first.release();
    assert.strictEqual((await timed).name, 'WorkerTimeoutError');
    assert.deepEqual(attempts, [1, 2]);
  });

  test('a stream that has yielded is not retried', async function (assert) {
    const { stream } = poolOf({ size: 1 });
    const items = [];
    await assert.rejects(
      collect(stream('failAfter', [2], { retries: 3 }), items),
      /Dried up/,
    );
    assert.deepEqual(items, [0, 1]);
  });

  test('a held worker is given back after a throw, an abort or a crash', async function (assert) {
    const pool = poolOf({ size: 1, killAfter: 20 });
    await assert.rejects(
      pool.queue((api) => api.fail('Inside.')),
      /Inside/,
    );

    const controller = new AbortController();
    const abortWhileSpinning = (api) => (api.spin(), controller.abort('Out.'));
    const { signal } = controller;
    assert.strictEqual(
      await reasonOf(pool.queue(abortWhileSpinning, { signal })),
      'Out.',
    );

    const ignoreCrash = (api) =>
      reasonOf(api.crash()).then(() => new Promise(() => {}));
    await assert.rejects(pool.queue(ignoreCrash), /WorkerCrashError/);
    assert.strictEqual(await pool.api.add(1, 2), 3);
  });

  test('the exit of a worker tells its error', async function (assert) {
    const pool = poolOf({ size: 1 });
    const [{ error }] = await Promise.all([
      next(pool, 'worker-exited'),
      reasonOf(pool.api.crash()),
    ]);
    assert.strictEqual(error.name, 'WorkerCrashError');
  });
});
