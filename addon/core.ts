export * from './workers/index';

export {
  datadriven,
  type DataDrivenOptions,
} from './data-view/layer-stack/datadriven';
export {
  createDDSFilter,
  createLayerStack,
  type LayerStackOptions,
  type StackLayer,
  type StyleFunction,
} from './data-view/layer-stack/stack';
export type { Answer, ViewQueries } from './data-view/queries';
export type { Subject } from './data-view/readings';
export { tileSource, type TileSource } from './data-view/source/tile-source';
export type * from './model/types';
export { uuid } from './data-view/uuid';
export { VectorDataView } from './data-view/view';
