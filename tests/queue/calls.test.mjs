import assert from 'node:assert/strict';
import { after, before, describe, it } from 'node:test';
import { Queue as BullQueue } from 'bullmq';
import {
  transfer,
  WorkerCrashError,
  WorkerTerminatedError,
  WorkerTimeoutError,
} from '../../bundles/core.mjs';
import { UnknownJobError } from '../../bundles/queue.mjs';
import { setUp, until, withRedis } from './helpers.mjs';
import { startRedis } from './redis.mjs';

describe("a queue's calls", withRedis, () => {
  let redis;
  before(async () => (redis = await startRedis()));
  after(() => redis.stop());

  async function served(t, options) {
    const parts = setUp(t, redis);
    await parts.serve(options);
    return parts;
  }

  it('run on a server, by api, call and map', async (t) => {
    const { queue } = await served(t, { data: 'start', concurrency: 8 });
    assert.equal(await queue.api.add(1, 2), 3);
    assert.equal(await queue.call('data'), 'start');
    const numbers = Array.from({ length: 600 }, (_, i) => i);
    const lists = numbers.map((n) => [n]);
    assert.deepEqual(await queue.map('echo', lists), numbers);
    assert.deepEqual(await queue.map('echo', []), []);
  });

  it('carry what a structured clone carries', async (t) => {
    const { queue } = await served(t);
    const cycle = { name: 'loop' };
    cycle.self = cycle;
    for (const value of [
      ...[undefined, null, NaN, -0, Infinity, 2n ** 70n, '', '\ud800 é', false],
      [1, undefined, NaN],
      Object.assign(new Array(2), { 1: 'a', extra: 1 }),
      new Map([[new Date(5), new Set([/a/g])]]),
      { rows: new Float64Array([1.5, NaN]), raw: new ArrayBuffer(3) },
      new DataView(new ArrayBuffer(2)),
      'long'.repeat(100_000),
      cycle,
    ])
      assert.deepEqual(await queue.api.echo(value), value);

    const bytes = await queue.api.echo(Buffer.from('ab'));
    assert.deepEqual(new Uint8Array(bytes.buffer), Uint8Array.of(97, 98));
  });

  it('send the arguments as they were at the call, and empty what is transferred', async (t) => {
    const { queue } = await served(t);
    const value = { rows: transfer(Uint8Array.of(1)), step: 1 };
    const echoed = queue.api.echo(value);
    value.step++;
    assert.equal(value.rows.length, 0);
    assert.deepEqual(await echoed, { rows: Uint8Array.of(1), step: 1 });
  });

  it("reject with the handler's error, whole", async (t) => {
    const { queue } = await served(t);
    // BullMQ would act on the last two names.
    for (const name of ['ParseError', 'DelayedError', 'UnrecoverableError']) {
      const error = await queue.api.fail(name).catch((error) => error);
      assert.equal(String(error), `${name}: No good.`);
      assert.match(error.stack, /worker\.mjs/);
      assert.ok(error.cause instanceof RangeError);
      assert.deepEqual(error.rows, new Set([1n]));
    }
    for (const value of [undefined, 'text', { code: 7 }])
      assert.deepEqual(await queue.api.raise(value).catch((e) => [e]), [value]);
  });

  it('never carry code, and name only what is exposed', async (t) => {
    const { queue } = await served(t);
    await assert.rejects(queue.api.echo({ format() {} }), {
      name: 'DataCloneError',
      message: /args\[0\]\.format/,
    });
    for (const value of [new SharedArrayBuffer(1), new Blob(['a'])])
      await assert.rejects(queue.api.echo(value), { name: 'DataCloneError' });
    await assert.rejects(
      queue.call(() => 1),
      /name of an exposed function/,
    );
    for (const name of ['missing', 'constructor', '__proto__', '() => 1'])
      await assert.rejects(queue.call(name), /The worker has no/);
    await assert.rejects(queue.call('stream'), /returns a stream/);
  });

  it('fail, and leave the server well, when another program made the job', async (t) => {
    const { name, queue } = await served(t);
    const bare = new BullQueue(name, { connection: redis.connection });
    const { id } = await bare.add('add', { source: '() => 1' });
    await bare.close();
    await assert.rejects(queue.result(id), /not made by createQueue/);
    assert.equal(await queue.api.add(1, 2), 3);
  });

  it('are limited in size, both ways', async (t) => {
    const { queue, open } = await served(t, { maxJobSize: 1000 });
    const tooLarge = { name: 'RangeError', message: /maxJobSize of \d+/ };
    await assert.rejects(queue.api.echo(new Uint8Array(2 ** 24)), tooLarge);
    const small = open({ maxJobSize: 100 });
    await assert.rejects(small.submit('echo', ['x'.repeat(101)]), tooLarge);
    await assert.rejects(queue.api.bytes(1001), tooLarge);
    await assert.rejects(queue.api.fail('Error', 'x'.repeat(1001)), tooLarge);
  });

  it('start by priority, and in order within one', async (t) => {
    const { queue, serve } = setUp(t, redis);
    const priorities = { d: -1, b: undefined, a: 5, c: 0 };
    for (const [entry, priority] of Object.entries(priorities))
      await queue.submit('note', [entry], { priority });
    await serve();
    const log = await queue.call('log', [], { priority: -2 });
    assert.deepEqual(log, ['a', 'b', 'c', 'd']);
  });

  it('wait for their delay', async (t) => {
    const { queue } = await served(t);
    await queue.submit('note', ['never'], { delay: Infinity });
    await queue.call('note', ['soon'], { delay: 20.5 });
    assert.deepEqual(await queue.api.log(), ['soon']);
    assert.equal((await queue.counts()).queued, 1);
  });

  it('are retried as often as they ask, after their backoff', async (t) => {
    const { queue } = await served(t);
    await assert.rejects(queue.call('failUntil', [9]), /Not yet/);
    const twice = { retries: 1, backoff: 5 };
    await assert.rejects(queue.call('failUntil', [9], twice), /Not yet/);
    assert.equal(await queue.call('failUntil', [6], { retries: Infinity }), 6);

    const backoff = (retry) => (retry === 1 ? 1 : Infinity);
    await queue.submit('failUntil', [99], { retries: 5, backoff });
    await until(async () => (await queue.api.log()).length === 8);
    assert.equal((await queue.counts()).queued, 1);
  });

  it("time out or crash with the pool's own errors, and the server goes on", async (t) => {
    const { queue } = await served(t, { killAfter: Infinity });
    const limits = { timeout: 20, killAfter: 0 };
    await assert.rejects(queue.call('spin', [], limits), WorkerTimeoutError);
    await assert.rejects(queue.api.crash(), WorkerCrashError);
    assert.equal(await queue.call('add', [1, 2], { timeout: Infinity }), 3);
  });

  it('report progress', async (t) => {
    const { queue } = await served(t);
    const dates = [];
    // Progress is not stored, so a caller that is still subscribing may miss some.
    await until(async () => {
      dates.length = 0;
      await queue.call('count', [3], { onProgress: (at) => dates.push(at) });
      return dates.length === 3;
    });
    assert.deepEqual(dates, [new Date(1), new Date(2), new Date(3)]);
  });

  it('stop their handler on an abort, and are not retried', async (t) => {
    const { queue } = await served(t, { concurrency: 2, killAfter: Infinity });
    const controller = new AbortController();
    const { signal } = controller;
    const call = queue.call('untilAborted', [], { signal, retries: 3 });
    await until(async () => (await queue.api.log()).length > 0);
    controller.abort('Enough.');
    assert.equal(await call.catch((reason) => reason), 'Enough.');
    await assert.rejects(queue.call('note', ['late'], { signal }));
    await until(async () => (await queue.counts()).failed === 1);
    assert.deepEqual(await queue.api.log(), ['started', 'aborted']);
  });

  it('of a map are cancelled by its first failure', async (t) => {
    const { queue } = await served(t);
    const lists = Array.from({ length: 300 }, () => []);
    const mapped = queue.map('untilAborted', lists, { timeout: 10 });
    await assert.rejects(mapped, WorkerTimeoutError);
    await until(async () => {
      const { queued, running } = await queue.counts();
      return queued + running === 0;
    });
  });

  it('refuse options that make no sense', async (t) => {
    const { queue } = setUp(t, redis);
    for (const options of [
      { priority: 0.5 },
      { priority: 2e6 },
      { retries: -1 },
      { timeout: '5' },
      { backoff: NaN },
      { backoff: () => 1, retries: Infinity },
    ])
      await assert.rejects(queue.call('add', [], options), RangeError);
    await assert.rejects(queue.call('add', 1), /as an array/);
    await assert.rejects(queue.result(), /Give the id/);
    await assert.rejects(queue.cancel(7), /Give the id/);
  });

  it('may be submitted by one caller, and awaited by others, early or late', async (t) => {
    const { queue, open, serve } = setUp(t, redis);
    const good = await queue.submit('add', [1, 2]);
    const bad = await queue.submit('fail', ['ParseError']);
    await queue.close();
    const other = open();
    const signal = AbortSignal.timeout(1);
    await assert.rejects(other.result(good, { signal }), {
      name: 'TimeoutError',
    });
    const early = [other.result(good), other.result(good)];
    await serve();
    assert.deepEqual(await Promise.all(early), [3, 3]);
    await assert.rejects(other.result(bad), { name: 'ParseError' });
    assert.equal(await open().result(good), 3);
    await assert.rejects(open().result(bad), { name: 'ParseError' });
    await assert.rejects(other.result('nobody'), UnknownJobError);
    assert.equal(await other.cancel(good), false);
  });

  it('may be cancelled by id, waiting or running', async (t) => {
    const { queue, open } = await served(t, { killAfter: Infinity });
    const running = await queue.submit('untilAborted', [], { retries: 3 });
    const waiting = await queue.submit('note', ['waiting']);
    const delayed = await queue.submit('note', ['delayed'], { delay: 1e6 });
    await until(async () => (await queue.counts()).running === 1);
    for (const id of [delayed, waiting, running]) {
      const early = queue.result(id);
      assert.equal(await open().cancel(id), true);
      await assert.rejects(early, WorkerTerminatedError);
      await assert.rejects(queue.result(id), /was cancelled/);
      assert.equal(await queue.cancel(id), false);
    }
    assert.deepEqual(await queue.api.log(), ['started', 'aborted']);
    assert.equal((await queue.counts()).queued, 0);
  });

  it('wait while the queue is paused', async (t) => {
    const { queue, open } = await served(t);
    await queue.pause();
    const id = await queue.submit('add', [1, 2]);
    const idle = { queued: 0, running: 0, done: 0, failed: 0, kept: 0 };
    assert.deepEqual(await queue.counts(), { ...idle, queued: 1 });
    await open().resume();
    assert.equal(await queue.result(id), 3);
    assert.deepEqual(await queue.counts(), { ...idle, done: 1, kept: 1 });
  });
});
