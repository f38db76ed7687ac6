import { module, test } from 'qunit';
import { render, settled } from '@ember/test-helpers';
import { hbs } from 'ember-cli-htmlbars';
import { modifier } from 'ember-modifier';
import { colorsAt, ENGINES, idle } from '../helpers/maps';
import {
  APPLES_2020,
  BLACK,
  BLUE,
  GREY,
  PLACES,
  RED,
  shopFeatures,
  WHITE,
} from '../helpers/shops';
import { geojsonSource } from '../helpers/tiles';
import {
  AllWidgets,
  inRegion,
  renderDashboard,
  setupDashboard,
  shopMap,
  textsOf,
} from './support';

const Readings = <template>
  <p>{{@view.status}} {{@view.count}} {{@view.summary.sum}}</p>
</template>;

module('Widgets: <VectorDataView>', (hooks) => {
  setupDashboard(hooks);

  for (const engine of ENGINES) {
    test(`settled() waits for arguments and the camera, and the paint goes with the component (${engine})`, async (assert) => {
      const map = await shopMap(engine);
      const page = await renderDashboard(Readings, { map });
      assert.dom('p').hasText('ready 5 865');

      page.filter = inRegion('south');
      await settled();
      assert.dom('p').hasText('ready 2 750');
      assert.deepEqual(await colorsAt(map, PLACES.slice(1, 3)), [WHITE, RED]);

      page.filter = undefined;
      await settled();
      map.jumpTo({ center: [50, 40] });
      await settled();
      assert.dom('p').hasText('ready 1 9000');

      map.easeTo({ center: [0, 0], duration: 100, essential: true });
      await settled();
      assert.dom('p').hasText('ready 5 865');

      page.isShown = false;
      await settled();
      assert.true(page.view.isDestroyed);
      await idle(map);
      assert.deepEqual(await colorsAt(map, [[0, 0]]), [BLACK]);
    });
  }

  test('one view lasts while its map arrives late, is removed and is replaced', async function (assert) {
    const page = await renderDashboard(Readings, { map: undefined });
    const { view } = page;
    const service = this.owner.lookup('service:vector-data-view');
    assert.strictEqual(service.find('shops'), view);
    assert.dom('p').hasText('loading 0');
    assert.strictEqual(view.summary, null);
    const early = view.getAggs({ property: 'staff' });

    page.map = await shopMap('mapbox');
    await settled();
    assert.strictEqual((await early).sum, 16);
    view.setKPI({ property: 'data', filter: { year: 2019 } });
    view.setFilter(inRegion('north'), 'mine');
    await settled();
    assert.dom('p').hasText('ready 2 210');

    page.map.remove();
    await assert.rejects(view.settled(), /ViewDestroyedError/);
    page.map = await shopMap('maplibre');
    await settled();
    assert.strictEqual(page.view, view);
    assert.dom('p').hasText('ready 2 210');
    assert.deepEqual(page.errors, []);
  });

  test('an equal argument does not undo a choice, and a wrong one changes nothing', async (assert) => {
    const page = await renderDashboard(Readings);
    page.view.setKPI({ property: 'staff' });
    page.kpi = structuredClone(APPLES_2020);
    await settled();
    assert.dom('p').hasText('ready 5 16');

    page.kpi = { property: 'data', filter: { ...APPLES_2020.filter, year: 7 } };
    await settled();
    assert.dom('p').hasText('ready 5 16');
    assert.deepEqual(page.errors, [page.view.kpiTask.last.error.message]);
    assert.true(/2019.*2020/.test(page.errors[0]), page.errors[0]);
  });

  test('a layer that is missing is an error until the app adds it', async (assert) => {
    const page = await renderDashboard(Readings, { layer: 'later' });
    assert.dom('p').hasText('error 0');
    assert.strictEqual(page.errors.length, 1);
    assert.true(/later.*layer/.test(page.errors[0]), page.errors[0]);

    const ready = new Promise((resolve) => page.view.on('update', resolve));
    page.map.addLayer({
      id: 'later',
      type: 'fill',
      source: 'source',
      'source-layer': 'features',
    });
    await ready;
    await settled();
    assert.dom('p').hasText('ready 5 865');
    assert.deepEqual(await colorsAt(page.map, PLACES.slice(0, 1)), [BLUE]);
  });

  test('the camera may move in the middle of a render', async (assert) => {
    const jump = (view) => void view.map?.jumpTo({ center: [50, 40] });
    const jumpOnInsert = modifier((_, [view]) => jump(view));
    await renderDashboard(
      <template>
        <p {{jumpOnInsert @view}}>
          {{@view.status}}
          {{jump @view}}
          {{@view.summary.sum}}
        </p>
      </template>,
    );
    assert.dom('p').hasText('ready 9000');
  });

  test('a loose template finds it by name, with the older spellings', async function (assert) {
    this.map = await shopMap();
    this.kpi = APPLES_2020;
    this.style = { breaks: [0, 500], colors: [RED] };
    await render(hbs`
      <VectorDataView @map={{this.map}} @layername="layer" @uniqueid="code"
        @kpi={{this.kpi}} @style={{this.style}} as |view|>
        <view.Formula @of="max" />
      </VectorDataView>
    `);
    assert.dom('.vdv-figure').hasText('450');
    assert.deepEqual(await colorsAt(this.map, PLACES.slice(3)), [RED, GREY]);
  });

  test('a wrong filter beside an expression is one error, and is not tried again until something changes', async (assert) => {
    const map = await shopMap('maplibre', geojsonSource(shopFeatures()));
    const style = {
      property: 'fill-opacity',
      expr: ['/', ['var', '_kpi'], 10],
    };
    const page = await renderDashboard(AllWidgets, {
      map,
      style,
      kpi: { property: 'staff' },
      filter: [{ property: 'staff', filter: 3, op: '>', value: 0 }],
    });
    const { error } = page.view;
    for (let frame = 0; frame < 3; frame++) await idle(map);
    await settled();
    assert.strictEqual(page.view.error, error);
    assert.deepEqual(page.errors, [error.message]);

    page.filter = [];
    await settled();
    assert.deepEqual([page.view.status, page.view.count], ['ready', 5]);
  });

  test('a ranking column named id shows its own values', async (assert) => {
    const items = [{ name: 'id', property: 'staff' }];
    await renderDashboard(
      <template><@view.Ranking @items={{items}} @limit={{2}} /></template>,
    );
    assert.deepEqual(textsOf('tbody tr'), ['c 8', 'd 5']);
  });
});
