import { click, findAll, render, settled } from '@ember/test-helpers';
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
import { VectorDataView } from 'ember-vector-data-view';
import { createMap } from '../helpers/maps';
import { APPLES_2020, shopSource } from '../helpers/shops';
import { point, vectorSource } from '../helpers/tiles';
import {
  inRegion,
  renderDashboard,
  setupDashboard,
  shopMap,
  statesOfWidgets,
  textsOf,
} from './support';

const Dashboard = <template>
  <@view.Formula @of="sum" /><@view.Categories @property="region" />
</template>;
const cameraOf = (map) => [
  ...map.getCenter().toArray(),
  map.getZoom(),
  map.getBearing(),
];

async function resize(map, [width, height]) {
  Object.assign(map.getContainer().style, {
    width: `${width}px`,
    height: `${height}px`,
  });
  map.resize();
  await settled();
}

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

  for (const [engine, pitch] of [
    ['maplibre', 0],
    ['mapbox', 50],
  ])
    test(`a link from a desktop shows all that its sender saw at other sizes, on ${engine} at a pitch of ${pitch}`, async (assert) => {
      const { devicePixelRatio } = window;
      // No pixel is read, and a large canvas is slow without a GPU.
      window.devicePixelRatio = 0.1;
      const places = Array.from({ length: 41 * 41 }, (_, i) =>
        point((i % 41) - 20, Math.floor(i / 41) - 20, { code: `p${i}` }),
      );
      const mapOf = (size) =>
        createMap(engine, {
          source: vectorSource(places),
          layer: { type: 'circle' },
          size,
        });
      const open = async (map, state) => {
        const page = { states: [] };
        const keep = (view) => void (page.view = view);
        const report = (text) => page.states.push(text);
        await render(
          <template>
            <VectorDataView
              @map={{map}}
              @layer="layer"
              @uniqueId="code"
              @state={{state}}
              @onStateChange={{report}}
              as |shops link|
            >{{keep shops}}{{if link.showsMore "more" "same"}}</VectorDataView>
          </template>,
        );
        return page;
      };
      try {
        const first = await mapOf([1440, 900]);
        const sender = await open(first);
        first.jumpTo({ center: [1.3, 0.7], zoom: 5.4, bearing: 20, pitch });
        await settled();
        const seen = await sender.view.getValues('code');
        assert.true(seen.length > 200);
        assert.true(seen.length < places.length);

        const assertShowsAll = async ({ view, states }, word, title) => {
          const shown = new Set(await view.getValues('code'));
          assert.deepEqual(
            seen.filter((one) => !shown.has(one)),
            [],
            title,
          );
          assert.dom().hasText(word, title);
          assert.deepEqual(states, [], title);
        };
        let map, page;
        for (const size of [
          [1300, 860],
          [320, 568],
          [1920, 1000],
        ]) {
          map = await mapOf(size);
          page = await open(map, sender.states.at(-1));
          await assertShowsAll(page, 'more', String(size));
        }
        await resize(map, [720, 450]);
        await assertShowsAll(page, 'same', 'after the layout has moved');

        await resize(map, [720, 600]);
        map.jumpTo({ zoom: 6 });
        await settled();
        assert.dom().hasText('same', 'the camera is no longer the link’s');
        await resize(map, [800, 600]);
        assert.deepEqual(
          page.states.map((text) => readState(text).camera.slice(2)),
          [
            [6, 20, pitch, 720, 600],
            [6, 20, pitch, 800, 600],
          ],
          'a link grows with its map',
        );
      } finally {
        window.devicePixelRatio = devicePixelRatio;
      }
    });

  test('one that the first release wrote still opens', async (assert) => {
    const state =
      '1.W3sicHJvcGVydHkiOiJkYXRhIiwiZmlsdGVyIjp7InllYXIiOiIyMDE5IiwiaXRlbSI6ImFwcGxlcyIsImtwaSI6InNvbGQifX0seyJ3aWRnZXQ6cmVnaW9uIjpbeyJwcm9wZXJ0eSI6InJlZ2lvbiIsIm9wIjoiaW4iLCJ2YWx1ZSI6WyJub3J0aCJdfV19LFsxLjUsMiwyLjI1LDEwLDAsMjU2LDI1Nl1d';
    const { map, errors } = await renderDashboard(Dashboard, { state });
    assert.dom('.vdv-figure').hasText('210');
    assert.deepEqual([cameraOf(map), errors], [[1.5, 2, 2.25, 10], []]);
  });

  test('it carries the order of each table, and going back undoes that', async (assert) => {
    const Tables = <template>
      <@view.Ranking @labelProperty="name" @limit={{1}} />
      <@view.Table @pageSize={{1}} />
    </template>;
    const first = await renderDashboard(Tables, { state: undefined });
    await click('.vdv-table thead button');
    await click('[aria-label="Next page"]');
    assert.deepEqual(textsOf('tbody th'), ['Dogwood', 'Birch']);

    const page = await renderDashboard(Tables, { state: first.states.at(-1) });
    assert.deepEqual(textsOf('tbody th'), ['Dogwood', 'Alder']);
    await click('.vdv-ranking thead button');
    await click(findAll('.vdv-table thead button')[0]);
    await click('[aria-label="Next page"]');
    for (const [state, names] of [
      ['', ['Dogwood', 'Dogwood']],
      [page.states.at(-1), ['Alder', 'Elm']],
    ]) {
      page.state = state;
      await settled();
      assert.deepEqual(textsOf('tbody th'), names);
    }
  });

  const GONE = [{ property: 'gone', op: '>', value: 1 }];
  for (const [what, stale] of Object.entries({
    level: { kpi: { property: 'data', filter: { gone: 'x' } }, filters: {} },
    KPI: { kpi: { property: 'gone' }, filters: {} },
    'filtered property': { filters: { 'widget:gone': GONE } },
  }))
    test(`a link whose ${what} is gone gives the default view and one report`, async (assert) => {
      const fields = { code: 'String', region: 'String', data: 'String' };
      for (const [lng, isMapLate, tileJson] of [
        [5, false],
        [5, true],
        [-140, true, { vector_layers: [{ id: 'features', fields }] }],
        [-140, false],
      ]) {
        const map = await shopMap('maplibre', shopSource({ tileJson }));
        const page = await renderDashboard(Dashboard, {
          state: writeState({
            ...stale,
            camera: [lng, -50 * (lng < 0), 4, 0, 0],
          }),
          map: isMapLate ? undefined : map,
        });
        page.map = map;
        await settled();
        // Nothing may list the properties before a feature has loaded.
        if (page.errors.length === 0 && lng < 0 && !tileJson) {
          map.jumpTo({ center: [5, 0] });
          await settled();
        }
        assert.deepEqual(
          [
            page.errors.map(
              (text) => /^The saved state.*gone/.test(text) || text,
            ),
            statesOfWidgets(),
            textsOf('.vdv-figure'),
            cameraOf(map),
          ],
          [[true], ['ready', 'ready'], ['865'], [0, 0, 2, 0]],
          `${lng} ${isMapLate}`,
        );
      }
    });

  test('a layer that comes late does not cost the link', async (assert) => {
    const map = await shopMap();
    const layer = map.getStyle().layers.find(({ id }) => id === 'layer');
    map.removeLayer('layer');
    const state = writeState({ filters: { f: inRegion('north') } });
    const page = await renderDashboard(Dashboard, { state, map: undefined });
    page.map = map;
    await settled();
    assert.true(page.errors.length > 0, 'the layer is reported');
    map.addLayer(layer);
    await new Promise((resolve) => map.once('styledata', resolve));
    await settled();
    assert.dom('.vdv-figure').hasText('115');
    assert.false(page.errors.some((text) => text.includes('saved state')));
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
      writeState({ filters: {}, sorts: { a: { name: 'value', order: 'up' } } }),
    ]) {
      page.state = state;
      await settled();
      assert.deepEqual(
        page.errors.splice(0).map((error) => error.split('.')[0]),
        ['The saved state is left out'],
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
