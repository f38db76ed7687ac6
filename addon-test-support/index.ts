export { assertNoWorkers } from './leaks';
export { stubPlainWorker, stubWorker } from './stubs';
