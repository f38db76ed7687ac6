import { module, test } from 'qunit';
import { callback } from 'ember-vector-data-view/workers';
import { begin, collect, reasonOf, setupWorkers } from './support';

module('Typed workers | callbacks', function (hooks) {
  const { start, poolOf } = setupWorkers(hooks);

  test('the worker calls one at any depth, and awaits its result or its error', async function (assert) {
    const { api } = await start();
    const add = callback(async (a, b) => a + b);
    assert.strictEqual(await api.callBack({ fn: add }, 1, 2), 3);
    assert.strictEqual(await api.callBack({ fn: add }, 3, 4), 7);
    await assert.rejects(
      api.callBack({ fn: callback(JSON.parse) }, '{'),
      SyntaxError,
    );
  });

  test('one serves a queued task, its retries and a stream', async function (assert) {
    const pool = poolOf({ size: 1 });
    let tries = 0;
    const fn = callback(() =>
      ++tries < 3 ? Promise.reject(new Error()) : tries,
    );
    assert.strictEqual(
      await pool.call('callBack', [{ fn }], { retries: 2 }),
      3,
    );
    const double = callback((item) => item * 2);
    assert.deepEqual(
      await collect(pool.stream('callEach', [[1, 2], double])),
      [2, 4],
    );
  });

  test('it does not run once its call has ended or been aborted', async function (assert) {
    const worker = await start();
    let runs = 0;
    const fn = callback(() => runs++);
    await worker.api.callBack({ fn });
    await assert.rejects(worker.api.callKept(), /call has ended/);

    const { started, abort } = begin(worker, 'callWhenAborted', {}, [fn]);
    await started;
    abort();
    let log = [];
    while (log.length === 0) log = await worker.api.log();
    assert.deepEqual([log, runs], [["The callback's call has ended."], 1]);
  });

  test('it is only for the arguments of a call', async function (assert) {
    const { emit } = await start();
    const { message } = await reasonOf(emit('double', callback(Date.now)));
    assert.strictEqual(message, 'value cannot be sent. It is a function.');
    assert.throws(() => callback(1), /takes a function/);
  });
});
