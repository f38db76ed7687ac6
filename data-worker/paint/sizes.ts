import type { Attribute } from '../../addon/data-view/shared/protocol';
import type { SizeStyle } from '../../addon/data-view/shared/types';

/** So many that no step shows, and so few that a code for each fits in a byte. */
const STEPS = 250;

/** Each row's size, as an index into a list. A missing value has the least size, so that it is not read as a large one. */
export function sizesOf(
  values: Float64Array,
  { property, size }: SizeStyle,
  greatest: number,
): Omit<Attribute, 'key'> {
  const [min, max] = size as [number, number];
  const isArea = property.endsWith('radius') || property.endsWith('size');
  const steps = new Float32Array(values.length);
  if (greatest > 0)
    for (let row = 0; row < values.length; row++) {
      const share = values[row]! / greatest;
      if (share > 0)
        steps[row] = Math.round(
          Math.min(1, isArea ? Math.sqrt(share) : share) * STEPS,
        );
    }
  const labels = Array.from({ length: STEPS + 1 }, (_, step) =>
    Math.max(min, (max * step) / STEPS),
  );
  return { values: steps, labels };
}
