import { DATE_ORDERS, parseDate } from './dates';

/** `year`, `fiscal week` or `month no`, but not `trips per day`, `travel time` or `hours`. */
const TIME_NAME =
  /^(date ?)?time$|^(date|period|year|quarter|season)s$|(^|(?<!\bper) )(date|timestamp|period|decade|year|yr|quarter|qtr|season|month|week|weekday|day|hour|minute|jahr|ann[ée]e|a[ñn]o)( (no|num|number))?$/;
const YEAR = '(1[5-9]|2[0-2])\\d\\d';
/** What names no one day: `2020`, `FY2020`, `2019/20`, `202003`, `2020 S1`, `08:30` or `1/22`. */
const OTHER_TIME = new RegExp(
  `^(fy ?)?${YEAR}( ?[/–-] ?(${YEAR}|\\d\\d)|(0[1-9]|1[0-2])([0-3]\\d)?|[ -]?[st][1-4])?$|^\\d\\d?(:\\d\\d(:\\d\\d)?|/\\d\\d?)$`,
  'i',
);
const OF_ANY_YEAR = /^(q\d|\p{L}{3,}\.?)$/iu;

function isTime(member: string): boolean {
  if (OTHER_TIME.test(member)) return true;
  const text = OF_ANY_YEAR.test(member) ? `${member} 2000` : member;
  return DATE_ORDERS.some((order) => {
    // A number such as 1234.5 can be read as a month of some year.
    const year = new Date(parseDate(text, order)).getUTCFullYear();
    return year >= 1500 && year < 2300;
  });
}

/** The widgets ask at every step of Play, and a level may have thousands of dates. */
const verdicts = new WeakMap<readonly string[], boolean>();

/** Whether a level runs through time: its name says so, or all its members are years, dates or periods. */
export function isTimeLevel(name: string, members: readonly string[]): boolean {
  const words = name.replace(/(?<=[a-z])(?=[A-Z])|[_.-]+/g, ' ').toLowerCase();
  if (TIME_NAME.test(words)) return true;
  if (!verdicts.has(members))
    verdicts.set(members, members.length > 0 && members.every(isTime));
  return verdicts.get(members)!;
}
