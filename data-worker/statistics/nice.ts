/** What a round step starts with, from the roundest. */
const ROUNDEST = [10, 5, 2, 1];
const EVEN_STEPS = [1, 1.5, 2, 2.5, 3, 4, 5, 6, 8, 10];

/** Bins are many, so they can spare some for a width that suits an axis. */
export const BIN_STEPS = [1, 2, 5, 10];

/** Without the noise of binary fractions, such as that of 3 × 0.1. */
const multiple = (count: number, step: number): number =>
  Number((count * step).toPrecision(15)) + 0;

const powerBelow = (value: number): number =>
  Number(`1e${Math.floor(Math.log10(value))}`);

/** Whether two numbers differ by no more than binary fractions do, which leaves no round number between them. */
const areAlike = (min: number, max: number): boolean =>
  !(max - min > 1e-14 * Math.max(-min, max));

/** Equal classes of a round width that cover the extent. There may be fewer than were asked for. */
export function niceEqualBreaks(
  min: number,
  max: number,
  classes: number,
  steps = EVEN_STEPS,
): number[] {
  if (areAlike(min, max) || classes < 2) return niceBreaks([min, max]);
  for (
    let power = powerBelow((max - min) / classes);
    power < Infinity && power > 0;
    power *= 10
  )
    for (const step of steps.map((digits) => digits * power)) {
      const [first, last] = [countTo(min, step, -1), countTo(max, step, 1)];
      const covers =
        multiple(first, step) <= min && multiple(last, step) >= max;
      if (covers && last - first <= classes)
        return [
          ...new Set(
            Array.from({ length: last - first + 1 }, (_, i) =>
              multiple(first + i, step),
            ),
          ),
        ];
    }
  return [min, max];
}

/** Moves each break to the roundest number within a quarter of the classes beside it, and the outer ones outward. */
export function niceBreaks(breaks: readonly number[]): number[] {
  const last = breaks.length - 1;
  if (areAlike(breaks[0]!, breaks[last]!)) return [breaks[0]!, breaks[last]!];
  return breaks.map((edge, i) => {
    const gaps = [edge - breaks[i - 1]!, breaks[i + 1]! - edge];
    const twin = breaks.indexOf(edge) < i ? i - 1 : i;
    const room =
      Math.min(
        ...gaps.filter((gap) => gap > 0),
        edge - breaks[twin - 1]! || Infinity,
      ) / 4;
    if (room === Infinity) return edge;
    // A class that starts at the greatest value must keep it.
    const direction =
      i === last ? 1 : i === 0 || breaks[i + 1] === edge ? -1 : 0;
    return roundest(edge, room, direction);
  });
}

function roundest(value: number, room: number, direction: number): number {
  for (
    let power = powerBelow(Math.abs(value) + room);
    power > room / 100;
    power /= 10
  )
    for (const step of ROUNDEST.map((digits) => digits * power)) {
      const count = direction
        ? countTo(value, step, direction)
        : Math.round(value / step);
      const shift = multiple(count, step) - value;
      if (Math.abs(shift) <= room && shift * direction >= 0)
        return multiple(count, step);
    }
  return value;
}

/** How many steps from zero the nearest multiple is, on one side of the value. */
function countTo(value: number, step: number, direction: number): number {
  const count = Math.round(value / step);
  return (multiple(count, step) - value) * direction < 0
    ? count + direction
    : count;
}
