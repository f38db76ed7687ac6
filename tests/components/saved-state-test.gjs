import { click, settled } from '@ember/test-helpers';
import { tracked } from '@glimmer/tracking';
import { module, test } from 'qunit';
import {
  readState,
  writeState,
} from 'ember-vector-data-view/ember/view/state-text';
import {
  ringOf,
  simplified,
} from 'ember-vector-data-view/components/widgets/parts/shapes';
import { APPLES_2020 } from '../helpers/shops';
import { inRegion, renderDashboard, setupDashboard, textsOf } from './support';

const Dashboard = <template>
  <@view.Formula @of="sum" /><@view.Categories @property="region" />
</template>;
const cameraOf = (map) => [
  ...map.getCenter().toArray(),
  map.getZoom(),
  map.getBearing(),
];

module('Widgets: @state', (hooks) => {
  setupDashboard(hooks);

  test('it carries the KPI, the filters and the camera to another visit, and going back undoes them', async (assert) => {
    const first = await renderDashboard(Dashboard, { state: undefined });
    assert.deepEqual(first.states, []);
    await click('.vdv-category');
    first.view.setKPI({ property: 'data', filter: { year: 2019 } });
    first.map.jumpTo({ center: [1.5, 2], zoom: 2.25, bearing: 10 });
    await settled();
    const state = first.states.at(-1);
    assert.true(/^[\w.-]{1,400}$/.test(state), state);

    const page = await renderDashboard(Dashboard, { state });
    assert.dom('.vdv-figure').hasText('210');
    assert.deepEqual(textsOf('[aria-pressed="true"]'), ['north 2']);
    assert.deepEqual(cameraOf(page.map), [1.5, 2, 2.25, 10]);
    assert.deepEqual(page.states, []);

    page.state = '';
    await settled();
    assert.dom('.vdv-figure').hasText('865');
    assert.deepEqual(cameraOf(page.map), [0, 0, 2, 0]);
  });

  test('a selection whose widget is not there shows on the first card, which clears it', async (assert) => {
    const state = writeState({
      filters: {
        'widget:region': [{ property: 'region', op: 'in', value: ['north'] }],
      },
    });
    const tab = new (class {
      @tracked isOpen = false;
    })();
    const page = await renderDashboard(
      <template>
        <@view.Formula @of="sum" /><@view.Legend />
        {{#if tab.isOpen}}<@view.Categories @property="region" />{{/if}}
      </template>,
      { state },
    );
    assert.dom('.vdv-figure').hasText('115');
    assert.deepEqual(textsOf('.vdv-selection'), ['Other filters']);

    await click('.vdv-formula .vdv-clear');
    assert.dom('.vdv-figure').hasText('865');
    assert.dom('.vdv-formula').isFocused();
    assert.deepEqual(page.selections, [[[], 'widget:region']]);
    assert.deepEqual(readState(page.states.at(-1)).filters, {});

    page.state = '';
    await settled();
    page.state = state;
    await settled();
    assert.deepEqual(textsOf('.vdv-selection'), ['Other filters']);
    tab.isOpen = true;
    await settled();
    assert.deepEqual(
      textsOf('.vdv-selection'),
      ['north'],
      'a late widget takes it over',
    );

    tab.isOpen = false;
    await settled();
    assert.dom('.vdv-clear').doesNotExist();
  });

  test('a map of another size shows all that the sender saw, and resizing is no change of state', async (assert) => {
    const page = await renderDashboard(Dashboard, { state: undefined });
    const { map } = page;
    map.jumpTo({ center: [1.5, 2], zoom: 4 });
    await settled();
    const [state] = page.states.splice(0);
    const seen = map.getBounds();

    const container = map.getContainer();
    container.style.width = `${container.clientWidth / 2}px`;
    map.resize();
    await settled();
    assert.deepEqual(page.states, []);

    const other = await renderDashboard(Dashboard, { map, state });
    assert.deepEqual(cameraOf(map), [1.5, 2, 3, 0]);
    assert.true(Math.abs(map.getBounds().getWest() - seen.getWest()) < 1e-6);
    assert.deepEqual(other.states, []);
  });

  test('one that comes back late does not undo a newer choice', async (assert) => {
    const page = await renderDashboard(Dashboard, { state: undefined });
    for (const region of ['north', 'south']) {
      page.view.setFilter(inRegion(region));
      await settled();
    }
    page.state = page.states[0];
    await settled();
    assert.dom('.vdv-figure').hasText('750');
  });

  test('a broken one is reported and changes nothing', async (assert) => {
    const camera = [40, 40, 3, 0, 0];
    const good = writeState({
      kpi: APPLES_2020,
      filters: { f: inRegion('north') },
      camera,
    });
    const stale = writeState({
      filters: { f: [{ property: 'gone', op: '>', value: 1 }] },
      camera,
    });
    const page = await renderDashboard(Dashboard, {
      state: stale,
      filter: inRegion('south'),
    });
    for (const state of [
      stale,
      good.slice(0, -9),
      `2${good.slice(1)}`,
      '%3Cb%3E',
      writeState({
        kpi: { property: 'data', filter: { year: 1999 } },
        filters: {},
        camera,
      }),
      writeState({ filters: {}, camera: [0, 200, 1, 0, 0] }),
    ]) {
      page.state = state;
      await settled();
      assert.true(
        page.errors
          .splice(0)
          .some((error) => /^The saved state is left out/.test(error)),
        state,
      );
      assert.dom('.vdv-figure').hasText('750');
      assert.deepEqual(cameraOf(page.map), [0, 0, 2, 0]);
    }
  });

  test('a long scribble across the world fits in 2,000 characters, and comes back exactly', (assert) => {
    const path = Array.from({ length: 900 }, (_, i) => [
      Math.sin(i * 7) * 179,
      Math.cos(i * 3) * 84,
    ]);
    const ring = simplified(ringOf('free', path)).map((at) =>
      at.map((degrees) => Math.round(degrees * 1e5) / 1e5),
    );
    const state = {
      kpi: APPLES_2020,
      camera: [-100.123456, 40.123456, 3.123, 0, 0],
      filters: {
        'widget:area': [
          { op: 'intersects', value: { type: 'Polygon', coordinates: [ring] } },
        ],
        größe: [{ property: 'staff', op: 'between', value: [-Infinity, 5] }],
      },
    };
    const text = writeState(state);
    assert.true(text.length <= 2000, `${text.length}`);
    assert.deepEqual(readState(text), state);
  });
});
