import assert from 'node:assert/strict';
import { getEventListeners } from 'node:events';
import { test } from 'node:test';
import { setImmediate as microtasksDone } from 'node:timers/promises';
import fc from 'fast-check';
import { createPoolWith } from '../../addon/workers/pool/pool.ts';
import { STRATEGIES } from '../../addon/workers/pool/strategies.ts';
import { TaskQueue } from '../../addon/workers/pool/task-queue.ts';
import { fakeClock, fakeWorkers } from './simulation.mjs';

const maybe = (...values) => fc.constantFrom(undefined, undefined, ...values);
const step = (weight, kind, fields) => ({
  weight,
  arbitrary: fc.record({ kind: fc.constant(kind), at: fc.nat(99), ...fields }),
});

const poolOptions = fc.record({
  min: fc.nat(1),
  max: fc.integer({ min: 1, max: 3 }),
  concurrency: fc.integer({ min: 1, max: 3 }),
  strategy: fc.constantFrom(...Object.keys(STRATEGIES)),
  maxQueued: maybe(0, 4),
  idleTimeout: maybe(0, 20),
  killAfter: maybe(0, 20),
  rateLimit: maybe({ max: 2, per: 30 }),
});
const steps = fc.array(
  fc.oneof(
    step(30, 'submit', {
      via: fc.constantFrom('call', 'call', 'queue', 'stream'),
      options: fc.record({
        priority: maybe(-1, 1),
        delay: maybe(15),
        timeout: maybe(25),
        retries: maybe(1, 2),
        backoff: maybe(10),
      }),
    }),
    step(40, 'deliver'),
    step(25, 'finish', { isOk: fc.constantFrom(true, true, false) }),
    step(12, 'wait'),
    step(8, 'abort'),
    step(6, 'crash'),
    step(3, 'pause'),
    step(5, 'resume'),
    step(1, 'end', { how: fc.constantFrom('close', 'terminate') }),
  ),
  { maxLength: 120, size: 'max' },
);

