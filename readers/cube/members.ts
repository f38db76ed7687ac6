import {
  AmbiguousDateError,
  sortMembers,
} from '../../addon/model/member-order';
import { ReadError, quote, type Notes } from '../messages';
import { dayOf, looksSerial, periodName, type DateSpelling } from '../periods';
import { UNCALCULATED, uncalculated } from '../uncalculated';

/** `sortMembers`, with the flag that settles an ambiguous date. */
export function orderMembers(
  level: string,
  members: readonly string[],
  dates: DateSpelling | undefined,
  notes: Notes,
): string[] {
  if (members.includes(UNCALCULATED))
    throw uncalculated(`The level ${quote(level)}`);
  const remarks = new Set<string>();
  try {
    return sortMembers(
      level,
      members,
      dates === 'serial' ? undefined : dates,
      remarks,
    );
  } catch (error) {
    if (!(error instanceof AmbiguousDateError)) throw error;
    throw new ReadError(
      'ambiguous-date',
      `${error.message}. Give --dates dmy, mdy or ymd.`,
    );
  } finally {
    for (const remark of remarks) notes.add('member-order', remark);
  }
}

/** Writes a spreadsheet's counts of days as dates if `--dates serial` says so, and notes them if not. */
export function spellMembers(
  dict: Record<string, string[]>,
  dates: DateSpelling | undefined,
  notes: Notes,
): Record<string, string[]> {
  const spell = (level: string, members: string[]): string[] => {
    if (/zip|code|fips|id$/i.test(level) || !members.every(looksSerial))
      return members;
    const days = members.map((member) =>
      periodName(dayOf(member, 'serial'), 'day'),
    );
    if (dates !== 'serial') {
      notes.add(
        'serial-dates',
        `The members of ${quote(level)} look like a spreadsheet's counts of days: ${quote(members[0]!)} would be ${days[0]}. If they are, give --dates serial.`,
      );
      return members;
    }
    if (new Set(days).size === days.length) return days;
    throw new ReadError(
      'serial-dates',
      `The level ${quote(level)} has several times on one day. Group them with --bucket, or save them as dates.`,
    );
  };
  return Object.fromEntries(
    Object.entries(dict).map(([level, members]) => [
      level,
      spell(level, members),
    ]),
  );
}
