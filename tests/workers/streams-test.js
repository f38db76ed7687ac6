import { module, test } from 'qunit';
import { collect, next, reasonOf, setupWorkers } from './support';

module('Typed workers | streams and events', function (hooks) {
  const { start } = setupWorkers(hooks);

  test('every item arrives, in order', async function (assert) {
    const { stream } = await start();
    for (const length of [0, 1, 16, 17, 200]) {
      const expected = Array.from({ length }, (_, item) => item);
      assert.deepEqual(await collect(stream('ticks', [length])), expected);
    }
  });

  test('a generator stays at most 16 items ahead of a slow reader', async function (assert) {
    const { api, stream } = await start();
    let lead = 0;
    for await (const item of stream('ticks', [Infinity])) {
      // A call that arrives together with a pull is answered before the generator runs on.
      await api.produced();
      lead = Math.max(lead, (await api.produced()) - (item + 1));
      if (item === 60) break;
    }
    assert.strictEqual(lead, 16);
  });

  test('leaving the loop runs the finally of the generator', async function (assert) {
    const worker = await start();
    const finished = next(worker, 'finally');
    for await (const item of worker.stream('ticks', [Infinity]))
      if (item) break;
    await finished;
    assert.deepEqual(await worker.api.log(), ['finally']);
  });

  test('an error comes after the items before it', async function (assert) {
    const { stream } = await start();
    const items = [];
    await assert.rejects(collect(stream('failAfter', [3]), items), /Dried up/);
    assert.deepEqual(items, [0, 1, 2]);
    await assert.rejects(collect(stream('badItem')), /item cannot be sent/);
  });

  test.each(
    'aborting drops the unread items',
    [5, Infinity],
    async function (assert, length) {
      const { api, stream } = await start();
      const controller = new AbortController();
      const ticks = stream('ticks', [length], { signal: controller.signal });
      const reader = ticks[Symbol.asyncIterator]();
      await reader.next();
      await api.id();
      controller.abort('Enough.');
      assert.strictEqual(await reasonOf(reader.next()), 'Enough.');
    },
  );

  test('an observer hears items, then the end or the error', async function (assert) {
    const { stream } = await start();
    const hear = (items, heard = []) =>
      new Promise((resolve) =>
        items.subscribe({
          next: (item) => heard.push(item),
          error: (error) => resolve([...heard, error.message]),
          complete: () => resolve([...heard, 'complete']),
        }),
      );
    assert.deepEqual(await hear(stream('ticks', [2])), [0, 1, 'complete']);
    assert.deepEqual(await hear(stream('observe', [[1, 2], 'complete'])), [
      1,
      2,
      'complete',
    ]);
    assert.deepEqual(await hear(stream('observe', [[1], 'error'])), [
      1,
      'Observed.',
    ]);
  });

  test('unsubscribing reaches the observable in the worker', async function (assert) {
    const worker = await start();
    const heard = [];
    const subscription = worker.stream('observe', [[1, 2, 3]]).subscribe({
      next: (item) => (heard.push(item), subscription.unsubscribe()),
      complete: () => heard.push('complete'),
    });
    await next(worker, 'unsubscribed');
    assert.deepEqual(heard, [1]);
  });

  test('mixing up call and stream, or reading twice, says so', async function (assert) {
    const { api, stream } = await start();
    await assert.rejects(api.ticks(1), /Use stream\(\)/);
    await assert.rejects(collect(stream('add', [1, 2])), /Use call\(\)/);
    const ticks = stream('ticks', [1]);
    await collect(ticks);
    await assert.rejects(collect(ticks), /only once/);
  });

  test('an event to the worker gets its reply or its error', async function (assert) {
    const { emit } = await start();
    assert.strictEqual(await emit('double', 4), 8);
    assert.strictEqual((await reasonOf(emit('refuse'))).code, 42);
    assert.strictEqual(await emit('unheard', 1), undefined);
  });

  test('an event from the worker reaches every listener until it is removed', async function (assert) {
    const { api, on, off } = await start();
    const heard = [];
    const reply = async (value) => `${value}!`;
    const stop = on('greet', (value) => void heard.push(value));
    on('greet', reply);
    assert.strictEqual(await api.ask('greet', 'a'), 'a!');
    off('greet', reply);
    assert.strictEqual(await api.ask('greet', 'b'), undefined);
    stop();
    await api.ask('greet', 'c');
    assert.deepEqual(heard, ['a', 'b']);

    on('greet', () => JSON.parse('{'));
    await assert.rejects(api.ask('greet'), SyntaxError);
    assert.throws(() => on('greet'), /needs a listener function/);
  });
});
