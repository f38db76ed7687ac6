import type { Field } from '../../../model/types';
import type { WidgetHost } from './host';
import { fill } from './words';

const ISO_DATE = /^\d{4}-\d\d(-\d\d)?$/;

/** A level or a property as a heading: `store_type` is "Store type". */
export function headingOf(name: string): string {
  return name.replace(/_/g, ' ').replace(/^./, (first) => first.toUpperCase());
}

export const levelName = (
  { view, words }: WidgetHost,
  level: string,
): string =>
  level === view.measureLevel && /^(kpi|measure)$/.test(level)
    ? words.measure
    : headingOf(level);

/** The time of a member such as `2020-03` or `2020-03-31`, or else `NaN`. */
export const timeOf = (member: string): number =>
  ISO_DATE.test(member) ? Date.parse(member) : NaN;

/** A member's label, or a date as the locale writes it. A short one suits an axis. */
export function memberName(
  { view, locale }: WidgetHost,
  level: string,
  member: string,
  isShort = false,
): string {
  const label = view.labelOf(level, member);
  const time = timeOf(member);
  if (Number.isNaN(time) || (label !== member && !isShort)) return label;
  const hasDay = member.length > 7;
  const members = view.dict?.[level] ?? [];
  const isOneYear = members[0]?.slice(0, 4) === members.at(-1)?.slice(0, 4);
  try {
    return new Date(time).toLocaleDateString(locale, {
      timeZone: 'UTC',
      year: isShort && isOneYear ? undefined : 'numeric',
      month: 'short',
      day: hasDay ? 'numeric' : undefined,
    });
  } catch {
    // A wrong locale is reported by each widget.
    return member;
  }
}

/** A field's measure, with its period and its change. */
export function fieldName(host: WidgetHost, field: Field): string | undefined {
  const { view, words } = host;
  const { label, weight } = view.describe(field);
  if (label === undefined) return undefined;
  const { delta, over } = {
    ...(field.property === 'kpi_value' && view.kpi),
    ...field,
  };
  let name = headingOf(label);
  if (over) {
    const period = periodName(host, over);
    // A weighted measure is the same measure over a period, and any other is not.
    const { of = weight ? undefined : 'sum' } = over;
    name = of
      ? fill(words.rolledUp, name, words[of].toLowerCase(), period)
      : `${name}, ${period}`;
  }
  if (delta?.from === undefined) return delta ? fill(words.change, name) : name;
  const { levelName, from } = delta;
  const to = endOfComparison(host, { delta, over }) ?? from;
  return fill(
    words.since,
    name,
    to === from
      ? memberName(host, levelName, String(from))
      : periodName(host, { levelName, from, to }),
  );
}

/** A period is compared with one of the same length. This is where that ends, or `null` if the level ends first. */
export function endOfComparison(
  { view }: WidgetHost,
  { delta, over }: Pick<Field, 'delta' | 'over'>,
): string | null | undefined {
  if (!over || delta?.from === undefined || delta.levelName !== over.levelName)
    return undefined;
  const members = view.dict?.[over.levelName] ?? [];
  const [start, first, last] = [delta.from, over.from, over.to].map((member) =>
    members.indexOf(String(member)),
  );
  return members[start! + last! - first!] ?? null;
}

export const periodName = (
  host: WidgetHost,
  { levelName: level, from, to }: NonNullable<Field['over']>,
): string =>
  [from, to]
    .map((member) => memberName(host, level, String(member), true))
    .join(' – ');

/** The property that names a feature, unless the app says which. */
export const namingProperty = (
  { view }: WidgetHost,
  given?: string,
): string | undefined =>
  given ?? view.properties.find((name) => /^name$/i.test(name));
