import { parseDate } from '../../addon/model/dates';
import type { Cube } from '../../readers/cube/cube';

const YEAR = /^(1[5-9]|2[01])\d\d$/;
const TIME_NAME =
  /(^|[^a-z])(date|time|datetime|timestamp|period|decade|year|quarter|month|week|day|hour|minute)s?($|[^a-z])/i;

function isTime(name: string, members: readonly string[]): boolean {
  return (
    TIME_NAME.test(name.replace(/(?<=[a-z])(?=[A-Z])/g, ' ')) ||
    members.every((member) => YEAR.test(member)) ||
    (['dmy', 'mdy', 'ymd'] as const).some((order) =>
      members.every((member) => !Number.isNaN(parseDate(member, order))),
    )
  );
}

/** The level that a map is likeliest to step through: the longest that is like time, or else the longest. */
export function levelToRunAlong(dict: Cube['dict']): string {
  const levels = Object.entries(dict).sort(
    ([, a], [, b]) => b.length - a.length,
  );
  const time = levels.find(
    ([name, members]) => members.length > 1 && isTime(name, members),
  );
  return (time ?? levels[0]!)[0];
}
