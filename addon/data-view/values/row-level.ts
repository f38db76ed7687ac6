import type { DateOrder } from '../../model/dates';
import { AmbiguousDateError, sortMembers } from '../../model/member-order';
import { show } from '../../model/messages';
import { LoadError } from '../../model/table-protocol';
import { toPlainValue } from '../../model/values';

const spellingOf = (cell: unknown): unknown =>
  cell instanceof Date ? `\0${cell.getTime()}` : cell;

const memberOf = (cell: unknown): string =>
  String(toPlainValue(cell) ?? '').trim();

/** A level's members, in the order that `pack` gives them. */
export function membersIn(
  rows: readonly Record<string, unknown>[],
  level: string,
  dates?: DateOrder,
): string[] {
  const members = new Map<unknown, string>();
  rows.forEach(({ [level]: cell }, at) => {
    const spelling = spellingOf(cell);
    if (members.has(spelling)) return;
    if (memberOf(cell) === '')
      throw new Error(
        `The table's row ${at} has nothing under the level ${show(level)}. Fill it in, or remove the row.`,
      );
    members.set(spelling, memberOf(cell));
  });
  try {
    return sortMembers(level, [...new Set(members.values())], dates, new Set());
  } catch (error) {
    if (!(error instanceof AmbiguousDateError)) throw error;
    throw new Error(
      `${error.message}. Write the dates as 2020-12-31, or give the table \`dates\`: "dmy", "mdy" or "ymd".`,
    );
  }
}

/** Gives the position of a row's member in its level. */
export function positionReader(
  level: string,
  members: readonly string[],
): (row: Record<string, unknown>, at: number) => number {
  const positions = new Map<unknown, number>(members.map((one, i) => [one, i]));
  return ({ [level]: cell }, at) => {
    const spelling = spellingOf(cell);
    const known = positions.get(spelling);
    if (known !== undefined) return known;
    const position = positions.get(memberOf(cell));
    if (position === undefined)
      throw new LoadError(
        `The table's row ${at} has ${show(memberOf(cell))} under ${show(level)}, which is not among its \`members\`. Add it there, or leave \`members\` out.`,
      );
    positions.set(spelling, position);
    return position;
  };
}
