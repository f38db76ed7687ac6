import assert from 'node:assert/strict';
import { test } from 'node:test';
import { UpdateLoop } from '../../addon/data-view/update/loop.ts';
import { freshnessOf } from '../../addon/data-view/update/staleness.ts';

const info = {};
const inputs = ({ isFinal = true, ...rest } = {}) => ({
  info,
  key: 'a',
  stateRevision: 1,
  scene: { isFinal },
  ...rest,
});

test('a reply for a map at rest is stale once anything has changed', () => {
  const judge = (latest) => freshnessOf(inputs(), latest);
  assert.equal(judge(inputs()), 'current');
  assert.equal(judge(inputs({ key: 'b' })), 'stale');
  assert.equal(judge(inputs({ isFinal: false })), 'stale');
  assert.equal(judge(inputs({ info: {} })), 'void');
  assert.equal(judge(undefined), 'void');
});

test('paint for a moving map is stale only once a setter has changed something', () => {
  const judge = (latest) => freshnessOf(inputs({ isFinal: false }), latest);
  assert.equal(judge(inputs({ key: 'b', isFinal: false })), 'current');
  assert.equal(judge(inputs({ stateRevision: 2 })), 'stale');
});

test('changes during a step abandon it, and lead to one more', async () => {
  const steps = [];
  const loop = new UpdateLoop(
    (signal) => new Promise((finish) => steps.push({ signal, finish })),
  );
  const tick = () => new Promise(setImmediate);
  loop.schedule();
  loop.restart();
  await tick();
  loop.schedule();
  assert.deepEqual(
    steps.map(({ signal }) => signal.aborted),
    [false],
  );

  loop.restart();
  loop.restart();
  steps[0].finish();
  await tick();
  steps[1].finish();
  await tick();
  assert.deepEqual(
    steps.map(({ signal }) => signal.aborted),
    [true, false],
  );
});
