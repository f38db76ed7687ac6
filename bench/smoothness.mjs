// How long the data view holds the page's thread, and what a run of changes costs.
import { chosen, ENGINES, withScene } from './data-view/harness.mjs';
import { nameOf, pointScene } from './data-view/scene.mjs';
import { median } from './lib/sampling.mjs';
import { longestTask, longestTasks } from './lib/tasks.mjs';

const SCENES = [
  pointScene(10_000, 700),
  { shape: 'polygons', features: 100_000, kpis: 60 },
];

const isOurs = ({ url }) => url.includes('/addon/');

export default async function ({ quick }) {
  const rounds = quick ? 2 : 5;
  const rows = [];
  for (const size of chosen(SCENES)) {
    for (const engine of ENGINES) {
      const scene = `${nameOf(size)}, ${engine}`;
      await withScene(engine, size, async (run, { page }) => {
        const { ours, any } = await longestTasks(page, isOurs, async () => {
          await run('open');
          await run('change', { rounds });
          await run('change', { rounds, pans: true });
        });
        const playing = await longestTask(page, () =>
          run('play', quick ? 10 : 30),
        );
        const one = median(await run('change', { rounds }));
        const hundred = median(await run('change', { rounds, changes: 100 }));
        rows.push(
          {
            work: `Our longest task in a load, updates and pans, ${scene}`,
            value: ours,
            unit: 'ms',
            atMost: 50,
          },
          {
            work: `The longest task of all in the same, ${scene}`,
            value: any,
            unit: 'ms',
          },
          {
            work: `The longest task of all while playing, ${scene}`,
            value: playing,
            unit: 'ms',
            atMost: 16,
          },
          {
            work: `100 changes in a row ÷ one, ${scene}`,
            value: hundred / one,
            unit: '×',
            atMost: 2.5,
          },
        );
      });
    }
  }
  return rows.sort((a, b) =>
    a.work.split(',')[0].localeCompare(b.work.split(',')[0]),
  );
}
