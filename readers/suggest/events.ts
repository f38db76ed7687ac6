import type { TableOptions } from '../options';
import { datePart, dayOf, periodName, PERIODS, type Period } from '../periods';
import { isTotal, type Column } from './columns';
import { MOST_MEMBERS } from './levels';

const RATE_NAME =
  /median|mean|avg|average|(?<![a-z])(rate|ratio|per|pct|index)(?![a-z])|percent|share|%/i;

const daysOf = ({ members }: Column): number[] =>
  [...new Set(members.map(datePart))].map((text) => {
    const day = dayOf(text, 'mdy');
    return Number.isNaN(day) ? dayOf(text, 'dmy') : day;
  });

const holdsDays = (column: Column): boolean =>
  column.kind === 'times' &&
  column.members.every((member) => /\d\D+\w+\W+\d|^\d{8}$/.test(member)) &&
  !daysOf(column).some(Number.isNaN);

/** The finest period that gives a level of modest size. */
function periodFor(column: Column): Period {
  const days = daysOf(column);
  const fits = PERIODS.filter(
    (period) =>
      new Set(days.map((day) => periodName(day, period))).size <= MOST_MEMBERS,
  );
  return fits.at(-1) ?? 'year';
}

/** Whether a sum of it may mean something. */
export const addsUp = ({ header }: Column): boolean => !RATE_NAME.test(header);

/** Events are never summed across periods, or with their own totals. A gap in such a level is refused later. */
export function eventLevels(
  columns: readonly Column[],
): Pick<TableOptions, 'bucket'> & { levels: Column[] } {
  const days = columns.find((column) => column.isFilled && holdsDays(column));
  const levels = columns.filter(({ kind, members, isFilled }) => {
    const isFew = members.length <= MOST_MEMBERS;
    if (kind === 'times') return !days && isFew;
    const isSum = (member: string): boolean =>
      isTotal(member) && (isFew || /totals?$/i.test(member));
    return isFilled && members.length > 1 && members.some(isSum);
  });
  return {
    levels,
    bucket: days && [{ column: days.name, value: periodFor(days) }],
  };
}
