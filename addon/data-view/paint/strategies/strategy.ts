import type { LayerInfo } from '../../map/layer';
import type { PaintUpdate } from '../../../model/protocol';

/**
 * - `shown`: the map's next frame is right.
 * - `reloading`: it will be, once the layer's tiles have reloaded.
 * - `interrupted`: the source went away before all was written.
 */
export type PaintOutcome = 'shown' | 'reloading' | 'interrupted';

/** Writes one part of a `PaintUpdate` to the map. The worker has a strategy for each part too. */
export interface PaintStrategy {
  apply(
    update: PaintUpdate,
    layer: LayerInfo,
  ): PaintOutcome | Promise<PaintOutcome>;
  /** Undoes what it did to the layer's present source, because the layer has another one now or the view has ended. */
  leaveSource(): void;
}
