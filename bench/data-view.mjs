// Pans and first answers, beside the usual recipe.
import { chosen, ENGINES, withScene } from './data-view/harness.mjs';
import { nameOf, pointScene } from './data-view/scene.mjs';

const SCENES = [pointScene(1000, 700), pointScene(10_000, 700)];

export default async function ({ quick }) {
  const rows = [];
  for (const scene of chosen(SCENES)) {
    for (const engine of ENGINES) {
      const add = (work, samples, target) => {
        const [ours, theirs] = [samples.ours, samples.theirs].map((list) =>
          list.map(({ shown }) => shown),
        );
        rows.push({
          work: `${work}, ${nameOf(scene)}, ${engine}`,
          peer: 'the usual recipe',
          ours,
          theirs,
          unit: 'ms',
          target,
        });
      };
      await withScene(engine, scene, async (run) => {
        add('Pan', await run('pans', quick ? 3 : 7), 10);
        add('First answer', await run('first', quick ? 1 : 3, false), 3);
        add(
          'First answer, attached late',
          await run('first', quick ? 1 : 3, true),
          1,
        );
      });
    }
  }
  return rows.sort((a, b) => workOf(a).localeCompare(workOf(b)));
}

const workOf = (row) => row.work.replace(/, \d.*/, '');
