export function quantile(samples, fraction) {
  const sorted = samples.toSorted((a, b) => a - b);
  const at = (sorted.length - 1) * fraction;
  const below = sorted[Math.floor(at)];
  return below + (sorted[Math.ceil(at)] - below) * (at % 1);
}

export const median = (samples) => quantile(samples, 0.5);

/** How long `work` takes, in milliseconds. */
export async function timed(work) {
  const start = performance.now();
  await work();
  return performance.now() - start;
}

/**
 * Runs each contender once a round, in an order that flips every round, and
 * returns the samples that each gave, by name. Works in Node and in a page.
 * Beside another commit, a page has `nextTurn`: see against.mjs.
 */
export async function alternate(contenders, { rounds, warmUp = 1 }) {
  const names = Object.keys(contenders);
  const samples = Object.fromEntries(names.map((name) => [name, []]));
  for (let round = 0; round < warmUp + rounds; round++) {
    for (const name of round % 2 ? names.toReversed() : names) {
      await globalThis.nextTurn?.();
      const sample = await contenders[name](round);
      if (round >= warmUp) samples[name].push(sample);
    }
  }
  // Ending now would disturb the other side's last sample.
  await globalThis.nextTurn?.();
  return samples;
}
