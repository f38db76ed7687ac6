import { expose } from 'ember-vector-data-view/worker';

let stops = 0;

expose({
  add: (/** @type {number} */ a, /** @type {number} */ b) => a + b,
  echo: (/** @type {unknown} */ value) => value,
  stops: () => stops,
  untilAborted() {
    this.progress('running');
    return new Promise((resolve) =>
      this.signal.addEventListener('abort', () => resolve(stops++)),
    );
  },
  async *idle() {
    yield 'first';
    await new Promise(() => {});
  },
});
