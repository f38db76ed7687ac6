import assert from 'node:assert/strict';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, it } from 'node:test';
import {
  newFolder,
  pathOf,
  setUp,
  startNode,
  startWork,
  until,
  withRedis,
} from './helpers.mjs';
import { redisFor } from './redis.mjs';

const JOBS = 10_000;

describe('a queue under load and faults', withRedis, () => {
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
});
