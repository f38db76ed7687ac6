import { type DateOrder, parseDate } from './dates';
import { show } from './messages';

/** Members that sort in two ways. The catcher knows how a user can settle it, and ends the sentence. */
export class AmbiguousDateError extends Error {}

const NUMBER = /^[-+]?(\d+([.,]\d*)?|\.\d+)$/;
/** A number in groups of digits, with the mark between them. The groups before the last have two digits in India. */
const GROUPED =
  /^[-+]?[1-9]\d{0,2}([.,'’\s])(\d{2,3}\1)*\d{3}((?!\1)[.,]\d+)?$/;
const DOTTED_DATE = /^\d\d?\. ?\d\d?\. ?\d/;

function sortedBy(members: readonly string[], ranks: number[]): string[] {
  return [...members.keys()]
    .sort((a, b) => ranks[a]! - ranks[b]!)
    .map((i) => members[i]!);
}

/**
 * The members without their marks between thousands. Where a mark could also start three decimals, a comma is
 * taken for thousands. A dot is not, unless `1.000` stands beside `500`: no one format writes both as decimals.
 */
function ungrouped(members: readonly string[]): readonly string[] {
  const marks = members.map((member) => GROUPED.exec(member)?.[1]);
  const areSpaces = (mark: string): boolean => !'.,'.includes(mark);
  const isGrouping = (mark: string): boolean =>
    members.every((member, i) => marks[i] === mark || !member.includes(mark));
  const dotsGroup =
    isGrouping('.') &&
    (members.some((member) => /\.\d+[.,]/.test(member)) ||
      (members.some((member) => /\.\d\d0$/.test(member)) &&
        members.some((member) => !member.includes('.'))));
  const mark = dotsGroup ? '.' : isGrouping(',') ? ',' : undefined;
  return members.map((member, i) => {
    const own = marks[i];
    return own && (own === mark || areSpaces(own))
      ? member.replaceAll(own, '')
      : member;
  });
}

/** The date orders to try. A date with dots, such as `01.02.2020`, always has the day first. */
function ordersFor(members: readonly string[]): DateOrder[] {
  if (members.every((member) => DOTTED_DATE.test(member))) return ['dmy'];
  const mayLeadWithYear = members.every((member) =>
    /^(\p{L}+\.?[ '-]+\d\d|\d\d[ -]\p{L}+)$/u.test(member),
  );
  return mayLeadWithYear ? ['ymd', 'dmy'] : ['dmy', 'mdy'];
}

/** Says why members that are mostly of one kind are not sorted. */
function noteOddOnes(
  level: string,
  members: readonly string[],
  odd: readonly string[],
  kind: string,
  notes: Set<string>,
): void {
  if (odd.length > members.length / 2) return;
  notes.add(
    `The level ${show(level)} keeps the table's order, since ${show(odd[0]!)} is not a ${kind} like the others.`,
  );
}

/** Adds a note about the first two members that may be spellings of the same thing. */
function noteTwins(
  level: string,
  members: readonly string[],
  meanings: readonly unknown[],
  likeness: string,
  notes: Set<string>,
): void {
  const spellings = new Map<unknown, string>();
  for (const [i, member] of members.entries()) {
    const twin = spellings.get(meanings[i]);
    if (twin) {
      notes.add(
        `${show(twin)} and ${show(member)} in the level ${show(level)} ${likeness}, and stay two members. To make them one, spell them alike.`,
      );
      return;
    }
    spellings.set(meanings[i], member);
  }
}

function sortDates(
  level: string,
  members: readonly string[],
  order: DateOrder | undefined,
  notes: Set<string>,
): string[] | undefined {
  const attempts = (order ? [order] : ordersFor(members)).map((each) =>
    members.map((member) => parseDate(member, each)),
  );
  const [times, rival] = attempts.filter((all) => !all.some(Number.isNaN));
  if (!times) {
    const failures = attempts
      .map((all) => members.filter((_, i) => Number.isNaN(all[i])))
      .sort((a, b) => a.length - b.length)[0]!;
    noteOddOnes(level, members, failures, 'date', notes);
    return undefined;
  }

  const sorted = sortedBy(members, times);
  const unsure = rival && members.find((_, i) => times[i] !== rival[i]);
  if (unsure) {
    const doubt = `The date ${show(unsure)} in the level ${show(level)} is ambiguous`;
    if (sortedBy(members, rival).some((member, i) => member !== sorted[i])) {
      throw new AmbiguousDateError(doubt);
    }
    notes.add(`${doubt}, but the members sort the same either way.`);
  }
  noteTwins(level, members, times, 'start on the same date', notes);
  return sorted;
}

/** Sorts members that are all numbers or all dates. Others keep their order. */
export function sortMembers(
  level: string,
  members: readonly string[],
  dateOrder: DateOrder | undefined,
  notes: Set<string>,
): string[] {
  // `01.2020` is read as January 2020, not as the number 1.202.
  const areMonths = members.every((member) =>
    /^\d\d\.(19|20)\d\d$/.test(member),
  );
  const plain = ungrouped(members);
  const others = members.filter((_, i) => !NUMBER.test(plain[i]!));
  if (!areMonths && others.length === 0) {
    const values = plain.map((member) => Number(member.replace(',', '.')));
    noteTwins(level, members, values, 'are the same number', notes);
    return sortedBy(members, values);
  }
  const dates = sortDates(level, members, dateOrder, notes);
  if (dates) return dates;

  if (others.length > 0) noteOddOnes(level, members, others, 'number', notes);
  const folded = members.map((member) =>
    member.toLowerCase().replace(/\s+/g, ''),
  );
  noteTwins(level, members, folded, 'differ only in case or spaces', notes);
  return [...members];
}
