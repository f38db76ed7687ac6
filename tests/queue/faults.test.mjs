import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { QueueConnectionError } from '../../bundles/queue.mjs';
import { pathOf, setUp, startNode, until, withRedis } from './helpers.mjs';
import { redisFor } from './redis.mjs';

describe('a queue under faults', withRedis, () => {
  it('rejects everything while Redis is away, and works again when it is back', async (t) => {
    const redis = await redisFor(t, '--appendonly', 'yes');
    const { queue: patient, open, serve } = setUp(t, redis);
    const id = await patient.submit('add', [1, 2], { delay: 1e6 });
    await serve({ onError() {} });
    const queue = open({ redisTimeout: 200 });
    await redis.kill();

    const lists = Array.from({ length: 5000 }, () => ['lost']);
    const away = {
      name: 'QueueConnectionError',
      message: new RegExp(`Redis at 127.0.0.1:${redis.connection.port}`),
    };
    await Promise.all(
      [
        queue.api.note('lost'),
        queue.map('note', lists),
        queue.submit('note', ['lost']),
        queue.result(id),
        queue.cancel(id),
        queue.counts(),
        queue.pause(),
        serve({ redisTimeout: 200 }),
      ].map((request) => assert.rejects(request, away)),
    );

    const sum = patient.api.add(3, 4);
    await redis.start();
    assert.equal(await sum, 7);
    await until(() => queue.counts().catch(() => false));
    assert.deepEqual(await patient.api.log(), []);
  });

  it('ends a wait when Redis stops answering', async (t) => {
    const redis = await redisFor(t);
    const hasty = setUp(t, redis).open({ redisTimeout: 500 });
    const ended = assert.rejects(hasty.api.add(1, 2), QueueConnectionError);
    await until(
      async () => (await hasty.counts().catch(() => {}))?.queued !== 0,
    );
    redis.signal('SIGSTOP');
    await ended;
    await hasty.close();
  });

  it('lets a server close, and its process end, while Redis is away', async (t) => {
    const redis = await redisFor(t);
    const program = startNode(
      t,
      pathOf('programs/closing-server.mjs'),
      redis.url,
    );
    await program.nextLine();
    await redis.kill();
    assert.deepEqual(await program.ended, { code: 0, stderr: '' });
  });

  it('takes a password, and never quotes it', async (t) => {
    const redis = await redisFor(t, '--requirepass', 'p@ss');
    const { open } = setUp(t, redis);
    const urlWith = (password) =>
      `${redis.url.replace('//', `//:${password}@`)}/2`;
    assert.equal(
      (await open({ connection: urlWith('p%40ss') }).counts()).queued,
      0,
    );
    const queue = open({ connection: urlWith('hunter2'), redisTimeout: 200 });
    let message;
    await until(async () => {
      ({ message } = await queue.counts().catch((error) => error));
      return message.includes('WRONGPASS');
    });
    assert.doesNotMatch(message, /hunter2/);
  });
});
