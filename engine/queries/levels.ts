import { coordinatesAt } from '../../addon/data-view/dictionary';
import { needDictionary } from '../../addon/data-view/fields';
import type { Dictionary } from '../../addon/data-view/types';
import type { Selection } from '../selection';

/** The dictionary, and the active KPI's place in it; no members if the KPI is not packed. */
export function activeLevels({ table, kpi }: Selection): {
  dict: Dictionary;
  active: Record<string, string>;
} {
  const dict = needDictionary(table.schema.dict);
  return {
    dict,
    active: typeof kpi === 'number' ? coordinatesAt(dict, kpi) : {},
  };
}
