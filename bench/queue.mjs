// A queue beside bare BullMQ, and two servers beside one. Every server is a process of its own.
import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { fileURLToPath } from 'node:url';
import { Queue, QueueEvents } from 'bullmq';
import { createQueue } from '../bundles/queue.mjs';
import { hasRedis, startRedis } from '../tests/queue/redis.mjs';
import { alternate, median, timed } from './lib/sampling.mjs';

const TINY_JOBS = 3000;

const CONCURRENCY = 200;
const BULK = 250;
const HEAVY_JOBS = 24;
const STEPS = 25e6;

const pathOf = (file) => fileURLToPath(new URL(file, import.meta.url));

/** Each sets itself up, adds its clean-ups to `ends`, and resolves to a function that times one round. */
function contendersOn({ url, connection }, ends) {
  async function startServer(...args) {
    const stdio = ['ignore', 'pipe', 'inherit'];
    const child = spawn(process.execPath, args, { stdio });
    const closed = once(child, 'close');
    ends.push(() => child.kill() && closed);
    await Promise.race([once(child.stdout, 'data'), closed]);
    assert.equal(child.exitCode, null, 'A server did not start.');
  }

  async function ours(name, { servers, concurrency }, handler, lists) {
    for (let i = 0; i < servers; i++) {
      await startServer(
        pathOf('../bin/vector-data-view.mjs'),
        ...['work', pathOf('queue/worker.mjs'), '--queue', name],
        ...['--redis', url, '--max', 1, '--concurrency', concurrency],
      );
    }
    const queue = createQueue(name, { connection });
    ends.push(queue.close);
    return () => timed(() => queue.map(handler, lists));
  }

  async function bare(name, lists) {
    await startServer(pathOf('queue/bare-server.mjs'), name, url, CONCURRENCY);
    // A shorter log of events could drop results before they are read.
    const streams = { events: { maxLen: 5 * lists.length } };
    const queue = new Queue(name, { connection, streams });
    const events = new QueueEvents(name, { connection, lastEventId: '0' });
    ends.push(() => Promise.all([queue.close(), events.close()]));
    const round = async () => {
      const results = new Map();
      const finished = new Promise((resolve) =>
        events.on('completed', ({ jobId, returnvalue }) => {
          if (results.set(jobId, returnvalue).size === lists.length) resolve();
        }),
      );
      const jobs = lists.map((data) => ({ name: 'add', data }));
      for (let i = 0; i < jobs.length; i += BULK)
        await queue.addBulk(jobs.slice(i, i + BULK));
      await finished;
      events.removeAllListeners('completed');
    };
    return () => timed(round);
  }

  return { ours, bare };
}

export default async function ({ quick }) {
  if (!hasRedis()) {
    console.log('\nThe queue suite needs redis-server on PATH.');
    return [];
  }
  const redis = await startRedis();
  const ends = [redis.stop];
  const { ours, bare } = contendersOn(redis, ends);
  const pairs = Array.from({ length: TINY_JOBS }, (_, i) => [i, 1]);
  const heavy = Array.from({ length: HEAVY_JOBS }, () => [STEPS]);
  const churnOn = (servers) =>
    ours(`heavy-${servers}`, { servers, concurrency: 1 }, 'churn', heavy);
  try {
    const busy = { servers: 1, concurrency: CONCURRENCY };
    const tiny = await alternate(
      {
        ours: await ours('tiny', busy, 'add', pairs),
        theirs: await bare('bare', pairs),
      },
      { rounds: quick ? 3 : 5, warmUp: 2 },
    );
    const scaling = await alternate(
      { ours: await churnOn(2), theirs: await churnOn(1) },
      { rounds: quick ? 1 : 3 },
    );
    const perJob = (samples) => samples.map((ms) => (1000 * ms) / TINY_JOBS);
    const rate = Math.round((1000 * TINY_JOBS) / median(tiny.ours));
    return [
      {
        work: `A tiny job and its result, ${CONCURRENCY} at once`,
        peer: 'bare BullMQ',
        ours: perJob(tiny.ours),
        theirs: perJob(tiny.theirs),
        unit: 'µs',
        target: 0.8,
      },
      { work: 'The same, as a rate', value: rate, unit: 'jobs a second' },
      {
        work: `${HEAVY_JOBS} CPU-bound jobs on two servers`,
        peer: 'one server',
        ...scaling,
        unit: 'ms',
        target: 1.7,
      },
    ];
  } finally {
    for (const end of ends.reverse()) await end();
  }
}
