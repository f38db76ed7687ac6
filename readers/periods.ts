import { DATE_ORDERS, numberedPeriod, parseDate } from '../addon/model/dates';

export const PERIODS = ['year', 'quarter', 'month', 'week', 'day'] as const;
export type Period = (typeof PERIODS)[number];

/** `serial` is a spreadsheet's count of days. */
export const DATE_SPELLINGS = [...DATE_ORDERS, 'serial'] as const;
export type DateSpelling = (typeof DATE_SPELLINGS)[number];

const DAY = 86_400_000;
const SERIAL_OF_1970 = 25_569;
const TIME_OF_DAY = /(?:T|,? (?:at )?)\d\d?:\d\d.*$/i;

/** From 1954 to 2064. */
export const looksSerial = (text: string): boolean =>
  /^[2-5]\d{4}(\.\d+)?$/.test(text);

/** A date without its time. Its zone goes too, so that the day is the one written. */
export const datePart = (text: string): string => text.replace(TIME_OF_DAY, '');

/** Seconds or milliseconds since 1970, as JSON often has them. */
export const epochTime = (text: string): number | undefined =>
  /^1\d{9}(\d{3})?$/.test(text) ? Number(text.padEnd(13, '0')) : undefined;

/** The instant at which a date starts, or `NaN`. */
export function dayOf(text: string, spelling: DateSpelling): number {
  if (spelling === 'serial' && /^\d{1,5}(\.\d+)?$/.test(text)) {
    return (Math.floor(Number(text)) - SERIAL_OF_1970) * DAY;
  }
  const epoch = epochTime(text);
  if (epoch) return Math.floor(epoch / DAY) * DAY;
  const spaced = text.replace(/^(\d{4})(\d\d)(\d\d)$/, '$1-$2-$3');
  return parseDate(spaced, spelling === 'serial' ? 'ymd' : spelling);
}

const weekName = (year: number, week: number): string =>
  `${year}-W${String(week).padStart(2, '0')}`;

/** A week starts on Monday, and belongs to the year of its Thursday, as in ISO 8601. */
function weekOf(time: number): string {
  const sinceMonday = (new Date(time).getUTCDay() + 6) % 7;
  const thursday = new Date(time + (3 - sinceMonday) * DAY);
  const year = thursday.getUTCFullYear();
  const week = Math.floor((+thursday - Date.UTC(year, 0, 1)) / (7 * DAY)) + 1;
  return weekName(year, week);
}

/** `2020`, `2020-Q1`, `2020-01`, `2020-W05` or `2020-01-31` */
export function periodName(time: number, period: Period): string {
  const date = new Date(time);
  const day = date.toISOString().slice(0, 10);
  switch (period) {
    case 'year':
      return day.slice(0, 4);
    case 'quarter':
      return `${day.slice(0, 4)}-Q${Math.floor(date.getUTCMonth() / 3) + 1}`;
    case 'month':
      return day.slice(0, 7);
    case 'week':
      return weekOf(time);
    case 'day':
      return day;
  }
}

/** The period of a date as it is written, if it is one. A week keeps its number and year, whichever calendar counted it. */
export function periodOf(
  text: string,
  spelling: DateSpelling,
  period: Period,
): string | undefined {
  const time = dayOf(text, spelling);
  if (Number.isNaN(time)) return undefined;
  const written = numberedPeriod(text.replace(/\s+/g, ' '));
  if (written?.unit !== 'w') return periodName(time, period);
  const { year, index } = written;
  return period === 'week' ? weekName(year, index) : String(year);
}

/** Whether a date as it is written lies within one such period. `2020-03` lies in no one week. */
export function fitsPeriod(text: string, period: Period): boolean {
  const unit = /(?<![a-z])([hqw])\d/i.exec(text)?.[1]!.toLowerCase();
  if (unit === 'w') return period === 'week' || period === 'year';
  if (unit) return period === 'year' || (unit === 'q' && period === 'quarter');
  const isMonth =
    !/^\d{5,}(\.\d+)?$/.test(text) &&
    (text.match(/\d+/g)!.length < 2 || /^\d+[\WM]\d+$/.test(text));
  return !isMonth || (period !== 'week' && period !== 'day');
}

/** Every period from the first of these to the last. */
export function periodsBetween(
  names: readonly string[],
  period: Period,
): string[] {
  const sorted = names.toSorted();
  const [first, last] = [sorted[0]!, sorted.at(-1)!];
  const all = new Set(names);
  const end = Date.UTC(parseInt(last) + 1, 0, 1);
  for (let time = Date.UTC(parseInt(first), 0, 1); time < end; time += DAY) {
    all.add(periodName(time, period));
  }
  return [...all].filter((name) => name >= first && name <= last).sort();
}
