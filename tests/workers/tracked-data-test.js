import { tracked } from '@glimmer/tracking';
import {
  trackedArray,
  trackedMap,
  trackedObject,
  trackedSet,
} from '@ember/reactive/collections';
import { module, test } from 'qunit';
import { setupWorkers } from './support';

class Selection {
  @tracked year = 2020;
  @tracked items = trackedArray(['apples']);
  @tracked onPick;

  get summary() {
    return this.items.join();
  }
}

module('Typed workers | tracked data', function (hooks) {
  const { start, poolOf } = setupWorkers(hooks);

  test('tracked collections and fields arrive as plain data', async function (assert) {
    const { api } = await start();
    const state = trackedObject({
      byName: trackedMap([['a', new Selection()]]),
      years: trackedSet([2019]),
    });
    assert.deepEqual(await api.echo(state), {
      byName: new Map([
        ['a', { year: 2020, items: ['apples'], onPick: undefined }],
      ]),
      years: new Set([2019]),
    });
  });

  test('a queued task has the snapshot from its call', async function (assert) {
    const selection = new Selection();
    const echoed = poolOf({ size: 1 }).api.echo(selection);
    selection.year = 1999;
    selection.items.push('pears');
    assert.propContains(await echoed, { year: 2020, items: ['apples'] });
  });

  test('a tracked field that cannot be sent is named by its path', async function (assert) {
    const { api } = await start();
    const selection = new Selection();
    selection.onPick = () => {};
    await assert.rejects(
      api.echo(trackedArray([selection])),
      /args\[0\]\[0\]\.onPick cannot be sent/,
    );
  });
});
