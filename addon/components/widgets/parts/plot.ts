import { parseDate } from '../../../model/dates';
import { isTimeLevel } from '../../../model/time-level';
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

const CLOCKS = [
  // Eight digits are a day, and six a month.
  (member: string) => (/^\d{1,5}(\.\d+)?$/.test(member) ? Number(member) : NaN),
  ...(['ymd', 'dmy', 'mdy'] as const).map(
    (order) => (member: string) =>
      parseDate(
        member.replace(/^(\d{4})(\d\d)(\d\d)?$/, '$1-$2-$3').replace(/-$/, ''),
        order,
      ),
  ),
];

const isAscending = (times: readonly number[]): boolean =>
  times.every((time, i) => time > (times[i - 1] ?? -Infinity));

/** Each member's place from 0 to 1: by its time in a level of time, and otherwise evenly spaced. */
export function placesOf(level: string, members: readonly string[]): number[] {
  if (members.length < 2) return members.map(() => 0.5);
  const clock =
    isTimeLevel(level, members) &&
    CLOCKS.find((one) => isAscending(members.map(one)));
  const steps = members.map(clock || ((_, i) => i));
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
