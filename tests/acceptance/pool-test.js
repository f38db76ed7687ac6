import { click, settled, visit } from '@ember/test-helpers';
import { assertNoWorkers } from 'ember-vector-data-view/test-support';
import { module, test } from 'qunit';
import { bootstrap } from 'dummy/utils/bootstrap';
import { press, setupDemo, textOf, until } from './demo-helpers';

const RUN = '[data-test="run"]';
const STATUS = '[data-test="status"]';
const FINISHED = /^Finished (2\d\d) of \1 airports/;

const hasResults = () => /^[1-9]\d* of/.test(textOf(STATUS));

module('Demo | the pool page', function (hooks) {
  setupDemo(hooks);
  hooks.beforeEach(() => visit('/pool'));

  test("a pool that loses a worker finds the same as the page's thread", async function (assert) {
    await click('[value="1000"]');
    press(RUN);
    press('[data-test="crash"]');
    await settled();
    await until(() => textOf('[data-test="crashes"]') === '1');
    assert.dom(STATUS).hasText(FINISHED);
    assert.dom('.intervals tbody tr').exists({ count: 12 });
    const [fromPool, done] = [
      textOf('.intervals'),
      textOf('[data-test="done"]'),
    ];

    await click('[value="page"]');
    press(RUN);
    await until(hasResults);
    await until(() => FINISHED.test(textOf(STATUS)));
    assert.strictEqual(textOf('.intervals'), fromPool);
    assert
      .dom('[data-test="done"]')
      .hasText(done, 'The pool had no part in it');
  });

  test('a cancel empties the queue, and leaving ends the workers', async function (assert) {
    await click('[value="200000"]');
    press(RUN);
    await until(hasResults);
    await click(RUN);
    assert.dom(STATUS).includesText('Cancelled after');
    assert.dom('[data-test="queued"]').hasText('0');

    press(RUN);
    await until(hasResults);
    await visit('/workers');
    assertNoWorkers(assert, this.owner);
  });

  test('a task that would run for minutes stops when it is cancelled, and its worker lives', async function (assert) {
    const pool = this.owner
      .lookup('service:worker')
      .pool('airport-delays', { size: 1, killAfter: 20_000 });
    const exits = [];
    pool.on('worker-exited', ({ error }) => error && exits.push(error.name));
    const flights = new Float64Array(2000).fill(1);
    const airport = { flights, minutes: flights };
    await pool.call('bootstrap', [airport, 1]);

    const stop = new AbortController();
    const long = pool.call('bootstrap', [airport, 2e7], {
      signal: stop.signal,
    });
    await until(() => pool.stats.busy === 1);
    stop.abort();
    await assert.rejects(long, /abort/i);
    const { mean } = await pool.call('bootstrap', [airport, 1]);
    assert.deepEqual([mean, pool.stats.cancelled, exits], [1, 1, []]);
  });

  test('the interval is the one that theory gives', function (assert) {
    // Days of 0 and 20 minutes by turns: a deviation of 10, so a standard error of 0.5.
    const flights = new Float64Array(400).fill(1);
    const minutes = flights.map((_, day) => (day % 2) * 20);
    const { mean, low, high } = bootstrap({ flights, minutes }, 10_000);
    assert.strictEqual(mean, 10);
    assert.closeTo(low, 10 - 1.96 * 0.5, 0.06);
    assert.closeTo(high, 10 + 1.96 * 0.5, 0.06);
  });
});
