import type { Field } from '../../../model/types';
import { fingerprint } from '../../../ember/view/fingerprint';
import type { TrackedView } from '../../../ember/view/view';
import { KPI } from './fields';

const TIME_NAME =
  /^(year|quarter|month|week|weekday|day|date|hour|minute|time|period|season)s?$/i;
const DATE_START =
  /^(1[5-9]|2[0-2])\d\d(\D|$|\d\d(\d\d)?$)|^\d\d?[/.:-]\d\d?([/.:-]\d+)?$/;

/** Whether a level runs through time, by its name or its members. */
export function isTimeLevel(name: string, members: readonly string[]): boolean {
  return (
    TIME_NAME.test(name) || members.every((member) => DATE_START.test(member))
  );
}

/** Text that changes when a field comes to measure something else, but not when only its date changes. */
export function meaningOf(
  { kpi, coordinates, dict, dataProperty }: TrackedView,
  { property, filter }: Field,
): string {
  const followsKpi =
    (property === KPI || property === dataProperty) &&
    typeof filter !== 'number';
  if (!followsKpi) return '';
  if (!coordinates || !dict) return fingerprint(kpi);
  const members = Object.entries({ ...coordinates, ...filter }).filter(
    ([level]) => !isTimeLevel(level, dict[level] ?? []),
  );
  return fingerprint([members, property === KPI && [kpi?.delta, kpi?.over]]);
}
