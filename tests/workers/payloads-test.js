import { module, test } from 'qunit';
import { registerSerializer, transfer } from 'ember-vector-data-view/workers';
import { collect, hold, isProcess, reasonOf, setupWorkers } from './support';

class Money {
  constructor(cents) {
    this.cents = cents;
  }
}
class Unknown {}

module('Typed workers | transfers and instances', function (hooks) {
  const { start, poolOf } = setupWorkers(hooks);

  hooks.before(function () {
    registerSerializer('money', {
      test: (value) => value instanceof Money,
      serialize: (money) => money.cents,
      deserialize: (cents) => new Money(cents),
    });
    registerSerializer('unknown', {
      test: (value) => value instanceof Unknown,
      serialize: () => null,
      deserialize: () => new Unknown(),
    });
  });

  test.each(
    'an argument moves',
    {
      'with a list': (rows) => [[transfer(rows, [rows.buffer])]],
      'with no list': (rows) => [[transfer(rows)]],
      'with the option': (rows) => [[rows], { transfer: [rows.buffer] }],
      'with auto': (rows) => [[rows], { transfer: 'auto' }],
    },
    async function (assert, parametersFor) {
      const { call } = await start();
      const rows = new Float64Array([1, 2, 3]);
      const sum = call('sum', ...parametersFor(rows));
      assert.strictEqual(rows.length, 0);
      assert.strictEqual(await sum, 6);
    },
  );

  test('only what is marked moves, at any depth', async function (assert) {
    const { api } = await start();
    const [moved, copied] = [new Uint8Array([1]), new Uint8Array([2])];
    const back = await api.echo({
      deep: [new Map([[0, transfer(moved)]])],
      copied,
    });
    assert.deepEqual([moved.length, copied.length], [0, 1]);
    assert.deepEqual([back.deep[0].get(0)[0], back.copied[0]], [1, 2]);
  });

  test('results and stream items move', async function (assert) {
    const { api, stream } = await start();
    assert.deepEqual([...(await api.makeBytes(2))], [7, 7]);
    assert.strictEqual(await api.lastSentLength(), 0);
    assert.deepEqual(await collect(stream('chunks')), [
      new Uint8Array([1, 2, 3]),
    ]);
    assert.strictEqual(await api.lastSentLength(), 0);
  });

  test('two views of one buffer move together', async function (assert) {
    const { api } = await start();
    const bytes = new Uint8Array([1, 2, 3, 4]);
    const halves = [bytes.subarray(0, 2), bytes.subarray(2)];
    assert.strictEqual(
      await api.sum(...halves.map((half) => transfer(half))),
      10,
    );
  });

  test('a detached buffer is refused, never sent empty', async function (assert) {
    const { api } = await start();
    const bytes = new Uint8Array([1]);
    await api.sum(transfer(bytes));
    await assert.rejects(api.sum(bytes), /args\[0\] cannot be sent.*detached/);
    await assert.rejects(api.sum(transfer(bytes)), /detached/);
    assert.strictEqual(await api.sum(transfer(new Uint8Array(0))), 0);
  });

  test.if(
    'shared memory is shared',
    typeof SharedArrayBuffer === 'function' && !isProcess,
    async function (assert) {
      const { call } = await start();
      const shared = new Int32Array(new SharedArrayBuffer(4));
      await call('store', [transfer(shared, [shared.buffer]), 9], {
        transfer: 'auto',
      });
      assert.strictEqual(shared[0], 9);
    },
  );

  test('a queued task takes its arguments at the call', async function (assert) {
    const pool = poolOf({ size: 1 });
    const first = hold(pool);
    const [moved, copied] = [new Uint8Array([1, 2]), [10]];
    const sum = pool.api.sum(transfer(moved), copied);
    copied[0] = 1000;
    assert.strictEqual(moved.length, 0);
    await assert.rejects(
      pool.api.echo(() => {}),
      /args\[0\] cannot be sent/,
    );
    await first.release();
    assert.strictEqual(await sum, 13);
  });

  test('a retry after a transfer still has the data', async function (assert) {
    const { call } = poolOf({ size: 1 });
    const bytes = transfer(new Uint8Array([4, 5]));
    assert.deepEqual(await call('flaky', ['a', 2, bytes], { retries: 2 }), {
      attempt: 3,
      value: new Uint8Array([4, 5]),
    });
  });

  test('a serializer carries instances in arguments, results and errors', async function (assert) {
    const { api } = await start();
    const doubled = await api.doubleMoney({
      prices: [new Money(2), new Money(0)],
    });
    assert.deepEqual(doubled, [new Money(4), new Money(0)]);
    assert.deepEqual((await reasonOf(api.throwMoney())).missing, new Money(5));
  });

  test('a serializer that is incomplete, or on one side only, says so', async function (assert) {
    const { api } = await start();
    await assert.rejects(
      api.echo(new Unknown()),
      /registerSerializer\("unknown"\) on both sides/,
    );
    assert.throws(
      () => registerSerializer('half', { test() {} }),
      /needs a serialize function/,
    );
  });

  test('proxies and accessor fields cross as a snapshot', async function (assert) {
    const { api } = await start();
    class Filter {
      #year = 2020;
      tags = new Proxy(['a'], {});
      get year() {
        return this.#year;
      }
      set year(year) {
        this.#year = year;
      }
    }
    assert.deepEqual(await api.echo([new Filter()]), [
      { tags: ['a'], year: 2020 },
    ]);
    assert.deepEqual(await api.echo(new Proxy({ at: new Date(1) }, {})), {
      at: new Date(1),
    });
  });

  test('a thousand levels cross, and endless nesting fails only its call', async function (assert) {
    const { api } = await start();
    const nest = (depth) =>
      Array.from({ length: depth }).reduce((inner) => ({ inner }), 0);
    const deep = new Proxy(nest(1000), {});
    assert.strictEqual(
      JSON.stringify(await api.echo(deep)),
      JSON.stringify(deep),
    );
    // Firefox can send any depth.
    const outcome = await api.echo(nest(100_000)).then(
      ({ inner }) => typeof inner,
      ({ name, message }) => message.length < 500 && name,
    );
    assert.strictEqual(
      outcome,
      /Firefox/.test(globalThis.navigator?.userAgent)
        ? 'object'
        : 'DataCloneError',
    );
    assert.strictEqual(await api.add(1, 2), 3);
  });

  test('a key named __proto__ stays a key', async function (assert) {
    const { api } = await start();
    const text = '{"__proto__":{"admin":true}}';
    const back = await api.echo(new Proxy(JSON.parse(text), {}));
    assert.strictEqual(JSON.stringify(back), text);
  });
});
