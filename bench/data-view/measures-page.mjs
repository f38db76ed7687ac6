import { alternate } from '../lib/sampling.mjs';
import {
  addLayer,
  createMap,
  createView,
  drain,
  draw,
  idle,
  viewUpdate,
} from './map.mjs';
import { fetchData } from './peers/arrays.mjs';
import { SCREEN } from './scene.mjs';

export { configure } from './map.mjs';

const DAYS = 30;
const DICT = { day: [...Array(DAYS).keys()], kpi: ['a', 'b'] };
const cell = (day, kpi) => ({ property: 'data', filter: { day, kpi } });

/** A wavy ring round the middle of the screen, in pixels from there. */
const ringFor = (round) =>
  Array.from({ length: 200 }, (_, i) => {
    const angle = (i / 100) * Math.PI;
    const reach = 0.8 + 0.15 * Math.sin(angle * 9 + round);
    return [
      (Math.cos(angle) * reach * SCREEN.width) / 2,
      (Math.sin(angle) * reach * SCREEN.height) / 2,
    ];
  });

const isInside = (ring, [x, y]) =>
  ring.reduce((is, [x1, y1], i) => {
    const [x0, y0] = ring.at(i - 1);
    return (
      is !== (y0 > y !== y1 > y && x < x0 + ((y - y0) / (y1 - y0)) * (x1 - x0))
    );
  }, false);

/** Each update has a new KPI, a new filter, paint and a histogram. No column or area comes from a cache. */
export async function updates(options) {
  const columns = new Float64Array(
    await (await fetchData('columns')).arrayBuffer(),
  );
  const polygons = await (await fetchData('polygons')).json();
  const { length } = polygons;
  const at = (day, kpi, row) =>
    columns[(day * 2 + DICT.kpi.indexOf(kpi)) * length + row];

  const map = await createMap();
  addLayer(map);
  const view = createView(map, {
    dict: DICT,
    measures: { rate: { formula: '300 * a / b' } },
  });
  await idle(map);
  const toDegrees = ([x, y]) =>
    map.unproject([x + SCREEN.width / 2, y + SCREEN.height / 2]).toArray();

  // Each gives its KPI, and a row's share of the mean as [numerator, denominator].
  const works = {
    stored: (day) => ({
      kpi: cell(day, 'a'),
      parts: (row) => [at(day, 'a', row), 1],
    }),
    rate: (day) => ({
      kpi: cell(day, 'rate'),
      parts: (row) =>
        at(day, 'b', row) > 0
          ? [300 * at(day, 'a', row), at(day, 'b', row)]
          : [0, 0],
    }),
    rollUp: (_, round) => {
      const kpi = DICT.kpi[round % 2];
      return {
        kpi: {
          ...cell(0, kpi),
          over: { levelName: 'day', from: 0, to: DAYS - 1, of: 'avg' },
        },
        parts: (row) => [
          DICT.day.reduce((sum, day) => sum + at(day, kpi, row), 0),
          DAYS,
        ],
      };
    },
    area: (day, round) => ({ ...works.stored(day), ring: ringFor(round) }),
  };

  let turn = 0;
  const time = (work) => async (round) => {
    const [day, filtered] = [turn++ % DAYS, (turn + 15) % DAYS];
    const { kpi, parts, ring } = work(day, round);
    const filter = [{ ...cell(filtered, 'b'), op: '>=', value: 200 }];
    if (ring)
      filter.push({
        op: 'intersects',
        value: { type: 'Polygon', coordinates: [ring.map(toDegrees)] },
      });

    const start = performance.now();
    await viewUpdate(view.setKPI(kpi).setFilter(filter));
    draw(map);
    const elapsed = performance.now() - start;

    const passing = polygons.filter(
      ({ row, rings }) =>
        at(filtered, 'b', row) >= 200 &&
        (!ring || rings[0].some((corner) => isInside(ring, corner))),
    );
    const sumOf = (part) =>
      passing.reduce((sum, { row }) => sum + parts(row)[part], 0);
    // A shape can touch an area with no corner inside it.
    const tolerance = ring ? 0.005 : 1e-9;
    for (const [ours, plain] of [
      [view.count, passing.length],
      [view.summary.avg, sumOf(0) / sumOf(1)],
    ])
      if (!(Math.abs(ours / plain - 1) < tolerance))
        throw new Error(
          `The view gives ${ours}, and plain arithmetic ${plain}.`,
        );
    await new Promise(requestAnimationFrame);
    await drain(map.painter.context.gl);
    return elapsed;
  };
  return alternate(
    Object.fromEntries(
      Object.entries(works).map(([name, work]) => [name, time(work)]),
    ),
    options,
  );
}
