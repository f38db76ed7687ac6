import { expose } from 'ember-vector-data-view/worker';

const worker = expose({
  add(a: number, b: number): number {
    return a + b;
  },
});

export default worker;
export type <%= classifiedModuleName %>Worker = typeof worker;
