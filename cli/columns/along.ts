import { isTimeLevel } from '../../addon/model/time-level';
import type { Cube } from '../../readers/cube/cube';

/** The level that a map is likeliest to step through: the longest that is like time, or else the longest. */
export function levelToRunAlong(dict: Cube['dict']): string {
  const levels = Object.entries(dict).sort(
    ([, a], [, b]) => b.length - a.length,
  );
  const time = levels.find(
    ([name, members]) => members.length > 1 && isTimeLevel(name, members),
  );
  return (time ?? levels[0]!)[0];
}
