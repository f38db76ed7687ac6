// How the data view's time and memory grow with the data, and with use.
import { ENGINES, withScene } from './data-view/harness.mjs';
import { nameOf, pointScene } from './data-view/scene.mjs';
import { median } from './lib/sampling.mjs';

const MEGABYTE = 2 ** 20;
const SCENES = [
  pointScene(1000, 700),
  pointScene(10_000, 700),
  pointScene(10_000, 70),
  pointScene(10_000, 60),
  pointScene(100_000, 60),
];

function measure(engine, size, rounds) {
  return withScene(engine, size, async (run, { tileBytes }) => {
    const load = await run('open');
    const update = median(
      (await run('change', { rounds: rounds + 2 })).slice(2),
    );
    return {
      size,
      load,
      update,
      tileBytes,
      worker: (await run('memory')).worker,
    };
  });
}

function drift(engine, [early, late]) {
  return withScene(engine, pointScene(1000, 700), async (run) => {
    await run('open');
    // These rounds rest, so that what the load left behind is gone before the first measure.
    await run('change', { rounds: early, pans: true });
    const before = await run('memory');
    await run('wander', late - early);
    const after = await run('memory');
    return ['worker', 'page'].map((part) => ({
      work: `The ${part}'s memory after ${late} pans and KPI changes ÷ after ${early}, ${engine}`,
      value: after[part] / before[part],
      unit: '×',
      atMost: 1.1,
    }));
  });
}

export default async function ({ quick }) {
  const rounds = quick ? 3 : 9;
  // A scene's files are made once, for all engines.
  const results = Object.fromEntries(ENGINES.map((engine) => [engine, []]));
  for (const scene of SCENES) {
    for (const engine of ENGINES)
      results[engine].push(await measure(engine, scene, rounds));
  }

  const rows = [];
  for (const engine of ENGINES) {
    const add = (work, value, unit, atMost) =>
      rows.push({ work: `${work}, ${engine}`, value, unit, atMost });
    const [few, manyKpis, fewKpis, some, many] = results[engine];

    add(
      'Update: 100,000 ÷ 10,000 features',
      many.update / some.update,
      '×',
      12,
    );
    add('Load: 100,000 ÷ 10,000 features', many.load / some.load, '×', 12);
    add(
      "The worker's memory: 100,000 ÷ 10,000 features",
      many.worker / some.worker,
      '×',
      12,
    );
    add('Update: 700 ÷ 70 KPIs', manyKpis.update / fewKpis.update, '×', 1.25);
    for (const { size, worker, tileBytes } of [few, manyKpis, many]) {
      add(
        `The worker's memory ÷ the tiles' ${(tileBytes / MEGABYTE).toFixed(1)} MB, ${nameOf(size)}`,
        worker / tileBytes,
        '×',
        3,
      );
    }
    rows.push(...(await drift(engine, quick ? [10, 30] : [50, 500])));
  }
  return rows;
}
