import { module, test } from 'qunit';
import { settled } from '@ember/test-helpers';
import { createCache, getValue } from '@glimmer/tracking/primitives/cache';
import { VectorDataView } from 'ember-vector-data-view/core';
import { inRegion, setupDashboard, shopMap } from '../components/support';
import { SHOP_VIEW } from '../helpers/shops';

/** The getters and methods of the plain view, as `[name, descriptor]`. */
function membersOf(prototype = VectorDataView.prototype) {
  if (prototype === Object.prototype) return [];
  return [
    ...Object.entries(Object.getOwnPropertyDescriptors(prototype)),
    ...membersOf(Object.getPrototypeOf(prototype)),
  ];
}

module('Widgets: the tracked view', (hooks) => {
  setupDashboard(hooks);
  let create;

  hooks.beforeEach(function () {
    const service = this.owner.lookup('service:vector-data-view');
    create = (options) => service.create({ layer: 'layer', ...options });
  });

  test('it has every public member of the plain view', (assert) => {
    const view = create();
    const hidden = ['ask', 'query', 'afterSettling'];
    const missing = membersOf()
      .map(([name]) => name)
      .filter((name) => !(name in view) && !hidden.includes(name));
    assert.deepEqual(missing, []);
  });

  test('with no map every reading is empty, and stays the same object', (assert) => {
    const view = create();
    for (const [name, { get }] of membersOf()) {
      if (!get || name === 'status') continue;
      const value = view[name];
      const isEmpty =
        [null, 0, false].includes(value) ||
        (typeof value === 'object' && Object.keys(value).length === 0);
      assert.true(isEmpty, name);
      assert.strictEqual(view[name], value, name);
    }
    const { labelOf, describe } = view;
    assert.deepEqual([labelOf('year', 2020), describe()], ['2020', {}]);
  });

  test('a change recomputes only what read the readings that changed', async (assert) => {
    const view = create({ ...SHOP_VIEW, map: await shopMap() });
    const computed = [];
    const caches = ['count', 'filters', 'kpi', 'style', 'measures'].map(
      (name) => createCache(() => computed.push(name) && view[name]),
    );
    const recomputedAfter = async (change) => {
      change();
      await view.settled();
      await settled();
      computed.length = 0;
      caches.forEach(getValue);
      return computed;
    };
    await recomputedAfter(() => {});
    // The first announcement of a reading always counts as a change.
    await recomputedAfter(() => view.setFilter([]));

    const { setFilter } = view;
    assert.deepEqual(
      await recomputedAfter(() => setFilter(inRegion('north'))),
      ['count', 'filters'],
    );
    assert.deepEqual(await recomputedAfter(() => view.setZScoreStyle()), [
      'style',
    ]);
  });
});
