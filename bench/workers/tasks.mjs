// The same work for every contender.
export const tasks = {
  add: (a, b) => a + b,
  area: ({ size }) => size.width * size.height,
  crunch(seed, steps) {
    let state = seed;
    for (let step = 0; step < steps; step++)
      state = (Math.imul(state, 1_664_525) + 1_013_904_223) | 0;
    return state;
  },
};
