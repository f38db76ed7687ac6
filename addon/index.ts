export {
  default as VectorDataView,
  type VectorDataViewSignature,
  type YieldedView,
} from './components/vector-data-view';
export type { NumberFormat } from './components/widgets/parts/format';
export type { Words } from './components/widgets/parts/words';
export type { RankingColumn } from './components/widgets/parts/items';
export type {
  CreateViewOptions,
  default as VectorDataViewService,
} from './services/vector-data-view';
export type { default as WorkerService } from './services/worker';
export type { TrackedView } from './ember/view/view';
export type {
  MessageOptions,
  OpenOptions,
  PlainChannel,
  SubscribeOptions,
} from './workers/plain/types';
