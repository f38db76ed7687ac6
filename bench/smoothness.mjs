// How long the data view holds the page's thread, and what a run of changes costs.
import { ENGINES, nameOf, SIZES, withScene } from './data-view/harness.mjs';
import { median } from './lib/sampling.mjs';
import { longestTasks } from './lib/tasks.mjs';

const isOurs = ({ url }) => url.includes('/addon/');

export default async function ({ quick }) {
  const rounds = quick ? 2 : 5;
  const rows = [];
  for (const size of SIZES) {
    for (const engine of ENGINES) {
      const scene = `${nameOf(size)}, ${engine}`;
      await withScene(engine, size, async (run, { page }) => {
        const { ours, any } = await longestTasks(page, isOurs, async () => {
          await run('open');
          await run('change', { rounds });
          await run('change', { rounds, pans: true });
        });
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
            work: `The map's own longest task in the same, ${scene}`,
            value: any,
            unit: 'ms',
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
    a.work.slice(0, 9).localeCompare(b.work.slice(0, 9)),
  );
}
