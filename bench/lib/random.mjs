/** Numbers from 0 to 1 that are the same in every run. */
export function randomLcg(seed) {
  let state = seed;
  return () =>
    (state = (Math.imul(state, 1664525) + 1013904223) >>> 0) / 2 ** 32;
}
