import { expose } from '../../bundles/worker.mjs';

expose({
  add: (a, b) => a + b,
  churn(steps) {
    let state = 1;
    for (let i = 0; i < steps; i++) state = Math.imul(state, 48271) ^ i;
    return state;
  },
});
