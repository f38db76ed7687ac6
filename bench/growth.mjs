// How the data view's time and memory grow with the data, and with use.
import { ENGINES, withScene } from './data-view/harness.mjs';
import { nameOf, pointScene } from './data-view/scene.mjs';
import { median } from './lib/sampling.mjs';

const MEGABYTE = 2 ** 20;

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
    await run('change', { rounds: early, pans: true });
    const before = await run('memory');
    await run('change', { rounds: late - early, pans: true });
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
  const rows = [];
  for (const engine of ENGINES) {
    const add = (work, value, unit, atMost) =>
      rows.push({ work: `${work}, ${engine}`, value, unit, atMost });
    const results = [];
    for (const size of [
      [1000, 700],
      [10_000, 700],
      [10_000, 70],
      [10_000, 60],
      [100_000, 60],
    ])
      results.push(await measure(engine, pointScene(...size), rounds));
    const [few, manyKpis, fewKpis, some, many] = results;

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
