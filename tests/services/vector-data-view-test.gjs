import { module, test } from 'qunit';
import { destroy } from '@ember/destroyable';
import { render, settled } from '@ember/test-helpers';
import Component from '@glimmer/component';
import { VectorDataView } from 'ember-vector-data-view';
import { inRegion, setupDashboard, shopMap } from '../components/support';
import { APPLES_2020, SHOP_VIEW } from '../helpers/shops';

module('Widgets: the vector-data-view service', (hooks) => {
  setupDashboard(hooks);
  let service;
  const create = (options) =>
    service.create({ layer: 'layer', ...SHOP_VIEW, ...options });

  hooks.beforeEach(function () {
    service = this.owner.lookup('service:vector-data-view');
  });

  test('restarted tasks lose nothing: the newest KPI wins and every key stays', async (assert) => {
    const sums = [];
    const view = create({
      map: await shopMap(),
      callback: ({ summary }) => sums.push(summary.sum),
    });
    await view.settled();

    const first = view.kpiTask.perform({ property: 'staff' });
    view.setKPI({
      ...APPLES_2020,
      filter: { ...APPLES_2020.filter, year: 2019 },
    });
    view.filterTask.perform(inRegion('north'), 'one');
    view.setFilter([{ property: 'staff', op: '>', value: 0 }], 'two');
    view.setZScoreStyle();
    const tasks = [view.kpiTask, view.filterTask, view.styleTask];
    assert.deepEqual(Object.keys(view.filters), ['one', 'two']);
    assert.true(view.isLoading);
    assert.true(tasks.every((task) => task.isRunning));

    await settled();
    assert.true(first.isCanceled);
    assert.true(tasks.every((task) => task.last.isSuccessful));
    assert.true(view.refreshTask.isIdle);
    assert.deepEqual(sums, [865, 10]);
  });

  test('a wrong argument throws from a setter or create, and fails a performed task', async (assert) => {
    const map = await shopMap();
    assert.throws(() => create({ map, layer: 'leyer' }), /leyer.*layer/);
    assert.deepEqual(service.views, []);

    const view = create({ map });
    await view.settled();
    assert.throws(() => view.setKPI({ property: 'stuff' }), /staff/);
    await assert.rejects(view.styleTask.perform({ breaks: [2, 1] }), /Breaks/);
    assert.true(view.styleTask.last.isError);
    assert.deepEqual([view.kpi, view.status], [APPLES_2020, 'ready']);
  });

  test('views end with their owner or the service, and what waited on them rejects', async (assert) => {
    const owner = {};
    const owned = create({ name: 'owned', owner, map: await shopMap() });
    const mapless = create({ name: 'mapless' });
    const waiting = [owned.getFeatures(), mapless.settled()];
    owned.setFilter(inRegion('north'));
    assert.deepEqual(
      service.views.map(({ name }) => name),
      ['owned', 'mapless'],
    );

    destroy(owner);
    assert.strictEqual(service.find('owned'), undefined);
    await settled();
    assert.true(owned.filterTask.last.isCanceled);
    assert.false(mapless.isDestroyed);

    destroy(service);
    await settled();
    for (const promise of waiting) {
      await assert.rejects(promise, /ViewDestroyedError/);
    }
  });

  test('a view made during a render is listed, and can be given widgets', async (assert) => {
    const map = await shopMap();
    const countViews = () => service.views.length;
    class Maker extends Component {
      view = create({ map, owner: this });

      <template>
        <VectorDataView @view={{this.view}} as |view|>
          <view.Formula />
        </VectorDataView>
      </template>
    }
    await render(
      <template>
        <b>{{(countViews)}}</b><Maker />
      </template>,
    );
    assert.dom('b').hasText('1');
    assert.dom('.vdv-figure').hasText('5');
  });
});
