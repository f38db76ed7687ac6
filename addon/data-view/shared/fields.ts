import {
  type CellName,
  cellColumn,
  type ColumnName,
  propertyColumn,
} from './column-name';
import { coordinatesAt, cubeSize, indexOf } from './dictionary';
import { must, nameError, unknownName } from './messages';
import type { Dictionary, Field } from './types';

export const ACTIVE_KPI = 'kpi_value';

/** What fields can refer to. */
export interface Catalog {
  dataProperty?: string;
  dict: Dictionary | null;
  /** Plain properties; empty while none is known, when any name passes. */
  properties: readonly string[];
}

/** The column that a field names, or an error that lists the valid names. */
export function resolveField(
  { property, filter }: Field,
  catalog: Catalog,
  kpi: ColumnName | null,
): ColumnName {
  const { dataProperty, properties } = catalog;
  if (property === ACTIVE_KPI) {
    if (kpi === null)
      throw new Error(
        `"${ACTIVE_KPI}" is the active KPI, and there is none. Call setKPI first.`,
      );
    return filter !== undefined && kpi.kind === 'cell'
      ? resolveCell(filter, catalog.dict, kpi)
      : kpi;
  }
  if (property === dataProperty) return resolveCell(filter, catalog.dict, kpi);

  if (properties.length > 0 && !properties.includes(property)) {
    throw unknownName(
      'property',
      property,
      dataProperty ? [...properties, dataProperty] : properties,
    );
  }
  if (
    filter !== undefined &&
    (typeof filter === 'number' || Object.keys(filter).length > 0)
  ) {
    throw nameError(
      `"${property}" is not the packed property, so it takes no filter. ` +
        (dataProperty
          ? `Use "${dataProperty}".`
          : 'Give the view `dataProperty` and `dict`.'),
    );
  }
  return propertyColumn(property);
}

function resolveCell(
  filter: Field['filter'],
  dict: Dictionary | null,
  kpi: ColumnName | null,
): CellName {
  if (typeof filter === 'number') {
    const size = dict ? cubeSize(dict) : Infinity;
    must(filter < size, "A KPI's index", `from 0 to ${size - 1}`, filter);
    return cellColumn(filter);
  }
  if (filter === undefined && kpi?.kind === 'cell') return kpi;
  const levels = needDictionary(dict);
  return cellColumn(
    indexOf(levels, {
      ...(kpi?.kind === 'cell' && coordinatesAt(levels, kpi.index)),
      ...filter,
    }),
  );
}

export function needDictionary(dict: Dictionary | null): Dictionary {
  if (dict) return dict;
  throw nameError(
    "Levels need a dictionary. Put `dict` in the source's TileJSON, or give it to the view.",
  );
}
