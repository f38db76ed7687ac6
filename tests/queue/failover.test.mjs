import assert from 'node:assert/strict';
import { once } from 'node:events';
import { createServer } from 'node:net';
import { describe, it } from 'node:test';
import { gatewayTo } from './gateway.mjs';
import { setUp, until, withRedis } from './helpers.mjs';
import { adminOf, redisFor } from './redis.mjs';

/** Makes a replica of a primary that never answers, so that its data goes stale. */
async function demote(t, admin) {
  const silent = createServer((socket) =>
    socket.on('error', () => {}).resume(),
  );
  await once(silent.listen(0, '127.0.0.1'), 'listening');
  t.after(() => silent.close());
  await admin.replicaof('127.0.0.1', silent.address().port);
}

describe('a queue whose Redis fails over', withRedis, () => {
  it('moves to the new primary, though its sockets were left open', async (t) => {
    const old = await redisFor(t, '--repl-diskless-sync-delay', '0');
    const { host, port } = old.connection;
    const heir = await redisFor(t, '--replicaof', host, String(port));
    const [oldAdmin, heirAdmin] = [adminOf(t, old), adminOf(t, heir)];
    const gateway = await gatewayTo(t, old);
    const { name, queue, open, serve } = setUp(t, gateway);
    const warned = t.mock.fn();
    process.on('warning', warned);
    t.after(() => process.off('warning', warned));

    await serve({ onError() {} });
    const [reader, counter] = [open(), open()];
    await queue.pause();
    const id = await queue.submit('add', [1, 2]);
    const doomed = await queue.submit('note', ['cancelled']);
    const waited = reader.result(id);
    await Promise.all([reader.counts(), counter.counts()]);
    await until(() => heirAdmin.exists(`bull:${name}:${doomed}`));

    await heirAdmin.replicaof('NO', 'ONE');
    gateway.target = heir;
    await demote(t, oldAdmin);

    const numbers = Array.from({ length: 50 }, (_, n) => n);
    const lists = numbers.map((n) => [n]);
    const noted = queue.map('note', lists);
    assert.equal(await queue.cancel(doomed), true);
    await queue.resume();
    assert.equal(await waited, 3);
    await noted;
    assert.deepEqual(new Set(await queue.api.log()), new Set(numbers));
    assert.equal((await counter.counts()).done, 52);
    const channel = `bull:${name}:notices`;
    assert.deepEqual(await oldAdmin.pubsub('NUMSUB', channel), [channel, 0]);
    assert.equal(warned.mock.callCount(), 0);
  });

  it('rejects while its address leads to a replica, and runs none of that later', async (t) => {
    const redis = await redisFor(t);
    const admin = adminOf(t, redis);
    const { queue, open, serve } = setUp(t, redis);
    await serve({ onError() {} });
    const id = await queue.submit('add', [1, 2], { delay: 1e6 });
    const hasty = open({ redisTimeout: 700 });
    await until(() => hasty.counts().catch(() => false));
    await demote(t, admin);

    await Promise.all(
      [hasty.submit('note', ['refused']), hasty.result(id), hasty.pause()].map(
        (request) =>
          assert.rejects(request, {
            name: 'QueueConnectionError',
            message: /is a replica.*primary/,
          }),
      ),
    );
    await admin.replicaof('NO', 'ONE');
    await until(() => hasty.counts().catch(() => false));
    assert.deepEqual(await queue.api.log(), []);
  });
});
