import assert from 'node:assert/strict';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, it } from 'node:test';
import { QueueConnectionError } from '../../bundles/queue.mjs';
import {
  newFolder,
  pathOf,
  setUp,
  startNode,
  startWork,
  until,
  withRedis,
} from './helpers.mjs';
import { startRedis } from './redis.mjs';

const JOBS = 10_000;

async function redisFor(t, ...flags) {
  const redis = await startRedis(flags);
  t.after(redis.stop);
  return redis;
}

describe('a queue under faults', withRedis, () => {
  it('gives every confirmed job its own result, though servers, Redis and the producer are killed', async (t) => {
    const redis = await redisFor(t, '--appendonly', 'yes');
    const { name, queue } = setUp(t, redis);
    const flags = [
      '--max',
      '1',
      '--concurrency',
      '20',
      '--lock-duration',
      '3000',
    ];
    const startServer = () => startWork(t, name, redis, ...flags);
    const servers = await Promise.all([1, 2, 3].map(startServer));

    // From each quarter on, jobs wait for a file, so every fault meets full servers.
    const folder = newFolder(t);
    const gates = ['a', 'b', 'c'].map((file) => join(folder, file));
    const untilFull = (done) =>
      until(async () => {
        const counts = await queue.counts();
        return counts.done >= done && counts.running >= 60;
      });

    const ids = new Map();
    async function produce(killAt) {
      const program = pathOf('programs/producer.mjs');
      const producer = startNode(
        t,
        program,
        name,
        redis.url,
        ids.size,
        JOBS,
        ...gates,
      );
      while (ids.size < killAt) {
        const [n, id] = (await producer.nextLine()).split(' ');
        ids.set(id, Number(n));
      }
      await producer.kill('SIGKILL');
    }
    await produce(1000);
    await produce(JOBS);
    const results = Promise.all([...ids.keys()].map((id) => queue.result(id)));

    for (const [i, gate] of gates.entries()) {
      await untilFull(2400 * (i + 1));
      await servers[i].kill('SIGKILL');
      if (i === 1) await redis.kill();
      writeFileSync(gate, '');
      if (i === 1) await redis.start();
      servers[i] = await startServer();
    }

    assert.equal(new Set(ids.values()).size, JOBS);
    assert.deepEqual(
      await results,
      [...ids.values()].map((n) => n * n),
    );
    const ends = await Promise.all(servers.map(({ kill }) => kill('SIGTERM')));
    assert.deepEqual(
      ends.map(({ code }) => code),
      [0, 0, 0],
    );
  });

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
