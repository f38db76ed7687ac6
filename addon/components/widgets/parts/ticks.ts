/** A mark on an axis. `at` is its place, from 0 to 1. */
export interface Tick {
  at: number;
  text: string;
}

/** The least round step that cuts a span into at most `count` parts. */
export function roundStep(span: number, count: number): number {
  const power = Number(`1e${Math.floor(Math.log10(span / count))}`);
  return [1, 2, 5, 10].find((digit) => digit * power * count >= span)! * power;
}

/** The multiples of a step from one value to another. */
export function multiplesWithin(
  min: number,
  max: number,
  step: number,
): number[] {
  const first = Math.ceil(min / step - 1e-9);
  const length = Math.floor(max / step + 1e-9) - first + 1;
  return Array.from(
    { length },
    (_, i) => Number(((first + i) * step).toPrecision(15)) + 0,
  );
}

/** Round values that enclose an extent. */
export function roundCover(min: number, max: number, count: number): number[] {
  if (!(max > min)) return min === max ? [min] : [];
  const step = roundStep(max - min, count);
  return multiplesWithin(
    Math.floor(min / step) * step,
    Math.ceil(max / step) * step,
    step,
  );
}
