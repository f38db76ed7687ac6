import type { Field } from '../../../model/types';
import type { TrackedView } from '../../../ember/view/view';

/** The KPI at another member of a level. It stays a change or a period, unless the period is of that level. */
export function movedKpi(
  { kpi, dict, coordinates, dataProperty }: TrackedView,
  level: string,
  member: string,
): Field {
  // With no KPI of the cube yet, the other levels start at their first members.
  const filter = Object.fromEntries(
    Object.entries(dict ?? {}).map(([name, [first]]) => [
      name,
      name === level ? member : (coordinates?.[name] ?? first!),
    ]),
  );
  const over = kpi?.over?.levelName === level ? undefined : kpi?.over;
  return { property: dataProperty!, filter, delta: kpi?.delta, over };
}
