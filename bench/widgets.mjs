// The demo's production build, with every widget on screen, over 10,000 features × 702 KPIs.
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { withBuiltDemo } from '../tests/soak/built-demo.mjs';
import { bundle, withBrowser } from './lib/browser.mjs';
import { longestTasks } from './lib/tasks.mjs';
import { packAirports } from './widgets/airports.mjs';

// The addon, the demo and Ember's rendering. The map engines are in chunks of their own.
const isOurs = ({ url }) => /\/assets\/(vendor|dummy)-/.test(url);

const whenCalm = (page) =>
  page.waitForFunction(
    () =>
      /Loaded|Updated/.test(
        document.querySelector('.update-time')?.textContent,
      ) && !document.querySelector('[aria-busy="true"]'),
    null,
    { polling: 100, timeout: 120_000 },
  );

async function measure(page, changes) {
  await whenCalm(page);
  const dataWorker = page
    .workers()
    .find((worker) => worker.url().includes('vector-data-view'));
  const takePasses = () => dataWorker.evaluate(() => self.passes.splice(0));
  await takePasses();

  const passes = [];
  const tasks = await longestTasks(page, isOurs, async () => {
    for (let day = 10; day < 10 + changes; day++) {
      await page.locator('.vdv-picker [type="range"]').fill(String(day));
      await whenCalm(page);
      passes.push(await takePasses());
    }
  });
  if (passes.some((made) => made.length === 0))
    throw new Error('A change of KPI asked the worker nothing.');
  const scene = 'every widget on screen, 10,000 × 702';
  return [
    {
      work: `Passes over the data in a KPI change, ${scene}`,
      value: Math.max(...passes.map((made) => made.length)),
      unit: '',
    },
    {
      work: 'Passes ÷ distinct questions',
      value: Math.max(
        ...passes.map((made) => made.length / new Set(made).size),
      ),
      unit: '×',
      atMost: 1,
    },
    {
      work: `Our longest task in a KPI change, Ember's rendering included`,
      value: tasks.ours,
      unit: 'ms',
      atMost: 50,
    },
  ];
}

export default async function ({ quick }) {
  const scratch = mkdtempSync(join(tmpdir(), 'widgets-bench-'));
  try {
    const tiles = join(scratch, 'tiles');
    packAirports(10_000, scratch, tiles);
    const body = await bundle('bench/widgets/counting-worker.mjs');
    return await withBuiltDemo(process.env.DEMO_BUILD, (origin) =>
      withBrowser(async (page) => {
        const context = page.context();
        await context.route('**/web-workers/vector-data-view*', (route) =>
          route.fulfill({ body, contentType: 'text/javascript' }),
        );
        await context.route('**/tiles/flights/**', (route) =>
          route
            .fulfill({
              path: join(tiles, route.request().url().split('/flights/')[1]),
            })
            .catch(() => route.fulfill({ status: 404 })),
        );
        await page.goto(origin);
        return measure(page, quick ? 3 : 12);
      }),
    );
  } finally {
    rmSync(scratch, { recursive: true, force: true });
  }
}
