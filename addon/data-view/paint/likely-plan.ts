import { LAYER_TYPES, NO_DATA_COLOR } from '../../model/layer-types';
import type { PaintPlan, StyleMessage } from '../../model/protocol';
import {
  asColor,
  asNumber,
  attributeKey,
  isHidden,
  readBuffer,
  zeroIf,
} from '../../model/state-expressions';

/**
 * What the worker will plan for these styles on one of a tile set's own layers,
 * if it paints into the buffers. Where it plans otherwise, the tiles only load again.
 */
export function likelyPlan(
  type: string,
  styles: readonly StyleMessage[],
  stateKey: string,
): PaintPlan {
  const read = (name: string): unknown =>
    readBuffer(attributeKey(stateKey, name));
  const plan: Record<string, unknown> = {};
  for (const style of styles) {
    const property = style.property!;
    if ('size' in style)
      plan[property] = asNumber(read(property), style.size[0]);
    else if (property.endsWith('-color') && !('expr' in style))
      plan[property] = asColor(
        read(property),
        style.noDataColor ?? NO_DATA_COLOR,
      );
  }
  for (const property of LAYER_TYPES[type]!.opacities)
    plan[property] = zeroIf(isHidden(read('hidden')), plan[property] ?? 1);
  return Object.fromEntries(
    Object.entries(plan).map(([name, expression]) => [
      name,
      JSON.stringify(expression),
    ]),
  );
}
