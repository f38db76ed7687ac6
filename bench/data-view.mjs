// The data view beside the usual recipe.
import { ENGINES, nameOf, SIZES, withScene } from './data-view/harness.mjs';

export default async function ({ quick }) {
  const rows = [];
  for (const size of SIZES) {
    for (const engine of ENGINES) {
      const add = (work, { ours, theirs }, time, target) =>
        rows.push({
          work: `${work}, ${nameOf(size)}, ${engine}`,
          peer: 'the usual recipe',
          ours: ours.map((sample) => sample[time]),
          theirs: theirs.map((sample) => sample[time]),
          unit: 'ms',
          target,
        });
      const [features] = size;
      await withScene(engine, size, async (run) => {
        const { updates, pans } = await run(
          'steady',
          quick ? 3 : features > 10_000 ? 7 : features > 1000 ? 15 : 41,
        );
        add('Update, to `settled()`', updates, 'settled', 10);
        add(
          'Update, to an idle map',
          updates,
          'idle',
          features >= 10_000 ? 2 : 1,
        );
        add('Pan', pans, 'settled', 10);
        add(
          'First answer',
          await run('first', quick ? 2 : 5, false),
          'settled',
          3,
        );
        add(
          'First answer, attached late',
          await run('first', quick ? 2 : 5, true),
          'settled',
          1,
        );
      });
    }
  }
  return rows.sort((a, b) => workOf(a).localeCompare(workOf(b)));
}

const workOf = (row) => row.work.replace(/, \d.*/, '');
