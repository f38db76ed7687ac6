import QUnit, { test } from 'qunit';
import { colorsAt, forEachMap, idle } from '../helpers/maps';
import { BLACK, WHITE } from '../helpers/shops';
import { Walk } from './walk/walk';
import {
  expectedOf,
  expectedSeriesOf,
  lngLatOf,
  sitesOnScreen,
} from './walk/world';

// `?steps=500&walk=7` takes more steps, or other ones.
const { steps = 60, walk: seed = 1 } = QUnit.urlParams;

const pixelsOf = ({ map, world }) =>
  colorsAt(map, sitesOnScreen(world).map(lngLatOf));

async function compareSettled(walk, paintMode) {
  const { view, world } = walk;
  await view.settled();
  const { count, missing, sum, min, max } = view.summary;
  const found = {
    status: view.status,
    paintMode: view.paintMode,
    coordinates: view.coordinates,
    label: view.describe().label,
    count: view.count,
    summary: { count, missing, sum, min, max },
    legend: view.legend,
    pixels: await pixelsOf(walk),
  };
  const expected = { status: 'ready', paintMode, ...expectedOf(world) };
  // A series fetches every year, so some steps go without.
  if (world.cell && (world.filterNulls || walk.below(3) === 0)) {
    const series = await view.getSeries({ xAxis: 'year' });
    found.series = series.map(({ y }) => y.sum);
    expected.series = expectedSeriesOf(world);
  }
  return [found, expected];
}

/** Nothing of the last values is left, and the layer has its own colour. */
async function compareFailed(walk) {
  const { map, view, world } = walk;
  const cause = await view.settled().catch(({ name }) => name);
  const found = [cause, view.status, view.count, view.summary, view.legend];
  await idle(map);
  const pixels = sitesOnScreen(world).map(({ id }) =>
    world.squares.some((square) => square.id === id) ? BLACK : WHITE,
  );
  return [
    [...found, await pixelsOf(walk)],
    ['LoadError', 'error', 0, null, [], pixels],
  ];
}

forEachMap(
  'Data view: random steps',
  ({ show }) => {
    test('after each, the numbers, the labels and the pixels agree with plain arithmetic', async (assert) => {
      assert.timeout(120_000 + steps * 1000);
      const walk = await new Walk(20_260_000 + Number(seed)).start(show);
      const { paintMode } = walk.view;
      const agree = ([found, expected]) => {
        assert.deepEqual(found, expected, walk.log.splice(0).join(', '));
        return QUnit.equiv(found, expected);
      };

      for (let step = 1; step <= steps; step++) {
        walk.log.push(`step ${step}`);
        const kind = walk.below(8);
        if (kind === 0) {
          walk.breakServer();
          if (walk.below(2)) {
            if (!agree(await compareFailed(walk))) return;
          } else await assert.rejects(walk.view.settled(), /503/);
          walk.mendServer();
          // A fetch that began before the server was mended may still fail.
          await walk.view.settled().catch(() => {});
        } else if (kind <= 2) await walk.changeWhileLoading();
        else await walk.change();
        if (!agree(await compareSettled(walk, paintMode))) return;
      }
    });
  },
  { ways: ['bytes', 'feature-state', 'expression', 'queries'] },
);
