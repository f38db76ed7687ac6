import { module, test } from 'qunit';
import { setupWarnings } from '../helpers/warnings';
import { begin, hold, reasonOf, setupWorkers } from './support';

module('Typed workers | calls', function (hooks) {
  const { start, poolOf } = setupWorkers(hooks);
  const warnings = setupWarnings(hooks);

  test('a function answers through api and through call', async function (assert) {
    const { api, call } = await start();
    assert.strictEqual(await api.add(1, 2), 3);
    assert.strictEqual(await call('add', [3, 4]), 7);
    assert.true(await call('isWorker'));
  });

  test('a key that nothing reads is warned of once, with the nearest name', async function (assert) {
    const { api, call } = await start({ initTimout: 1 });
    await call('add', [1, 2], { timeOut: 1 });
    await call('add', [1, 2], { timeOut: 1, timeout: 60_000 });
    const pool = poolOf({ maxQueue: 1 });
    await pool.call('add', [1, 2], { retry: 1, priority: 1 });
    assert.strictEqual(await api.add(1, 2), 3);
    assert.deepEqual(
      warnings.map((message) => message.match(/"\w+"/g).join()),
      [
        '"initTimout","initTimeout"',
        '"timeOut","timeout"',
        '"maxQueue","maxQueued"',
        '"retry","retries"',
      ],
    );
  });

  test('a single function is called as default', async function (assert) {
    const source = 'factor = 3; WorkerRuntime.expose((x) => x * factor)';
    const { api } = await start({}, { source });
    assert.strictEqual(await api.default(2), 6);
  });

  test('falsy values, collections and cycles cross intact', async function (assert) {
    const { api } = await start();
    const values = [undefined, null, 0, '', false, true, NaN, new Date(5)];
    values.push(new Map([[1, new Set([2])]]), /a/g, new Float32Array([1.5]));
    assert.deepEqual(await Promise.all(values.map((v) => api.echo(v))), values);

    const ring = Object.assign([1], { columns: ['a'] });
    ring.push(ring);
    const copy = await api.echo(ring);
    assert.strictEqual(copy[1], copy);
    assert.deepEqual(copy.columns, ['a']);
  });

  test('a burst runs in order, with arguments as they were at each call', async function (assert) {
    const { api } = await start();
    const entry = { inner: { at: 0 } };
    const calls = [];
    for (; entry.inner.at < 500; entry.inner.at++)
      calls.push(api.record(entry));
    const order = calls.map((_, at) => at);
    assert.deepEqual(
      await Promise.all(calls),
      order.map((at) => at + 1),
    );
    assert.deepEqual(
      (await api.log()).map(({ inner }) => inner.at),
      order,
    );
  });

  test('an argument that cannot be sent fails only its own call, and is named', async function (assert) {
    const { api } = await start();
    const [first, bad, worse, last] = await Promise.all([
      api.echo(1),
      reasonOf(api.echo({ rows: [{ format() {} }] })),
      reasonOf(api.add(1, new Map([['cache', new WeakMap()]]))),
      api.echo({ at: 3 }),
    ]);
    assert.deepEqual([first, last], [1, { at: 3 }]);
    assert.strictEqual(bad.name, 'DataCloneError');
    assert.strictEqual(
      bad.message,
      'args[0].rows[0].format cannot be sent. It is a function.',
    );
    assert.true(worse.message.startsWith('args[1].cache cannot be sent.'));
  });

  test('finished calls are answered though a later one never yields', async function (assert) {
    const { api, call } = await start();
    const sums = [1, 2, 3, 4].map((a) => api.add(a, 1));
    call('spin');
    assert.deepEqual(await Promise.all(sums), [2, 3, 4, 5]);
  });

  test('progress arrives in order, before the result', async function (assert) {
    const { call } = await start();
    const heard = [];
    heard.push(await call('count', [3], { onProgress: (n) => heard.push(n) }));
    assert.deepEqual(heard, [1, 2, 3, 'counted']);
  });

  test('a throw in onProgress fails that call', async function (assert) {
    const { call } = await start();
    const onProgress = () => JSON.parse('{');
    await assert.rejects(call('cooperate', [], { onProgress }), SyntaxError);
  });

  test('aborting rejects with the reason and tells the handler', async function (assert) {
    const worker = await start();
    const { started, abort, result } = begin(worker, 'cooperate');
    await started;
    abort('Changed my mind.');
    assert.strictEqual(await reasonOf(result), 'Changed my mind.');
    await worker.api.id();
    assert.deepEqual(await worker.api.log(), ['aborted']);
  });

  test('a call whose signal has already aborted never runs', async function (assert) {
    const { api, call } = await start();
    const error = await reasonOf(
      call('record', [1], { signal: AbortSignal.abort() }),
    );
    assert.strictEqual(error.name, 'AbortError');
    assert.deepEqual(await api.log(), []);
  });

  test('a time-out rejects, and the worker stays usable', async function (assert) {
    const { api, call } = await start();
    const error = await reasonOf(call('hang', [], { timeout: 5 }));
    assert.strictEqual(error.name, 'WorkerTimeoutError');
    assert.true(error.message.includes('"hang" within 5 ms'));
    assert.strictEqual(await api.add(1, 1), 2);
    assert.strictEqual(await call('add', [1, 2], { timeout: Infinity }), 3);
  });

  test('the cancel hook stops a pending call and leaves a settled one alone', async function (assert) {
    const worker = await start();
    const finished = worker.api.add(1, 2);
    await finished;
    finished.__ec_cancel__();
    const [kept, cancelled] = [hold(worker), begin(worker, 'cooperate')];
    await cancelled.started;
    cancelled.result.__ec_cancel__();
    await kept.release();
    assert.strictEqual(await finished, 3);
    assert.deepEqual(await worker.api.log(), ['aborted']);
    await assert.rejects(cancelled.result, /WorkerTerminatedError/);
  });

  test('an error keeps its name, message, stack, cause and fields', async function (assert) {
    const { api } = await start();
    const error = await reasonOf(api.failRichly());
    assert.true(error instanceof Error);
    assert.strictEqual(String(error), 'QuotaError: Too many.');
    assert.strictEqual(error.code, 42);
    assert.true(error.stack.includes('failRichly'));
    assert.true(error.cause instanceof TypeError);
    assert.strictEqual(error.cause.message, 'Why.');
    assert.false('retry' in error);
  });

  test('what is thrown need not be an error', async function (assert) {
    const { api } = await start();
    for (const value of [null, undefined, 'text', { code: 1 }, [1]])
      assert.deepEqual(await reasonOf(api.failWith(value)), value);
  });

  test('a result that cannot be sent rejects, and the worker stays usable', async function (assert) {
    const { api } = await start();
    await assert.rejects(
      api.returnFunction(),
      /result\.nested\[0\] cannot be sent/,
    );
    assert.strictEqual(await api.add(1, 1), 2);
  });

  test('only exposed functions run, and the error lists them', async function (assert) {
    const source = 'WorkerRuntime.expose({ one() {}, two() {}, three: 3 })';
    const { api } = await start({}, { source });
    for (const name of ['constructor', '__proto__', 'toString', 'three']) {
      const { message } = await reasonOf(api[name]());
      assert.strictEqual(
        message,
        `The worker has no "${name}". It exposes [one, two].`,
      );
    }
    assert.true(Object.is(await api, api));
  });

  test('wrong arguments and options reject with the mend', async function (assert) {
    const { call } = await start();
    await assert.rejects(call('add', 1), /as an array/);
    await assert.rejects(
      call('add', [], { timeout: '5' }),
      /"timeout" must be a number/,
    );
  });
});
