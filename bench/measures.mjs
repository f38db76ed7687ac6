// What a rate, a roll-up and a drawn area add to an update, from the call to the end of the frame that shows it.
import { ENGINES, withScene } from './data-view/harness.mjs';
import { nameOf } from './data-view/scene.mjs';
import { median } from './lib/sampling.mjs';

const SCENE = { shape: 'polygons', features: 100_000, kpis: 60 };

/** How many times as long as that of a stored cell each update may take. */
const WORKS = {
  rate: ['A weighted rate', 1.5],
  rollUp: ['A roll-up of 30 members', 3],
  area: ['A new area of 200 points', 2],
};

export default async function ({ quick }) {
  const engine = ENGINES.at(-1);
  const samples = await withScene(
    engine,
    SCENE,
    (run) => run('updates', { rounds: quick ? 3 : 15, warmUp: 4 }),
    'measures-page.mjs',
  );
  return [
    {
      work: `A stored cell, ${nameOf(SCENE)}, ${engine}`,
      value: median(samples.stored),
      unit: 'ms',
    },
    ...Object.entries(WORKS).map(([name, [work, atMost]]) => ({
      work: `${work} ÷ a stored cell`,
      value: median(samples[name]) / median(samples.stored),
      unit: '×',
      atMost,
    })),
  ];
}
