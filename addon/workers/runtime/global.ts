// The entry of runtime.js, for workers that are plain scripts.
import {
  expose,
  host,
  isWorkerRuntime,
  registerSerializer,
  transfer,
} from '../../worker';

Object.assign(globalThis, {
  WorkerRuntime: {
    expose,
    host,
    isWorkerRuntime,
    registerSerializer,
    transfer,
  },
});
