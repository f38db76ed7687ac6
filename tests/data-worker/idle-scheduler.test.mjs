import assert from 'node:assert/strict';
import { test } from 'node:test';
import { IdleScheduler } from '../../data-worker/idle-scheduler.ts';

test('idle work waits for quiet, yields between slices, and finishes', async (t) => {
  let now = 0;
  t.mock.method(performance, 'now', () => now);
  t.mock.timers.enable({ apis: ['setTimeout'] });
  const pass = (ms) => t.mock.timers.tick(((now += ms), ms));

  let left = 10;
  let finish;
  const finished = new Promise((resolve) => (finish = resolve));
  const scheduler = new IdleScheduler(() => {
    now++;
    if (left > 0) return (left--, true);
    return (finish(), false);
  });
  t.after(() => scheduler.slices.port1.close());

  scheduler.request();
  pass(60);
  scheduler.postpone();
  pass(60);
  assert.equal(left, 10);
  pass(60);
  assert.equal(left, 7);
  await finished;
  assert.equal(left, 0);
});
