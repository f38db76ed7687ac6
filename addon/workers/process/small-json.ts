import { isLiteral } from '../wire/objects';

const MOST_OBJECTS = 32;
const MOST_MEMBERS = 32;
const LONGEST_TEXT = 1000;

/** Whether a value is small, and JSON would carry it exactly as a clone does. */
export function isSmallJson(value: unknown, seen: object[] = []): boolean {
  if (typeof value === 'number')
    return Number.isFinite(value) && !Object.is(value, -0);
  if (typeof value === 'string') return value.length <= LONGEST_TEXT;
  if (typeof value === 'boolean' || value === null) return true;
  if (typeof value !== 'object' || !isLiteral(value)) return false;
  if (seen.includes(value) || seen.push(value) > MOST_OBJECTS) return false;

  const isList = Array.isArray(value);
  if (isList && (value.length > MOST_MEMBERS || value.includes(undefined)))
    return false;
  const members = Object.values(value);
  return (
    (isList
      ? members.length === value.length
      : members.length <= MOST_MEMBERS) &&
    members.every((member) => isSmallJson(member, seen))
  );
}
