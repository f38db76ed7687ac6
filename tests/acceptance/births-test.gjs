import {
  clearRender,
  click,
  fillIn,
  find,
  findAll,
  render,
  select,
} from '@ember/test-helpers';
import { tracked } from '@glimmer/tracking';
import { module, test } from 'qunit';
import { setupDashboard, textsOf } from '../components/support';
import { download } from '../helpers/download';
import { createMap } from '../helpers/maps';
import { dragThrough, fireAt, overMap, pixelOf } from '../helpers/pointer';
import { moveValues } from '../helpers/stores';
import { box, vectorSource } from '../helpers/tiles';
import BirthsDashboard from './births-dashboard';

const YEARS = [2017, 2018, 2019];

/** Made-up counties on a grid of six by six, and one that lies far from the others. */
const COUNTIES = Array.from({ length: 37 }, (_, i) => ({
  code: `c${i}`,
  name: `County ${i}`,
  state: i === 36 ? 'Far' : ['North', 'South'][i % 2],
  at: i === 36 ? [150, 60] : [(i % 6) * 6 - 15, Math.floor(i / 6) * 6 - 15],
}));
const ROWS = COUNTIES.flatMap((county, i) =>
  YEARS.map((year) => {
    const people = 1000 * (1 + ((i * 37) % 41) ** 2) + year;
    return {
      ...county,
      year,
      people,
      births: Math.round(people * (0.008 + ((i * year) % 11) / 1000)),
    };
  }),
);

const total = (rows, name) => rows.reduce((sum, row) => sum + row[name], 0);
const rateOf = (keep) =>
  (1000 * total(ROWS.filter(keep), 'births')) /
  total(ROWS.filter(keep), 'people');
const written = (rate) =>
  `${rate.toLocaleString(undefined, { maximumFractionDigits: 2 })}‰`;
const isNear = ({ state }) => state !== 'Far';

function countiesMap() {
  const features = COUNTIES.map(({ at: [x, y], ...properties }, i) => {
    const cube = ROWS.filter(({ code }) => code === properties.code).flatMap(
      (row) => [row.births, row.people],
    );
    return box(
      [x - 2, y - 2, x + 2, y + 2],
      { ...properties, data: JSON.stringify(cube) },
      i + 1,
    );
  });
  const dict = { year: YEARS, kpi: ['births', 'people'] };
  return createMap('maplibre', {
    ...moveValues('files', vectorSource(features, { tileJson: { dict } })),
    interactive: true,
  });
}

class Query {
  @tracked state;
  save = (state) => (this.state = state);
}

module('Widgets: a dashboard of county births', (hooks) => {
  setupDashboard(hooks);

  async function open(query) {
    const map = await countiesMap();
    await render(
      <template>
        <BirthsDashboard
          @map={{map}}
          @state={{query.state}}
          @onStateChange={{query.save}}
        />
      </template>,
    );
    return map;
  }

  test('its numbers are those of the raw rows, and its link brings them back', async (assert) => {
    const query = new Query();
    const map = await open(query);
    const in2019 = (keep) => rateOf((row) => row.year === 2019 && keep(row));
    assert.deepEqual(
      textsOf('.vdv-figure'),
      [in2019(isNear), in2019(() => true)].map(written),
    );
    assert.dom('.vdv-legend .vdv-title').hasText('Birth rate (‰)');
    assert.true(
      textsOf('.vdv-category').includes(
        `North ${written(in2019(({ state }) => state === 'North'))}`,
      ),
    );

    await fireAt(map.getCanvas(), 'mousemove', pixelOf(map, COUNTIES[7].at));
    assert
      .dom(overMap(map, '.vdv-tooltip'))
      .hasText(
        `County 7 Birth rate ${written(in2019(({ code }) => code === 'c7'))} State South`,
      );

    await click(findAll('.vdv-area .vdv-button')[0]);
    await dragThrough(overMap(map, '.vdv-sketch'), [
      pixelOf(map, [0, 0]),
      pixelOf(map, [19, 19]),
    ]);
    const isDrawn = (row) =>
      isNear(row) && row.at.every((degrees) => degrees > 0);
    const { lines } = await download();
    assert.strictEqual(
      lines
        .slice(1)
        .reduce((sum, line) => sum + Number(line.split(',').at(-1)), 0),
      total(
        ROWS.filter((row) => row.year === 2019 && isDrawn(row)),
        'births',
      ),
    );

    await select('.vdv-since select', '2017');
    const change =
      100 *
      (in2019(isDrawn) / rateOf((row) => row.year === 2017 && isDrawn(row)) -
        1);
    assert.strictEqual(
      textsOf('.vdv-figure')[0],
      written(change).replace('‰', '%'),
    );
    await select('.vdv-since select', '');

    await dragThrough('.vdv-plot', [
      [0, 5],
      [find('.vdv-plot').clientWidth / 2, 5],
    ]);
    const ofPeriod = written(rateOf((row) => row.year < 2019 && isDrawn(row)));
    assert.strictEqual(textsOf('.vdv-figure')[0], ofPeriod);

    await clearRender();
    await open(query);
    assert.strictEqual(textsOf('.vdv-figure')[0], ofPeriod);
    await click('.vdv-area .vdv-clear');
    await click('.vdv-series .vdv-clear');
    assert.strictEqual(
      textsOf('.vdv-figure')[0],
      written(rateOf((row) => row.year === 2018 && isNear(row))),
    );
    await fillIn('.vdv-search input', 'ty 36');
    assert.deepEqual(textsOf('[role="option"]'), ['County 36 Far']);
  });
});
