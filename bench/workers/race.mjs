import { alternate, timed } from '../lib/sampling.mjs';

const times = (length, make) => Array.from({ length }, (_, at) => make(at));

/** Each takes `call(name, args)` and resolves to a list of numbers. */
export const loads = {
  oneAtATime: (count) => async (call) => {
    const sums = [];
    while (sums.length < count) sums.push(await call('add', [sums.length, 1]));
    return sums;
  },
  burst: (count) => (call) =>
    Promise.all(times(count, (at) => call('add', [at, 1]))),
  burstOfObjects: (count) => (call) =>
    Promise.all(
      times(count, (at) =>
        call('area', [{ name: 'plot', size: { width: at, height: 2 } }]),
      ),
    ),
  cpuBound: (count) => (call) =>
    Promise.all(times(count, (at) => call('crunch', [at, 1e7]))),
};

/** Times one load on each contender, and throws unless their answers agree. */
export function race(load, contenders, rounds) {
  let expected;
  const entrants = Object.entries(contenders).map(([name, call]) => [
    name,
    async () => {
      let answers;
      const duration = await timed(async () => (answers = await load(call)));
      expected ??= answers.join();
      if (answers.join() !== expected)
        throw new Error(`${name} gave other answers.`);
      return duration;
    },
  ]);
  return alternate(Object.fromEntries(entrants), { rounds, warmUp: 2 });
}
