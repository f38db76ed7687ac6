import { expose } from 'ember-vector-data-view/worker';

let stops = 0;

expose({
  add: (a, b) => a + b,
  echo: (value) => value,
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
