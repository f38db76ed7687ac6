import { module, test } from 'qunit';
import { createPool, workerFromFunction } from 'ember-vector-data-view/workers';
import { collect, isNode, setupWorkers } from './support';

module('Typed workers | inline functions', function (hooks) {
  const { poolOf } = setupWorkers(hooks);

  test('a pool with no script runs every form of function', async function (assert) {
    const { run } = poolOf({ max: 1 }, null);
    const methods = {
      plain(a) {
        return a + 3;
      },
      async later(a) {
        const four = () => 4;
        return a + four();
      },
    };
    const forms = [
      (a) => a + 1,
      async function (a) {
        return a + 2;
      },
      methods.plain,
      methods.later,
    ];
    assert.deepEqual(
      await Promise.all(forms.map((fn) => run(fn, [10]))),
      [11, 12, 13, 14],
    );
  });

  test('the options of a pool with no script may stand alone', async function (assert) {
    const pool = createPool({ size: 1, data: 'given' });
    assert.strictEqual(
      await pool.run(function () {
        return this.data;
      }),
      'given',
    );
    await pool.close();
  });

  test('a function that is not self-contained fails with the cause', async function (assert) {
    const { run } = poolOf({ max: 1 });
    const outside = [1];
    await assert.rejects(
      run(() => outside.pop()),
      ReferenceError,
    );
    await assert.rejects(run(Math.max, [1]), /self-contained/);
    await assert.rejects(run('1 + 1'), /self-contained/);
  });

  test('an added function works on every worker, new ones too, until it is removed', async function (assert) {
    const pool = poolOf(
      { max: 2 },
      { source: 'WorkerRuntime.expose({ own() {} })' },
    );
    pool.addFunction('square', (x) => x * x);
    pool.addFunction('twice', function* (x) {
      yield* [x, x];
    });
    assert.deepEqual(await pool.listFunctions(), ['own', 'square', 'twice']);
    assert.deepEqual(await pool.map('square', [[2], [3], [4]]), [4, 9, 16]);
    assert.deepEqual(await collect(pool.stream('twice', [1])), [1, 1]);

    pool.addFunction('square', (x) => -x * x);
    assert.strictEqual(await pool.api.square(2), -4);
    assert.deepEqual(
      [pool.removeFunction('square'), pool.removeFunction('own')],
      [true, false],
    );
    await assert.rejects(pool.api.square(2), /has no "square"/);
  });

  test.if(
    'workerFromFunction posts the result, or reports the error',
    !isNode,
    async function (assert) {
      const worker = workerFromFunction(async (a, b) => a.length + b);
      const ask = (args) =>
        new Promise((resolve) => {
          worker.onmessage = ({ data }) => resolve(data);
          worker.onerror = (event) => (
            event.preventDefault(),
            resolve(event.message)
          );
          worker.postMessage(args);
        });
      assert.strictEqual(await ask(['ab', 1]), 3);
      assert.true((await ask([null])).includes('TypeError'));
      assert.strictEqual(await ask(['', 1]), 1);
      worker.terminate();
    },
  );

  test.if(
    'with autoclose it ends after its first result',
    !isNode,
    async function (assert) {
      const worker = workerFromFunction(
        () =>
          new Promise((held) =>
            navigator.locks.request(
              'autoclose',
              () => new Promise(() => held()),
            ),
          ),
        true,
      );
      worker.postMessage([]);
      await new Promise((resolve) => (worker.onmessage = resolve));
      // Only the end of the worker frees its lock.
      assert.true(await navigator.locks.request('autoclose', () => true));
    },
  );
});
