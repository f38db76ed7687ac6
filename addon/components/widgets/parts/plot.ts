import { timeOf } from './names';
import { roundCover } from './ticks';

/** Lines scaled into a box of 100 by 100. */
export interface Plot {
  /** Round values, from the bottom to the top. There are none if every value is missing. */
  ticks: number[];
  /** How high a value lies, from 0 to 1. */
  heightOf(value: number): number;
  /** SVG path data for each line. A missing value leaves a gap. */
  paths: string[];
}

/** Each member's place from 0 to 1: by its time if all are dates in order, and otherwise evenly spaced. */
export function placesOf(members: readonly string[]): number[] {
  if (members.length < 2) return members.map(() => 0.5);
  const times = members.map(timeOf);
  const areDates = times.every((time, i) => time > (times[i - 1] ?? -Infinity));
  const steps = areDates ? times : members.map((_, i) => i);
  return steps.map((step) => (step - steps[0]!) / (steps.at(-1)! - steps[0]!));
}

export function nearest(places: readonly number[], at: number): number {
  return places.reduce(
    (best, place, i) =>
      Math.abs(place - at) < Math.abs(places[best]! - at) ? i : best,
    0,
  );
}

export function plot(
  lines: readonly (readonly (number | null)[])[],
  places: readonly number[],
): Plot {
  let [min, max] = [Infinity, -Infinity];
  for (const value of lines.flat()) {
    min = Math.min(min, value ?? min);
    max = Math.max(max, value ?? max);
  }
  const ticks = roundCover(min, max, 3);
  const [bottom, top] = [ticks[0]!, ticks.at(-1)!];
  const heightOf = (value: number): number =>
    top > bottom ? (value - bottom) / (top - bottom) : 0.5;
  const paths = lines.map((values) =>
    values
      .map((value, index) => {
        if (value === null) return '';
        const [x, y] = [places[index]!, 1 - heightOf(value)];
        const point = `${(x * 100).toFixed(2)} ${(y * 100).toFixed(2)}`;
        if ((values[index - 1] ?? null) !== null) return `L${point}`;
        // A value between two gaps shows as a dash.
        const isAlone = (values[index + 1] ?? null) === null;
        return `M${point}${isAlone ? 'm-1 0h2' : ''}`;
      })
      .join(''),
  );
  return { ticks, heightOf, paths };
}
