import { module, test } from 'qunit';
import { begin, collect, setupWorkers } from './support';

const COUNTER = `
  const { currentCall, expose } = WorkerRuntime;
  class Base { describe() { return 'base'; } kind() { return 'base'; } }
  expose(new (class extends Base {
    #count = 0;
    get broken() { throw new Error('Read.'); }
    kind() { return 'counter'; }
    add(step) { return (this.#count += step); }
    async wait() {
      const { signal, progress } = currentCall();
      progress('started');
      await new Promise((resolve) => (signal.onabort = resolve));
      this.#count = -1;
    }
    async *data() { yield currentCall().data; }
    async late() { await 0; currentCall(); }
  })());`;

module('Typed workers | state', function (hooks) {
  const { start, poolOf } = setupWorkers(hooks);

  test("an instance's methods are exposed, and its private fields are kept", async function (assert) {
    const pool = poolOf({ size: 1 }, { source: COUNTER });
    assert.deepEqual([await pool.api.add(2), await pool.api.add(3)], [2, 5]);
    assert.deepEqual(
      [await pool.api.describe(), await pool.api.kind()],
      ['base', 'counter'],
    );
    assert.deepEqual(await pool.listFunctions(), [
      'describe',
      'kind',
      'add',
      'wait',
      'data',
      'late',
    ]);
  });

  test('currentCall gives the signal, progress and data, until the first await', async function (assert) {
    const worker = await start({ data: 7 }, { source: COUNTER });
    const { started, abort } = begin(worker, 'wait');
    await started;
    abort();
    assert.deepEqual(await collect(worker.stream('data')), [7]);
    assert.strictEqual(await worker.api.add(0), -1);
    await assert.rejects(worker.api.late(), /before its first await/);
  });

  test("an object's handlers share its fields, and each has its own call's context", async function (assert) {
    const source = `WorkerRuntime.expose({
      total: 1,
      async add(step) { await 0; this.total += step; this.last = step; this.report(); },
      report() { this.progress([this.last, this.total]); },
    })`;
    const { call } = await start({}, { source });
    const heard = [];
    const onProgress = (value) => heard.push(value);
    await call('add', [5]);
    await call('report', [], { onProgress });
    await call('add', [2], { onProgress });
    assert.deepEqual(heard, [
      [5, 6],
      [2, 8],
    ]);
  });
});
