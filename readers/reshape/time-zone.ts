import { parseDate } from '../../addon/model/dates';
import { timeText, type Zone, zoneNamed } from '../../addon/model/time-zones';
import { tidy } from '../header';
import { quote, ReadError } from '../messages';
import type { TableOptions } from '../options';
import { datePart, epochTime } from '../periods';
import { withoutZeroMilliseconds } from '../records';
import type { Table } from '../table';

const UTC_TIME = /:\d\d(\.\d+)? ?(z|utc|gmt|\+00(:?00)?)$/i;
const ZONED_TIME = /:\d\d(\.\d+)? ?([ap]m ?)?(z|utc|gmt|[+-]\d\d(:?\d\d)?)$/i;
const ISO_TIME = /^\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d(\.\d{3})?(Z|[+-]\d\d:\d\d)$/;

export function zoneGiven({ timeZone }: TableOptions): Zone | undefined {
  if (timeZone === undefined) return undefined;
  const zone = zoneNamed(timeZone);
  if (zone) return zone;
  throw new ReadError(
    'bad-option',
    `There is no time zone ${quote(timeZone)}. Give --time-zone a name such as Europe/Berlin, or an offset such as +01:00.`,
  );
}

/** Whether a cell is an instant that says nothing of where it happened. */
export const isUtcTime = (cell: string): boolean =>
  UTC_TIME.test(cell) || epochTime(cell) !== undefined;

/**
 * Gives a cell's instant as `zone`'s clocks show it. A time with no zone is on a local clock already.
 * `order` is how the column's dates are spelt, and `hasEpochs` whether a long number is a time.
 */
export function clockReader(
  table: Table,
  column: number,
  zone: Zone,
  order: TableOptions['dates'],
  hasEpochs: boolean,
): (cell: string) => string {
  const own = table.zones?.[column];
  if (own === null) return (cell) => cell;
  const instantOf = (text: string): number => {
    if (ISO_TIME.test(text) && text.slice(8, 10) <= '28')
      return Date.parse(text);
    if (own && datePart(text) === text) {
      // A typed column writes the midnight of its own zone as a day.
      const shown = Date.parse(text);
      return shown - own(shown - own(shown));
    }
    if (!ZONED_TIME.test(text)) return (hasEpochs && epochTime(text)) || NaN;
    const orders =
      order && order !== 'serial' ? [order] : (['dmy', 'mdy'] as const);
    const times = new Set(orders.map((each) => parseDate(text, each)));
    times.delete(NaN);
    if (times.size <= 1) return [...times][0] ?? NaN;
    throw new ReadError(
      'ambiguous-date',
      `${table.path}: ${quote(text)} under ${quote(table.columns[column]!)} is ambiguous. Give --dates dmy, mdy or ymd.`,
    );
  };
  return (cell) => {
    const time = instantOf(tidy(cell));
    return Number.isNaN(time)
      ? cell
      : withoutZeroMilliseconds(timeText(time, zone));
  };
}
