export {
  currentCall,
  expose,
  host,
  isWorkerRuntime,
} from './workers/runtime/this-worker';
export type {
  ExposeOptions,
  HandlerContext,
  Host,
} from './workers/runtime/types';
export { registerSerializer, type Serializer } from './workers/serializers';
export { transfer } from './workers/transfer';
