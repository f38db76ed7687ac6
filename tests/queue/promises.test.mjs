import assert from 'node:assert/strict';
import { after, before, describe, it } from 'node:test';
import { Worker as BullWorker } from 'bullmq';
import { gatewayTo } from './gateway.mjs';
import { setUp, until, withRedis } from './helpers.mjs';
import { adminOf, startRedis } from './redis.mjs';

describe("a queue's promises", withRedis, () => {
  let redis;
  before(async () => (redis = await startRedis()));
  after(() => redis.stop());

  /** A second caller, already connected, whose network the test can break. */
  async function withGateway(t, options) {
    const parts = setUp(t, redis);
    const gateway = await gatewayTo(t, redis);
    const remote = parts.open({ connection: gateway.connection, ...options });
    await until(() => remote.counts().catch(() => false));
    return { ...parts, gateway, remote };
  }

  const untilQueued = (queue, count) =>
    until(async () => (await queue.counts()).queued === count);

  it('a cancel that wins a race with its job is final', async (t) => {
    const { queue, open, serve } = setUp(t, redis);
    await serve({ concurrency: 8 });
    const other = open();
    const race = async () => {
      for (let round = 0; round < 40; round++) {
        const id = await queue.submit('add', [round, 1]);
        for (let i = 0; i < round % 4; i++) await queue.counts();
        const expected = (await queue.cancel(id))
          ? 'WorkerTerminatedError'
          : round + 1;
        for (const caller of [queue, queue, other])
          assert.equal(await caller.result(id).catch((e) => e.name), expected);
      }
    };
    await Promise.all(Array.from({ length: 8 }, race));
  });

  it('a cancel is final though the handler returns, and the result is kept for long', async (t) => {
    const { name, queue } = setUp(t, redis);
    const id = await queue.submit('add', [1, 2]);
    const bare = new BullWorker(name, null, { connection: redis.connection });
    t.after(() => bare.close(true));
    const job = await bare.getNextJob('token');
    assert.equal(await queue.cancel(id), true);
    await job.moveToCompleted('[3]', 'token', false);
    // As an hour would.
    assert.equal(
      await adminOf(t, redis).del(`bull:${name}:cancelled:${id}`),
      1,
    );
    await assert.rejects(queue.result(id), /was cancelled/);
  });

  it('a submit that is aborted either resolves or never runs', async (t) => {
    const { queue, serve } = setUp(t, redis);
    await serve();
    const accepted = [];
    for (let ticks = 0; ticks < 20; ticks++) {
      await queue.counts();
      const controller = new AbortController();
      const { signal } = controller;
      const submitted = queue.submit('note', [ticks], { signal });
      for (let i = 0; i < ticks; i++) await null;
      controller.abort();
      if (await submitted.catch(() => false)) accepted.push(ticks);
    }
    assert.deepEqual(await queue.api.log(), accepted);
    assert.ok(accepted.length > 0 && !accepted.includes(0));
  });

  it('a submit whose reply was lost resolves, though Redis has filled since', async (t) => {
    const { queue, gateway, remote } = await withGateway(t);
    const admin = adminOf(t, redis);
    gateway.loseReplies();
    const submitted = remote.submit('add', [1, 2]);
    await untilQueued(queue, 1);
    await admin.config('SET', 'maxmemory', 1);
    gateway.cut();
    const id = await submitted.finally(() =>
      admin.config('SET', 'maxmemory', 0),
    );
    assert.equal(await queue.cancel(id), true);
  });

  it('a cancel whose reply was lost still says that it stopped the job', async (t) => {
    const { queue, gateway, remote } = await withGateway(t);
    const id = await queue.submit('add', [1, 2]);
    gateway.loseReplies();
    const cancelled = remote.cancel(id);
    await assert.rejects(queue.result(id), /was cancelled/);
    gateway.cut();
    assert.equal(await cancelled, true);
  });

  it('a submit that timed out takes back the job that Redis stored', async (t) => {
    const { queue, gateway, remote, serve } = await withGateway(t, {
      redisTimeout: 500,
    });
    gateway.loseReplies();
    await assert.rejects(remote.submit('note', ['lost']), {
      name: 'QueueConnectionError',
    });
    await remote.close();
    await serve();
    assert.deepEqual(await queue.api.log(), []);
  });

  it('what timed out is not sent again, and a job that arrives late is not stored', async (t) => {
    const { queue, gateway, remote } = await withGateway(t, {
      redisTimeout: 500,
    });
    const deliver = gateway.delayRequests();
    const timedOut = { name: 'QueueConnectionError' };
    await assert.rejects(remote.submit('note', ['late']), timedOut);
    await until(() => remote.counts().catch(() => false));
    await remote.close();
    await deliver();
    assert.equal((await queue.counts()).queued, 0);
  });
});
