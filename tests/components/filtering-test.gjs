import { test } from 'qunit';
import { tracked } from '@glimmer/tracking';
import {
  click,
  findAll,
  focus,
  settled,
  triggerKeyEvent,
} from '@ember/test-helpers';
import { point, vectorSource } from '../helpers/tiles';
import { createMap } from '../helpers/maps';
import {
  AllWidgets,
  attributesOf,
  renderDashboard,
  forEachStore,
  textsOf,
} from './support';

const bins = () => attributesOf('.vdv-bin', 'aria-label');
const pressedBins = () =>
  attributesOf('.vdv-bin', 'aria-pressed').map((pressed) => pressed === 'true');
const press = (key, modifiers) =>
  triggerKeyEvent(document.activeElement, 'keydown', key, modifiers);

function pointAt(index, type) {
  const bin = findAll('.vdv-bin')[index];
  const { left, width } = bin.getBoundingClientRect();
  const init = { bubbles: true, clientX: left + width / 2 };
  bin.dispatchEvent(new PointerEvent(type, init));
  return settled();
}

forEachStore('Widgets: filtering', () => {
  test('widgets filter one another, and each ignores its own filter', async (assert) => {
    const page = await renderDashboard(AllWidgets);
    assert.deepEqual(bins(), ['15 – 160: 2', '160 – 305: 1', '305 – 450: 1']);
    const regions = ['north 2', 'south 2', 'east 1'];
    assert.deepEqual(textsOf('.vdv-category'), regions);

    await click(findAll('.vdv-category')[1]);
    assert.deepEqual(textsOf('.vdv-category'), regions);
    assert.deepEqual(bins(), ['300 – 350: 1', '350 – 400: 0', '400 – 450: 1']);
    assert.deepEqual(textsOf('tbody tr'), ['Dogwood 450', 'Cedar 300']);
    assert.dom('.vdv-figure').hasText('750');
    assert.deepEqual(page.selections, [
      [[{ property: 'region', op: 'in', value: ['south'] }], 'region'],
    ]);

    await click('.vdv-bin');
    assert.strictEqual(bins().length, 3);
    assert.deepEqual(textsOf('.vdv-category'), ['south 1']);
    assert.dom('.vdv-figure').hasText('300');

    await click('.vdv-categories .vdv-clear');
    assert.dom('.vdv-categories').isFocused();
    assert.deepEqual(page.selections.at(-1), [[], 'region']);
  });

  test('a selection counts exactly what its bins showed, with values on every edge', async (assert) => {
    const values = Array.from({ length: 15 }, (_, i) => i / 20);
    const source = vectorSource(
      values.map((value, i) => point(i, 0, { value, code: i })),
    );
    const { view } = await renderDashboard(
      <template><@view.Histogram @bins={{7}} /></template>,
      {
        map: await createMap('maplibre', { source, layer: { type: 'circle' } }),
        kpi: { property: 'value' },
      },
    );
    const shown = bins();
    const counts = shown.map((label) => Number(label.split(': ')[1]));
    assert.strictEqual(
      counts.reduce((a, b) => a + b),
      15,
    );

    for (const [index, count] of counts.entries()) {
      await click(findAll('.vdv-bin')[index]);
      assert.strictEqual(view.count, count, shown[index]);
      assert.deepEqual(
        pressedBins(),
        counts.map((_, at) => at === index),
      );
      assert.deepEqual(bins(), shown);
    }
    await click(findAll('.vdv-bin').at(-1));
    assert.deepEqual(view.filters, {});
  });

  test('the histogram is brushed by pointer and by keyboard', async (assert) => {
    const { view } = await renderDashboard(AllWidgets);
    await pointAt(2, 'pointerdown');
    await pointAt(1, 'pointermove');
    await pointAt(1, 'pointerup');
    await pointAt(0, 'pointermove');
    assert.deepEqual(pressedBins(), [false, true, true]);
    assert.strictEqual(view.summary.sum, 750);

    await focus('.vdv-bin');
    await press('ArrowRight', { shiftKey: true });
    assert.deepEqual(pressedBins(), [true, true, false]);
    assert.strictEqual(view.summary.sum, 415);
    assert.deepEqual(attributesOf('.vdv-bin', 'tabindex'), ['-1', '0', '-1']);
    assert.dom('.vdv-clear').includesText('15 – 305');

    await press('Escape');
    assert.deepEqual(view.filters, {});
  });

  test('selections are restored from @filters, and follow it', async (assert) => {
    const range = [{ property: 'kpi_value', op: 'between', value: [200, 300] }];
    const region = [{ property: 'region', op: 'in', value: ['south', 'west'] }];
    const page = await renderDashboard(AllWidgets, {
      filters: { range, region },
    });
    assert.dom('.vdv-figure').hasText('300');
    assert.deepEqual(pressedBins(), [true, false, false]);
    assert.deepEqual(textsOf('.vdv-category[aria-pressed="true"]'), [
      'south 1',
      'west –',
    ]);

    page.filters = { region };
    await settled();
    assert.dom('.vdv-figure').hasText('750');
    assert.deepEqual(page.selections, []);
  });

  test('a range is kept when the date changes, and cleared when the measure does', async (assert) => {
    const page = await renderDashboard(AllWidgets);
    const pick = (filter) => (
      page.view.setKPI({ property: 'data', filter }),
      settled()
    );
    await click('.vdv-bin');
    const { range } = page.view.filters;
    await pick({ year: 2019 });
    assert.deepEqual([page.view.filters.range, page.view.count], [range, 1]);

    await pick({ kpi: 'price' });
    assert.deepEqual(
      [page.view.filters, page.view.count, page.selections.at(-1)],
      [{}, 5, [[], 'range']],
    );

    page.kpi = { property: 'staff' };
    page.filters = { range: [{ property: 'kpi_value', op: '>=', value: 5 }] };
    await settled();
    assert.strictEqual(
      page.view.count,
      2,
      'a range that comes with its measure stays',
    );
  });

  test("a widget's filter goes when it does, or when it gets another field", async (assert) => {
    const state = new (class {
      @tracked property = 'region';
    })();
    const { view } = await renderDashboard(
      <template>
        {{#if state.property}}
          <@view.Categories @property={{state.property}} @limit={{2}} />
        {{/if}}
      </template>,
    );
    await click('.vdv-category');
    assert.strictEqual(view.count, 2);

    state.property = 'name';
    await settled();
    assert.strictEqual(view.count, 5);
    assert.dom('.vdv-note').hasText('3 more');
    await click('.vdv-note');
    assert.dom('.vdv-category').exists({ count: 5 });

    await click('.vdv-category');
    assert.strictEqual(view.count, 1);
    state.property = null;
    await settled();
    assert.deepEqual([view.count, view.filters], [5, {}]);
  });
});
