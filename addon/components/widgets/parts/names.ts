import type { Field } from '../../../model/types';
import { KPI } from './fields';
import type { WidgetHost, Wording } from './host';
import { fill } from './words';

type Span = Pick<Field, 'delta' | 'over'>;

const ISO_DATE = /^\d{4}-\d\d(-\d\d)?$/;

/** What the app calls a level or a property, if it has said. */
export function givenName(
  { labels }: Wording,
  name: string,
): string | undefined {
  const label: unknown = labels?.[name];
  return typeof label === 'string' ? label : undefined;
}

/** A level or a property as a heading. Unless the app names it, `store_type` is "Store type". */
export const headingOf = (wording: Wording, name: string): string =>
  givenName(wording, name) ??
  name.replace(/_/g, ' ').replace(/^./, (first) => first.toUpperCase());

export const levelName = (wording: Wording, level: string): string =>
  level === wording.view.measureLevel && /^(kpi|measure)$/.test(level)
    ? (givenName(wording, level) ?? wording.words.measure)
    : headingOf(wording, level);

const dateFormats = new Map<string, Intl.DateTimeFormat>();

/** A format is slow to make, and a level may have thousands of dates. */
function dateFormat(
  locale: string | undefined,
  hasYear: boolean,
  hasDay: boolean,
): Intl.DateTimeFormat {
  const key = `${locale} ${hasYear} ${hasDay}`;
  const format =
    dateFormats.get(key) ??
    new Intl.DateTimeFormat(locale, {
      timeZone: 'UTC',
      year: hasYear ? 'numeric' : undefined,
      month: 'short',
      day: hasDay ? 'numeric' : undefined,
    });
  dateFormats.set(key, format);
  return format;
}

/** A member's label, or a date as the locale writes it. A short one suits an axis. */
export function memberName(
  { view, locale }: Wording,
  level: string,
  member: string,
  isShort = false,
): string {
  const label = view.labelOf(level, member);
  const time = ISO_DATE.test(member) ? Date.parse(member) : NaN;
  if (Number.isNaN(time) || (label !== member && !isShort)) return label;
  const hasDay = member.length > 7;
  const members = view.dict?.[level] ?? [];
  const isOneYear = members[0]?.slice(0, 4) === members.at(-1)?.slice(0, 4);
  try {
    return dateFormat(locale, !(isShort && isOneYear), hasDay).format(time);
  } catch {
    // A wrong locale is reported by each widget.
    return member;
  }
}

/** The change and the period that a field takes from the KPI, and so that the app could not foresee. */
export function inherited({ view }: Wording, field: Field): Span {
  const takes = <Name extends keyof Span>(name: Name): Span[Name] =>
    (field[name] ? field[name] === view.kpi?.[name] : field.property === KPI)
      ? view.kpi?.[name]
      : undefined;
  return { delta: takes('delta'), over: takes('over') };
}

export const spanOf = (wording: Wording, field: Field): Span => {
  const { delta, over } = inherited(wording, field);
  return { delta: field.delta ?? delta, over: field.over ?? over };
};

/** A name with a period and a change after it. */
export function withSpan(
  wording: Wording,
  base: string,
  { delta, over }: Span,
  isWeighted: boolean,
): string {
  const { words } = wording;
  let name = base;
  if (over) {
    const period = periodName(wording, over);
    // A weighted measure is the same measure over a period, and any other is not.
    const { of = isWeighted ? undefined : 'sum' } = over;
    name = of
      ? fill(words.rolledUp, name, words[of].toLowerCase(), period)
      : `${name}, ${period}`;
  }
  if (!delta) return name;
  const earlier = comparedPeriod(wording, { delta, over });
  if (earlier) return fill(words.since, name, periodName(wording, earlier));
  return delta.from === undefined
    ? fill(words.change, name)
    : fill(
        words.since,
        name,
        memberName(wording, delta.levelName, String(delta.from)),
      );
}

/** A field's measure, with its period and its change. `fallback` is for a cube that names no measures. */
export function fieldName(
  wording: Wording,
  field: Field,
  fallback?: string,
): string | undefined {
  const { label, weight } = wording.view.describe(field);
  const span = spanOf(wording, field);
  const base =
    label === undefined
      ? (fallback ?? ((span.delta ?? span.over) && wording.words.value))
      : headingOf(wording, label);
  return base && withSpan(wording, base, span, Boolean(weight));
}

/** A period is compared with one of the same length. This is that one, or `null` if the level does not have all of it. */
export function comparedPeriod(
  { view }: Wording,
  { delta, over }: Span,
): Field['over'] | null {
  if (!over || delta?.levelName !== over.levelName) return undefined;
  const members = view.dict?.[over.levelName] ?? [];
  const placeOf = (member: string | number): number =>
    members.indexOf(String(member));
  const start =
    delta.from === undefined
      ? placeOf(over.from) - (delta.steps ?? 1)
      : placeOf(delta.from);
  const [from, to] = [
    members[start],
    members[start + placeOf(over.to) - placeOf(over.from)],
  ];
  return from === undefined || to === undefined ? null : { ...over, from, to };
}

export const periodName = (
  wording: Wording,
  { levelName: level, from, to }: NonNullable<Field['over']>,
): string =>
  [...new Set([from, to].map(String))]
    .map((member) => memberName(wording, level, member, true))
    .join(' – ');

/** The property that names a feature, unless the app says which. */
export const namingProperty = (
  { view }: WidgetHost,
  given?: string,
): string | undefined =>
  given ?? view.properties.find((name) => /^name$/i.test(name));
