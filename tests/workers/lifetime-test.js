import { module, test } from 'qunit';
import { isWorkerRuntime } from 'ember-vector-data-view/worker';
import {
  begin,
  collect,
  hold,
  isNode,
  namesOf,
  reasonOf,
  setupWorkers,
  workerUrl,
} from './support';

module('Typed workers | starting and ending', function (hooks) {
  const { start, poolOf } = setupWorkers(hooks);

  test('handlers get the start data as it was at spawn', async function (assert) {
    const data = { unit: 'km' };
    const starting = start({ data });
    data.unit = 'mi';
    assert.deepEqual(await (await starting).api.data(), { unit: 'km' });
    assert.false(isWorkerRuntime());
  });

  test('a factory may make the worker', async function (assert) {
    const Type = isNode
      ? process.getBuiltinModule('worker_threads').Worker
      : Worker;
    const { api } = await start({}, () => new Type(workerUrl('toolbox')));
    assert.strictEqual(await api.add(1, 2), 3);
  });

  test('calls made before a late expose are all answered, in order', async function (assert) {
    // The script says that it has run, and exposes only when it is answered.
    const gate = new BroadcastChannel('late expose');
    gate.onmessage = () => (gate.postMessage('expose'), gate.close());
    const source = `
      let n = 0;
      globalThis.gate = new BroadcastChannel('late expose');
      gate.onmessage = () => WorkerRuntime.expose({ next: () => ++n });
      gate.postMessage('loaded');`;
    const { api } = poolOf({ size: 1, concurrency: 3 }, { source });
    assert.deepEqual(
      await Promise.all([api.next(), api.next(), api.next()]),
      [1, 2, 3],
    );
  });

  test('a missing script is named, and a later spawn works', async function (assert) {
    const url = workerUrl('absent');
    const error = await reasonOf(start({ name: 'maths' }, url));
    assert.strictEqual(error.name, 'WorkerLoadError');
    assert.true(error.message.includes(`"maths" (${url})`));
    assert.strictEqual(await (await start()).api.add(1, 2), 3);
  });

  test.each(
    'a worker that cannot start says why',
    {
      'syntax error': [{}, { source: 'let 1' }, /syntax ?error|Unexpected/i],
      'throw while loading': [
        {},
        { source: 'throw new Error("Early.")' },
        /Early\./,
      ],
      'no expose': [
        { initTimeout: 20 },
        { source: 'setInterval(() => {}, 1e3)' },
        /calls expose\(\)/,
      ],
      'throw in onInit': [
        { data: { refuse: true } },
        undefined,
        /No licence\./,
      ],
      'no source': [{}, 42, /Give a URL/],
      'throwing factory': [{}, () => JSON.parse('{'), /JSON/],
    },
    async function (assert, [options, source, expected]) {
      const error = await reasonOf(start(options, source));
      assert.strictEqual(error.name, 'WorkerLoadError');
      assert.true(expected.test(error.message), error.message);
    },
  );

  test.each(
    'however a worker ends, all that is pending rejects',
    {
      terminate: [(worker) => worker.terminate(), 'WorkerTerminatedError'],
      signal: [(_, controller) => controller.abort(), 'WorkerTerminatedError'],
      'throw in a timer': [
        ({ api }) => reasonOf(api.crash()),
        'WorkerCrashError',
      ],
      'closing itself': [({ api }) => reasonOf(api.exit()), 'WorkerCrashError'],
    },
    async function (assert, [end, name]) {
      const controller = new AbortController();
      const worker = await start({ signal: controller.signal });
      const call = begin(worker, 'hang');
      const pending = namesOf([
        call.result,
        collect(worker.stream('observe', [[1]])),
      ]);
      await call.started;
      await end(worker, controller);

      assert.deepEqual(await pending, [name, name]);
      assert.deepEqual(
        await namesOf([worker.api.id(), worker.emit('double', 1)]),
        [name, name],
      );
      const expected = name === 'WorkerCrashError' ? name : undefined;
      assert.strictEqual((await worker.closed)?.name, expected);
      assert.strictEqual(await worker.close(), undefined);
    },
  );

  test('aborting a spawn rejects with the reason', async function (assert) {
    const controller = new AbortController();
    const starting = start({ signal: controller.signal });
    controller.abort('Left the page.');
    assert.strictEqual(await reasonOf(starting), 'Left the page.');
  });

  test('a deliberate stop is no unhandled rejection', async function (assert) {
    const worker = await start();
    begin(worker, 'hang').abort();
    worker.api.hang();
    worker.stream('ticks', [Infinity]).subscribe(() => {});
    await worker.terminate();
    worker.api.id();
    // Unhandled rejections are reported, and fail this test, while this starts.
    assert.strictEqual(await (await start()).api.add(1, 2), 3);
  });

  test('close lets running calls finish, refuses new ones, and gives the result of onClose', async function (assert) {
    const worker = await start();
    await worker.api.record('kept');
    const running = hold(worker);
    const closing = worker.close();
    await assert.rejects(worker.api.id(), /WorkerTerminatedError/);
    assert.strictEqual(typeof (await running.release()), 'number');
    assert.deepEqual(await closing, { log: ['kept'] });
    assert.deepEqual(await worker.close(), { log: ['kept'] });
    assert.strictEqual(await worker.closed, undefined);
  });

  test('close rejects with the error of onClose, and still ends the worker', async function (assert) {
    const worker = await start({ data: { failToClose: true } });
    await assert.rejects(worker.close(), /Still dirty/);
    assert.strictEqual(await worker.closed, undefined);
  });

  test('close does not wait for ever for an aborted call that never stops', async function (assert) {
    const worker = await start();
    const { started, abort } = begin(worker, 'spin');
    await started;
    abort();
    assert.strictEqual(await worker.close(), undefined);
  });
});
