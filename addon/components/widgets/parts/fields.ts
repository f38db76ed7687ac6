import type { Field } from '../../../model/types';

export const KPI = 'kpi_value';

export const isKpi = (field: Field): boolean =>
  field.property === KPI && Object.keys(field).length === 1;

/** The field that a widget's arguments name; by default the KPI. */
export function fieldIn({
  property = KPI,
  filter,
  delta,
  over,
}: Partial<Field>): Field {
  return {
    property,
    ...(filter !== undefined && { filter }),
    ...(delta && { delta }),
    ...(over && { over }),
  };
}
