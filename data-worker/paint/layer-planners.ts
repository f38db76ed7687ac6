import type { PaintUpdate, UpdateRequest } from '../../addon/model/protocol';
import type { Selection } from '../selection/selection';
import type { Encoding } from './encodings';
import { PaintPlanner } from './planner';

/** Plans the paint of a view's own layer, and hides in each linked layer what fails the filters. */
export class LayerPlanners {
  private readonly planners = new Map<string, PaintPlanner>();

  plan(
    selection: Selection,
    encodings: Encoding[],
    request: UpdateRequest,
  ): PaintUpdate {
    const { settings, linked = [] } = request;
    const others = linked.map((target) => {
      // Buffers and feature state go by this source layer's own features. A lookup goes by id.
      const paintMode = target.isApart ? 'expression' : settings.paintMode;
      const update = this.plannerOf(target).plan(selection, [], target, {
        ...settings,
        paintMode,
      });
      return [target.stateKey, update] as const;
    });
    const own = this.plannerOf(request).plan(
      selection,
      encodings,
      request,
      settings,
    );
    return others.length > 0
      ? { ...own, linked: Object.fromEntries(others) }
      : own;
  }

  private plannerOf({ stateKey }: { stateKey: string }): PaintPlanner {
    if (!this.planners.has(stateKey))
      this.planners.set(stateKey, new PaintPlanner());
    return this.planners.get(stateKey)!;
  }
}
