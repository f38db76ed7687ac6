import assert from 'node:assert/strict';
import { createPool } from '../../addon/workers/index.ts';

const TASKS = 100_000;
const WAVE = 5_000;
const TIME_LIMIT = 240_000;

// Each run is counted in shared memory, which outlives the worker that crashes.
const source = `WorkerRuntime.expose({
  work(key, fate) {
    const run = Atomics.add(this.data, key, 1);
    if (fate === 'crash' && run === 0) process.exit(1);
    if (fate === 'throw') throw new Error('Task ' + key);
    if (fate === 'abort' || fate === 'spin') this.progress(key);
    while (fate === 'spin');
    return key * 3 + 1;
  },
})`;

function seededRandom(seed) {
  return () => (seed = (seed * 48_271) % 0x7fffffff) / 0x7fffffff;
}

function fateFor(roll) {
  if (roll < 0.001) return 'crash';
  if (roll < 0.0012) return 'spin';
  if (roll < 0.01) return 'abort';
  if (roll < 0.02) return 'withdraw';
  return roll < 0.03 ? 'throw' : 'succeed';
}

/** 100,000 tasks among crashes and aborts: none is lost, repeated or mixed up. */
export default async function soakPool() {
  const random = seededRandom(7);
  const runs = new Int32Array(new SharedArrayBuffer(4 * TASKS));
  const signal = AbortSignal.timeout(TIME_LIMIT);
  const options = {
    size: 3,
    concurrency: 4,
    killAfter: 100,
    initTimeout: TIME_LIMIT,
  };
  const pool = createPool({ source }, { ...options, data: runs, signal });
  let crashes = 0;
  let crashedTasks = 0;
  pool.on('worker-exited', ({ error }) => (crashes += error ? 1 : 0));

  async function check(key) {
    const fate = fateFor(random());
    const retries = random() < 0.5 ? 2 : 0;
    const controller = new AbortController();
    const abort = () => controller.abort(new Error(`Abort ${key}`));
    const call = pool.call('work', [key, fate], {
      retries,
      priority: Math.floor(random() * 3),
      signal: controller.signal,
      onProgress: abort,
    });
    if (fate === 'withdraw') abort();
    const outcome = await call.catch((error) => error);

    assert.ok(!signal.aborted, `The pool took more than ${TIME_LIMIT} ms.`);
    if (outcome.name === 'WorkerCrashError') crashedTasks++;
    else if (fate === 'throw') assert.equal(outcome.message, `Task ${key}`);
    else if (/abort|spin|withdraw/.test(fate))
      assert.equal(outcome.message, `Abort ${key}`);
    else assert.equal(outcome, key * 3 + 1);
    return { least: typeof outcome === 'number' ? 1 : 0, most: 1 + retries };
  }

  try {
    const bounds = [];
    for (let first = 0; first < TASKS; first += WAVE)
      bounds.push(
        ...(await Promise.all(
          Array.from({ length: WAVE }, (_, at) => check(first + at)),
        )),
      );
    bounds.forEach(({ least, most }, key) =>
      assert.ok(
        runs[key] >= least && runs[key] <= most,
        `Task ${key} ran ${runs[key]} times.`,
      ),
    );
    const { done, failed, cancelled, queued, running } = pool.stats;
    assert.deepEqual(
      [done + failed + cancelled, queued, running],
      [TASKS, 0, 0],
    );
    assert.ok(crashes > 50, `Only ${crashes} workers crashed.`);
    assert.ok(crashedTasks <= crashes * options.concurrency);
  } finally {
    await pool.terminate();
  }
}
