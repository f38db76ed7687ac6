import assert from 'node:assert/strict';
import { cpSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { after, before, describe, it, test } from 'node:test';
import { build } from 'esbuild';
import { Redis } from 'ioredis';
import { WorkerLoadError, WorkerTerminatedError } from '../../bundles/core.mjs';
import {
  createQueue,
  serveQueue,
  UnknownJobError,
} from '../../bundles/queue.mjs';
import {
  CLI,
  newFolder,
  pathOf,
  setUp,
  startNode,
  startWork,
  until,
  withRedis,
  WORKER,
} from './helpers.mjs';
import { Money } from './programs/money.mjs';
import { startRedis } from './redis.mjs';

test('a connection has no default, in whole or in part', () => {
  // A queue connects on first use, so none of these reaches a socket.
  for (const connection of [
    undefined,
    {},
    { host: 'a.invalid' },
    { port: 1 },
    'redis://a.invalid',
    'a.invalid:1',
  ])
    assert.throws(
      () => createQueue('math', { connection }),
      /host and its port/,
    );
  assert.throws(() => createQueue('math'), /"connection"/);
  assert.throws(() => createQueue('a:b'), /no colon/);
});

test('without its peers, the import says what to install', async (t) => {
  const folder = newFolder(t);
  cpSync(pathOf('../../bundles'), folder, { recursive: true });
  const { code, stderr } = await startNode(t, join(folder, 'queue.mjs')).ended;
  assert.equal(code, 1);
  assert.match(
    stderr,
    /bullmq is missing. Run: npm install bullmq@6 ioredis@6/,
  );
});

test('no part of a queue reaches a browser bundle', async () => {
  const bundle = (entry) =>
    build({
      stdin: {
        contents: `export * from 'ember-vector-data-view/${entry}';`,
        resolveDir: pathOf('.'),
      },
      tsconfigRaw: {},
      bundle: true,
      write: false,
      logLevel: 'silent',
    });
  for (const entry of ['core', 'worker'])
    assert.doesNotMatch(
      (await bundle(entry)).outputFiles[0].text,
      /redis|bullmq/i,
    );
  await assert.rejects(bundle('queue'), /Could not resolve/);
});

describe('the ends of queues and servers', withRedis, () => {
  let redis;
  before(async () => (redis = await startRedis()));
  after(() => redis.stop());

  const untilRunning = (queue) =>
    until(async () => (await queue.counts()).running > 0);

  it('finished jobs do not pile up', async (t) => {
    const { name, queue, open, serve } = setUp(t, redis);
    const server = await serve();
    await queue.map('add', [
      [1, 2],
      [3, 4],
    ]);
    await assert.rejects(queue.api.fail('Error'));
    const ids = [await queue.submit('add', [1, 2]), await queue.submit('fail')];
    await Promise.allSettled(ids.map((id) => queue.result(id)));
    await queue.close();
    const later = open();
    assert.deepEqual(await later.counts(), {
      queued: 0,
      running: 0,
      done: 3,
      failed: 2,
      kept: 2,
    });

    await server.close();
    await serve({ keepResults: 20 });
    await until(async () => (await later.counts()).kept === 0);
    await assert.rejects(later.result(ids[0]), UnknownJobError);
    const client = new Redis(redis.url);
    t.after(() => client.disconnect());
    assert.deepEqual(await client.keys(`bull:${name}:*-*-*`), []);
  });

  it('a closing queue refuses new calls, and finishes the rest', async (t) => {
    const { queue, serve } = setUp(t, redis);
    await serve();
    const sum = queue.call('add', [1, 2], { delay: 600 });
    const closing = queue[Symbol.asyncDispose]();
    await assert.rejects(queue.api.add(3, 4), WorkerTerminatedError);
    await closing;
    assert.equal(await sum, 3);
  });

  it('a queue that cannot finish its calls still closes, and leaves their jobs', async (t) => {
    const { queue, open, serve } = setUp(t, redis);
    const unserved = queue.api.note('a');
    await queue.close();
    await assert.rejects(unserved, /closed while it had no server/);

    const second = open();
    await second.pause();
    await serve();
    const paused = second.api.note('b');
    await second.close();
    await assert.rejects(paused, /closed while it was paused/);

    const third = open();
    const terminated = third.api.note('c');
    await until(async () => (await third.counts()).queued === 3);
    await third.terminate();
    await assert.rejects(terminated, WorkerTerminatedError);

    await open().resume();
    assert.deepEqual(await open().api.log(), ['a', 'b', 'c']);
  });

  it('a queue keeps the process alive while it has calls, and no longer', async (t) => {
    const { name, serve } = setUp(t, redis);
    await serve();
    const program = startNode(
      t,
      '--input-type=module',
      '--eval',
      `import { createQueue } from 'ember-vector-data-view/queue';
      const queue = createQueue('${name}', { connection: '${redis.url}' });
      console.log(await queue.call('add', [1, 2], { delay: 50 }));`,
    );
    assert.equal(await program.nextLine(), '3');
    assert.deepEqual(await program.ended, { code: 0, stderr: '' });
  });

  it('a closing server finishes its running jobs, and takes no more', async (t) => {
    const { queue, serve } = setUp(t, redis);
    const server = await serve();
    const gate = join(newFolder(t), 'gate');
    const id = await queue.submit('untilFile', [gate]);
    await queue.submit('add', [1, 2]);
    await untilRunning(queue);
    const closing = server[Symbol.asyncDispose]();
    writeFileSync(gate, '');
    await Promise.all([closing, server.closed]);
    const { queued, done } = await queue.counts();
    assert.deepEqual({ queued, done }, { queued: 1, done: 1 });
    assert.equal(await queue.result(id), 'released');
  });

  it("an aborted server's jobs go to another, unless they were cancelled", async (t) => {
    const { queue, serve } = setUp(t, redis);
    const controller = new AbortController();
    const options = { lockDuration: 500, concurrency: 2, onError() {} };
    const server = await serve({ ...options, signal: controller.signal });
    const gate = join(newFolder(t), 'gate');
    const cancelled = await queue.submit('untilAborted');
    const id = await queue.submit('untilFile', [gate]);
    await until(async () => (await queue.counts()).running === 2);
    controller.abort();
    await server.closed;
    await queue.cancel(cancelled);
    writeFileSync(gate, '');
    await serve(options);
    assert.equal(await queue.result(id), 'released');
    await until(async () => (await queue.counts()).running === 0);
    assert.deepEqual(await queue.api.log(), []);
  });

  it('a server that cannot start says why', async (t) => {
    const { name, serve } = setUp(t, redis);
    const { connection } = redis;
    await assert.rejects(
      serveQueue(name, 'missing.mjs', { connection }),
      WorkerLoadError,
    );
    for (const options of [
      { maxQueued: 1 },
      { max: Infinity },
      { keepResults: 0 },
    ])
      await assert.rejects(serve(options), RangeError);
  });

  it('`work` passes on instances that it does not know, and ends cleanly on SIGTERM', async (t) => {
    const { name, queue } = setUp(t, redis);
    const server = await startWork(t, name, redis, '--max', '1');
    assert.deepEqual(await queue.api.double(new Money(4)), new Money(8));
    const thrown = await queue.api.raise(new Money(1)).catch((value) => value);
    assert.deepEqual(thrown, new Money(1));

    const gate = join(newFolder(t), 'gate');
    const result = queue.api.untilFile(gate);
    await untilRunning(queue);
    server.kill('SIGTERM');
    assert.match(await server.nextLine(), /Finishing the running jobs/);
    writeFileSync(gate, '');
    assert.equal(await result, 'released');
    assert.deepEqual(await server.ended, { code: 0, stderr: '' });
  });

  it('`work` stops at once on a second signal', async (t) => {
    const { name, queue } = setUp(t, redis);
    const server = await startWork(t, name, redis);
    await queue.submit('spin');
    await untilRunning(queue);
    server.kill('SIGINT');
    await server.nextLine();
    assert.deepEqual(await server.kill('SIGINT'), { code: 1, stderr: '' });
  });

  it('`work` explains a mistake in one line', async (t) => {
    const work = (...words) =>
      startNode(t, CLI, 'work', '--queue', 'math', ...words).ended;
    const [noRedis, noScript] = await Promise.all([
      work(WORKER),
      work('missing.mjs', '--redis', redis.url),
    ]);
    assert.match(noRedis.stderr, /^error: .*--redis/);
    assert.match(noScript.stderr, /^error: .*missing\.mjs.*\n$/);
    assert.deepEqual([noRedis.code, noScript.code], [1, 1]);
  });
});
