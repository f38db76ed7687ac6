import type { DateOrder } from '../../addon/data-view/shared/dates';
import {
  AmbiguousDateError,
  sortMembers,
} from '../../addon/data-view/shared/member-order';
import { InputError, type Notes } from '../messages';

/** `sortMembers`, with the flag that settles an ambiguous date. */
export function orderMembers(
  level: string,
  members: readonly string[],
  dateOrder: DateOrder | undefined,
  notes: Notes,
): string[] {
  try {
    return sortMembers(level, members, dateOrder, notes);
  } catch (error) {
    if (!(error instanceof AmbiguousDateError)) throw error;
    throw new InputError(`${error.message}. Give --dates dmy, mdy or ymd.`);
  }
}
