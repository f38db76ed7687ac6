import assert from 'node:assert/strict';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, it } from 'node:test';
import { newFolder, setUp, until, withRedis } from './helpers.mjs';
import { adminOf, redisFor } from './redis.mjs';

const LIMIT = ['--maxmemory', '8mb', '--maxmemory-policy', 'noeviction'];
const BYTES = new Uint8Array(100_000);
const FULL = /Redis is full.*raise its maxmemory/i;

describe('a queue on a Redis that is full', withRedis, () => {
  it('runs just the jobs whose submit resolved', async (t) => {
    const redis = await redisFor(t, ...LIMIT);
    const { queue, serve } = setUp(t, redis);
    const outcomes = await Promise.allSettled(
      Array.from({ length: 120 }, (_, n) => queue.submit('weigh', [n, BYTES])),
    );
    const accepted = [...outcomes.keys()].filter((n) => outcomes[n].value);
    assert.ok(accepted.length > 0 && accepted.length < 120);

    await adminOf(t, redis).config('SET', 'maxmemory', 0);
    await serve({ onError() {} });
    assert.deepEqual(await queue.api.log(), accepted);
    for (const { reason } of outcomes)
      if (reason) assert.match(reason.message, FULL);
  });

  it('starts a server, which works off the backlog and so makes room', async (t) => {
    const redis = await redisFor(t);
    const { queue, serve } = setUp(t, redis);
    const ids = await Promise.all(
      Array.from({ length: 60 }, (_, n) => queue.submit('weigh', [n, BYTES])),
    );
    await adminOf(t, redis).config('SET', 'maxmemory', '6mb');
    await assert.rejects(queue.submit('add', [1, 2]), /OOM/);

    const errors = [];
    await serve({ onError: (error) => errors.push(error) });
    for (const id of ids) assert.equal(await queue.result(id), BYTES.length);
    assert.equal(await queue.api.add(1, 2), 3);
    assert.deepEqual(errors, []);
  });

  it('cancels, pauses, counts and keeps its locks', async (t) => {
    const redis = await redisFor(t);
    const admin = adminOf(t, redis);
    const { name, queue, serve } = setUp(t, redis);
    const gate = join(newFolder(t), 'gate');
    const running = await queue.submit('untilFile', [gate]);
    const waiting = await queue.submit('note', ['cancelled']);
    await admin.config('SET', 'maxmemory', 1);

    assert.equal(await queue.cancel(waiting), true);
    await assert.rejects(queue.result(waiting), /was cancelled/);
    await queue.pause();
    await queue.resume();
    assert.equal((await queue.counts()).queued, 1);

    const errors = [];
    await serve({ lockDuration: 2000, onError: (error) => errors.push(error) });
    const lock = `bull:${name}:${running}:lock`;
    let least = Infinity;
    await until(async () => {
      const left = await admin.pttl(lock);
      if (left > 0) least = Math.min(least, left);
      return left > least || errors.length > 0;
    });
    writeFileSync(gate, '');
    assert.equal(await queue.result(running), 'released');
    assert.deepEqual(errors, []);
  });

  it('backs off when Redis takes no writes at all, and says so once', async (t) => {
    const redis = await redisFor(t);
    const admin = adminOf(t, redis);
    const { name, queue, serve } = setUp(t, redis);
    const errors = [];
    await serve({ onError: (error) => errors.push(error.message) });
    await admin.config('RESETSTAT');
    // The marker wakes the server, which then finds that it cannot take a job.
    await admin
      .multi()
      .zadd(`bull:${name}:marker`, 0, '0')
      .config('SET', 'min-replicas-to-write', 1)
      .exec();
    await until(
      async () =>
        !(await admin.pttl(`bull:${name}:served`).then((left) => left > 3000)),
    );
    const stats = await admin.info('errorstats');
    assert.ok(Number(/NOREPLICAS:count=(\d+)/.exec(stats)[1]) < 50, stats);
    assert.equal(errors.length, 1);
    assert.match(errors[0], /NOREPLICAS.*min-replicas-to-write/);
    await assert.rejects(queue.api.note('refused'), /min-replicas-to-write/);

    await admin.config('SET', 'min-replicas-to-write', 0);
    assert.deepEqual(await queue.api.log(), []);
  });
});
