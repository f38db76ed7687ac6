import type { Attribute } from '../../addon/model/protocol';
import type { SizeEntry, SizeStyle } from '../../addon/model/types';

/** So many that no step shows, and so few that a code for each fits in a byte. */
const STEPS = 250;

const sizesArea = ({ property }: SizeStyle): boolean =>
  /(radius|size)$/.test(property);

/** Up to three round values and their sizes, from the greatest. */
export function sizeKeyOf(style: SizeStyle, greatest: number): SizeEntry[] {
  const [min, max] = style.size as [number, number];
  const isArea = sizesArea(style);
  return (greatest > 0 ? (isArea ? [1, 0.4, 0.08] : [1, 0.5, 0.25]) : [])
    .map((share) => {
      const [digit, exponent] = (greatest * share)
        .toExponential()
        .split(/(?:\.\d+)?e/);
      const value = Number(
        `${[5, 2, 1].find((round) => round <= Number(digit))}e${exponent}`,
      );
      return { value, size: max * (value / greatest) ** (isArea ? 0.5 : 1) };
    })
    .filter(
      ({ size, value }, i, all) => size >= min && value !== all[i - 1]?.value,
    );
}

/** Each row's size, as an index into a list. A missing value has the least size, so that it is not read as a large one. */
export function sizesOf(
  values: Float64Array,
  style: SizeStyle,
  greatest: number,
): Omit<Attribute, 'key'> {
  const [min, max] = style.size as [number, number];
  const isArea = sizesArea(style);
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
