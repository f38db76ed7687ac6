import { isTimeLevel } from '../../../model/time-level';
import type { Field } from '../../../model/types';
import { fingerprint } from '../../../ember/view/fingerprint';
import type { TrackedView } from '../../../ember/view/view';
import { KPI } from './fields';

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