async function play(clock, settings, script) {
  const tasks = [];
  const jobs = [];
  const liveJobs = () => jobs.filter(({ worker }) => alive.includes(worker));
  const { alive, launcher, deliver } = fakeWorkers((worker) => {
    const work = (key) =>
      new Promise((resolve, reject) => {
        tasks[key].runs++;
        jobs.push({ key, worker, resolve, reject });
      });
    return {
      work,
      async *items(key) {
        yield await work(key);
      },
    };
  });
  const lifetime = new AbortController().signal;
  let waits = 0;
  const onWait = () => (waits++, () => waits--);
  const pool = createPoolWith(
    launcher,
    { ...settings, signal: lifetime },
    { onWait },
  );

  const endings = new Map();
  pool.on('queued', ({ id }) => endings.set(id, 0));
  for (const name of ['completed', 'failed', 'cancelled'])
    pool.on(name, ({ id }) => endings.set(id, endings.get(id) + 1));
  let isPaused = false;
  let hasEnded = false;
  let startsWhilePaused = 0;
  pool.on('started', () => (startsWhilePaused += isPaused));

  const ways = {
    call: (key, options) => pool.call('work', [key], options),
    queue: (key, options) => pool.queue((api) => api.work(key), options),
    async stream(key, options) {
      const items = [];
      for await (const item of pool.stream('items', [key], options))
        items.push(item);
      return items.join();
    },
  };
  const pick = (list, at) => list[at % list.length];
  const actions = {
    submit({ via, options }) {
      const controller = new AbortController();
      const task = { controller, options, runs: 0 };
      const key = tasks.push(task) - 1;
      ways[via](key, { ...options, signal: controller.signal }).then(
        (result) => (task.outcome = result),
        (error) => (task.outcome = error.key ?? error.name),
      );
    },
    deliver: ({ at }) => deliver(pick(alive, at), 1 + (at % 5)),
    finish({ at, isOk }) {
      const job = pick(liveJobs(), at);
      if (!job) return;
      jobs.splice(jobs.indexOf(job), 1);
      if (isOk) job.resolve(`result ${job.key}`);
      else job.reject({ key: `error ${job.key}` });
    },
    wait: ({ at }) => clock.advance(at),
    abort({ at }) {
      const task = pick(tasks, at);
      if (task && !task.outcome) task.mustAbort = true;
      task?.controller.abort();
    },
    crash: ({ at }) => pick(alive, at)?.crash(),
    pause: () => (pool.pause(), (isPaused = !hasEnded)),
    resume: () => (pool.resume(), (isPaused = false)),
    end({ how }) {
      [isPaused, hasEnded] = [false, true];
      pool[how]().catch((error) => assert.match(error.name, /^Worker/));
    },
  };

  async function perform(action) {
    await actions[action.kind](action);
    await microtasksDone();
    const { stats } = pool;
    const { queued, running, done, failed, cancelled } = stats;
    assert.equal(queued + running + done + failed + cancelled, endings.size);
    assert.ok(stats.workers <= settings.max);
    assert.equal(startsWhilePaused, 0);
    for (const worker of alive)
      assert.ok(
        jobs.filter((job) => job.worker === worker).length <=
          settings.concurrency,
      );
    for (const task of tasks)
      if (task.mustAbort) assert.equal(task.outcome, 'AbortError');
  }

  for (const action of script) await perform(action);

  // With only healthy workers and time, every task must come to an end.
  await perform({ kind: 'resume' });
  async function drain(isDone) {
    for (let at = 0; !isDone(); at++) {
      assert.ok(at < 3000, 'The pool is stuck.');
      for (const worker of [...alive]) await deliver(worker, 9);
      await perform({ kind: 'finish', at, isOk: true });
      await clock.advance(4);
    }
  }
  await drain(() => tasks.every((task) => task.outcome));
  let isClosed = false;
  pool.closed.then(() => (isClosed = true));
  await perform({ kind: 'end', how: 'close' });
  await drain(() => isClosed);

  const crashes = script.filter(({ kind }) => kind === 'crash').length;
  tasks.forEach(({ outcome, runs, options, controller, mustAbort }, key) => {
    const allowed = [`result ${key}`, `error ${key}`, 'WorkerCrashError'];
    if (mustAbort) allowed.push('AbortError');
    if (options.timeout) allowed.push('WorkerTimeoutError');
    if (crashes >= 3) allowed.push('WorkerLoadError');
    if (settings.maxQueued !== undefined) allowed.push('QueueFullError');
    if (script.some(({ kind }) => kind === 'end'))
      allowed.push('WorkerTerminatedError');
    assert.ok(allowed.includes(outcome), `Task ${key} ended in ${outcome}.`);
    assert.ok(runs <= 1 + (options.retries ?? 0));
    assert.deepEqual(getEventListeners(controller.signal, 'abort'), []);
  });
  assert.ok([...endings.values()].every((count) => count === 1));
  assert.deepEqual([alive.length, clock.timers.size, waits], [0, 0, 0]);
  assert.deepEqual(getEventListeners(lifetime, 'abort'), []);
}

test('whatever happens to a pool, each task ends once, in its own result, and nothing is left', async (t) => {
  const clock = fakeClock(t);
  await fc.assert(
    fc.asyncProperty(poolOptions, steps, async (settings, script) => {
      clock.timers.clear();
      await play(clock, settings, script);
    }),
    { seed: 20, numRuns: Number(process.env.MODEL_RUNS ?? 300) },
  );
});

test('the queue gives tasks in the order of a sorted list', () => {
  const operation = fc.tuple(
    fc.constantFrom('add', 'add', 'take', 'delete'),
    fc.nat(5),
  );
  const property = fc.property(
    fc.array(operation, { maxLength: 200, size: 'max' }),
    (operations) => {
      const queue = new TaskQueue();
      const model = [];
      operations.forEach(([kind, number], id) => {
        if (kind === 'add') {
          model.push({ id, priority: number });
          queue.add(model.at(-1));
          model.sort((a, b) => b.priority - a.priority);
        } else if (kind === 'delete') queue.delete(model.splice(number, 1)[0]);
        else if (model.length > 0) assert.equal(queue.take(), model.shift());
        assert.equal(queue.size, model.length);
      });
    },
  );
  fc.assert(property, { seed: 20, numRuns: 300 });
});
