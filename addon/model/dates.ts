/** The order of day, month and year in a date of digits alone. */
export const DATE_ORDERS = ['dmy', 'mdy', 'ymd'] as const;
export type DateOrder = (typeof DATE_ORDERS)[number];

const LANGUAGES = ['en', 'de', 'fr', 'es', 'it', 'pt', 'nl'];
const TIME =
  /(?:t|,? (?:at )?)(\d{1,2}):(\d\d)(?::(\d\d(?:\.\d+)?))? ?([ap]m)? ?(?:z|utc|gmt|([+-]\d\d):?(\d\d)?)?$/;
const WEEKDAY = /^(mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,? /;
const DAY = 86_400_000;

let months: Map<string, number> | undefined;

function monthNamed(word: string): number | undefined {
  months ??= new Map([
    ['sept', 9],
    ...LANGUAGES.flatMap((language) =>
      (['long', 'short'] as const).flatMap((month) => {
        const names = new Intl.DateTimeFormat(language, { month });
        return Array.from({ length: 12 }, (_, i): [string, number] => [
          names
            .format(new Date(2001, i, 15))
            .toLowerCase()
            .replace('.', ''),
          i + 1,
        ]);
      }),
    ),
  ]);
  return months.get(word);
}

/** A two-digit year is read as 1969 to 2068, as in POSIX. */
function fullYear(year: string): number {
  const century = year.length === 4 ? 0 : Number(year) < 69 ? 2000 : 1900;
  return century + Number(year);
}

function dayOf(year: string, month: number, day: number): number {
  if (year.length !== 2 && year.length !== 4) return NaN;
  const date = new Date(Date.UTC(fullYear(year), month - 1, day));
  const exists = date.getUTCMonth() === month - 1 && date.getUTCDate() === day;
  return exists ? date.getTime() : NaN;
}

/** The Monday of the week that holds 4 January, which ISO 8601 counts as the first. */
function firstMonday(year: number): number {
  const fourth = new Date(Date.UTC(year, 0, 4));
  return fourth.getTime() - ((fourth.getUTCDay() + 6) % 7) * DAY;
}

/** A week 0 or 53 that only another calendar has falls between its neighbours. */
function weekStart(year: number, week: number): number {
  const first = firstMonday(year);
  const monday = week === 0 ? first - DAY : first + (week - 1) * 7 * DAY;
  return week > 53 ? NaN : Math.min(monday, firstMonday(year + 1) - 2 * DAY);
}

/** The parts of `Q1 2020`, `2020-H2`, `2020M03` or `2020-W07`. */
export function numberedPeriod(
  text: string,
): { year: number; unit: string; index: number } | undefined {
  const { year, unit, index } =
    (
      /^(?<year>\d{4})[ -]?(?<unit>[qhmw])(?<index>\d\d?)$/i.exec(text) ??
      /^(?<unit>[qhw])(?<index>\d\d?)[ /-](?<year>\d{4}|\d\d)$/i.exec(text)
    )?.groups ?? {};
  if (!year) return undefined;
  return {
    year: fullYear(year),
    unit: unit!.toLowerCase(),
    index: Number(index),
  };
}

function periodOf(text: string): number | undefined {
  const period = numberedPeriod(text);
  if (!period) return undefined;
  const { year, unit, index } = period;
  if (unit === 'w') return weekStart(year, index);
  const months = unit === 'q' ? 3 : unit === 'h' ? 6 : 1;
  return dayOf(String(year), 1 + (index - 1) * months, 1);
}

function withMonthName(
  month: number,
  [a = '', b]: string[],
  order: DateOrder,
): number {
  if (b !== undefined) {
    return a.length === 4 || (order === 'ymd' && b.length === 2)
      ? dayOf(a, month, Number(b))
      : dayOf(b, month, Number(a));
  }
  // `Jan 20` is a month of 2020, or a day of no particular year.
  return a.length === 4 || order === 'ymd'
    ? dayOf(a, month, 1)
    : dayOf('2000', month, Number(a));
}

function calendarDay(text: string, order: DateOrder): number {
  const parts = text
    .replace(/(?<=\d)(st|nd|rd|th|er)\b|\b(of|de)\b|[年月日]/g, ' ')
    .split(/[\s,./'-]+|(?<=\d)(?=\p{L})|(?<=\p{L})(?=\d)/u)
    .filter(Boolean);
  const numbers = parts.filter((part) => /^\d+$/.test(part));
  const words = parts.filter((part) => !numbers.includes(part));
  if (parts.length < 2 || parts.length > 3 || words.length > 1) return NaN;
  if (words[0]) {
    return withMonthName(monthNamed(words[0]) ?? NaN, numbers, order);
  }
  const [a, b, c] = numbers as [string, string, string?];
  if (c === undefined) {
    if (a.length === 4) return dayOf(a, Number(b), 1);
    return b.length === 4 ? dayOf(b, Number(a), 1) : NaN;
  }
  if (a.length === 4 || order === 'ymd') return dayOf(a, Number(b), Number(c));
  return order === 'dmy'
    ? dayOf(c, Number(b), Number(a))
    : dayOf(c, Number(a), Number(b));
}

function timeOfDay(match: RegExpExecArray): number {
  const [, hour, minute, second = 0, half, zoneHour = '0', zoneMinute = 0] =
    match;
  const hours = half
    ? (Number(hour) % 12) + (half === 'pm' ? 12 : 0)
    : Number(hour);
  const zone =
    Number(zoneHour) * 60 +
    Number(zoneMinute) * (zoneHour.startsWith('-') ? -1 : 1);
  return ((hours * 60 + Number(minute) - zone) * 60 + Number(second)) * 1000;
}

/** The instant at which a date, month, quarter or week starts, or `NaN` for other text. */
export function parseDate(spelling: string, order: DateOrder): number {
  const text = spelling.toLowerCase().replace(/\s+/g, ' ').replace(WEEKDAY, '');
  const time = TIME.exec(text);
  if (!time) return periodOf(text) ?? calendarDay(text, order);
  return calendarDay(text.slice(0, time.index), order) + timeOfDay(time);
}
