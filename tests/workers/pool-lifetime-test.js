import { module, test } from 'qunit';
import { begin, collect, hold, namesOf, next, setupWorkers } from './support';

const EVENTS = [
  'queued',
  'started',
  'completed',
  'failed',
  'cancelled',
  'worker-started',
  'worker-exited',
  'ready',
  'busy',
  'full',
  'idle',
  'terminated',
];

module('Pools | watching and ending', function (hooks) {
  const { poolOf, readyPool } = setupWorkers(hooks);

  test('events tell the story of tasks, workers and the pool', async function (assert) {
    const pool = poolOf({ size: 1, maxQueued: 2 });
    const story = [];
    for (const name of EVENTS)
      pool.on(name, (event) => story.push(`${name} ${event?.id ?? ''}`.trim()));
    await next(pool, 'ready');
    pool.api.add(1, 2);
    pool.api.fail('No.');
    begin(pool, 'hang').abort();
    await pool.settled();
    await pool.terminate();
    assert.deepEqual(story, [
      ...['worker-started', 'ready', 'queued 1', 'started 1', 'busy'],
      ...['queued 2', 'queued 3', 'full', 'cancelled 3', 'completed 1'],
      ...['started 2', 'failed 2', 'idle', 'worker-exited', 'terminated'],
    ]);
  });

  test('a pool with no minimum is ready at once', async function (assert) {
    assert.strictEqual((await readyPool({ min: 0 })).stats.workers, 0);
  });

  test('stats measure the wait and the run', async function (assert) {
    const pool = await readyPool({ size: 1 });
    await pool.map('sleep', [[30], [30]]);
    const { waitTime, runTime } = pool.stats;
    assert.true(waitTime.max >= 28);
    assert.true(runTime.avg >= 28);
    assert.strictEqual(runTime.total, runTime.avg * 2);
  });

  test('completed rejects on the first failure, and settled gathers them all', async function (assert) {
    const pool = poolOf({ size: 1 });
    await pool.completed();
    pool.api.fail('one');
    pool.api.add(1, 2);
    pool.api.fail('two');
    const settled = pool.settled();
    await assert.rejects(pool.completed(), /one/);
    assert.deepEqual(
      (await settled).map((error) => error.message),
      ['one', 'two'],
    );
    assert.deepEqual(await pool.settled(), []);
  });

  test('close finishes every task, paused or not, and runs onClose', async function (assert) {
    const pool = poolOf({ size: 1 });
    pool.pause();
    pool.api.record('a');
    pool.call('record', ['b'], { delay: 5 });
    const closing = pool.close();
    await assert.rejects(pool.api.id(), /WorkerTerminatedError.*closed/);
    assert.deepEqual(await closing, [{ log: ['a', 'b'] }]);
    await pool.closed;
    assert.strictEqual(pool.stats.workers, 0);
  });

  test.each(
    'ending a pool rejects all that is pending',
    {
      terminate: (pool) => pool.terminate(),
      signal: (_, controller) => controller.abort(),
    },
    async function (assert, end) {
      const controller = new AbortController();
      const pool = poolOf({ size: 1, signal: controller.signal });
      const running = hold(pool, { retries: 0 });
      const pending = [
        running.result,
        pool.call('id', [], { retries: 3 }),
        pool.call('id', [], { delay: 60_000 }),
        pool.map('id', [[], []]),
        pool.queue(() => {}),
        collect(pool.stream('ticks', [1])),
        pool.completed(),
        pool.close(),
      ];
      await running.started;
      end(pool, controller);
      pending.push(pool.api.id());
      assert.deepEqual(
        await namesOf(pending),
        pending.map(() => 'WorkerTerminatedError'),
      );
      assert.propContains(pool.stats, { workers: 0, queued: 0, cancelled: 7 });
    },
  );

  test('cancelling a map stops its running and waiting calls', async function (assert) {
    const pool = await readyPool({ size: 1, killAfter: Infinity });
    const mapped = pool.map('cooperate', [[], [], []]);
    mapped.__ec_cancel__();
    await assert.rejects(mapped, /WorkerTerminatedError/);
    assert.deepEqual(await pool.api.log(), ['aborted']);
  });
});
