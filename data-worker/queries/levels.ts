import { coordinatesAt } from '../../addon/data-view/shared/dictionary';
import { needDictionary } from '../../addon/data-view/shared/fields';
import type { Dictionary } from '../../addon/data-view/shared/types';
import type { Selection } from '../selection';

/** The dictionary, and the active KPI's place in it; no members if the KPI is not packed. */
export function activeLevels({ catalog, kpi }: Selection): {
  dict: Dictionary;
  active: Record<string, string>;
} {
  const dict = needDictionary(catalog.dict);
  return {
    dict,
    active: kpi?.kind === 'cell' ? coordinatesAt(dict, kpi.index) : {},
  };
}
