import type { LayerInfo } from '../../map/layer';
import type { Scene } from '../../map/watcher';
import type { PaintUpdate } from '../../../model/protocol';

/**
 * - `shown`: the map's next frame is right.
 * - `reloading`: it will be, once the layer's tiles have reloaded.
 * - `interrupted`: the source went away before all was written.
 */
export type PaintOutcome = 'shown' | 'reloading' | 'interrupted';

/** Writes one part of a `PaintUpdate` to the map. The worker has a strategy for each part too. */
export interface PaintStrategy {
  /** `scene` is what the update was made for. */
  apply(
    update: PaintUpdate,
    layer: LayerInfo,
    scene: Scene,
  ): PaintOutcome | Promise<PaintOutcome>;
  /** The ids that the map knows are about to stand for other features. */
  forgetIds?(): void;
  /** Undoes what it did to the layer's present source, because the layer has another one now or the view has ended. */
  leaveSource(): void;
}
