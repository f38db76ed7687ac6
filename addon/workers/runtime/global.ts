// The entry of runtime.js, for workers that are plain scripts.
import {
  currentCall,
  expose,
  host,
  isWorkerRuntime,
  registerSerializer,
  transfer,
} from '../../worker';

Object.assign(globalThis, {
  WorkerRuntime: {
    currentCall,
    expose,
    host,
    isWorkerRuntime,
    registerSerializer,
    transfer,
  },
});
