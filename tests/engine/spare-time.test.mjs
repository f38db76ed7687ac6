import assert from 'node:assert/strict';
import { test } from 'node:test';
import { SpareTime } from '../../engine/spare-time.ts';

test('spare work waits for quiet, yields between slices, and finishes', async (t) => {
  let now = 0;
  t.mock.method(performance, 'now', () => now);
  t.mock.timers.enable({ apis: ['setTimeout'] });
  const pass = (ms) => t.mock.timers.tick(((now += ms), ms));

  let left = 10;
  let finish;
  const finished = new Promise((resolve) => (finish = resolve));
  const spareTime = new SpareTime(() => {
    now++;
    if (left > 0) return (left--, true);
    return (finish(), false);
  });
  t.after(() => spareTime.slices.port1.close());

  spareTime.request();
  pass(60);
  spareTime.postpone();
  pass(60);
  assert.equal(left, 10);
  pass(60);
  assert.equal(left, 7);
  await finished;
  assert.equal(left, 0);
});
