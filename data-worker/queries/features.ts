import { checkField } from '../../addon/model/checks';
import { derivedProperties } from '../../addon/model/catalog';
import { cellColumn, propertyColumn } from '../../addon/model/column-name';
import type { MapFeature, Queries } from '../../addon/model/protocol';
import type {
  FeatureId,
  FeatureOptions,
  FeatureRecord,
  Value,
} from '../../addon/model/types';
import type { Selection } from '../selection';
import { valueAt } from '../columns/column';
import type { FeatureTable } from '../rows/table';
import { matchesProperties } from '../tiles/fragments';
import { checkPage } from './arguments';
import { resolveItems } from './items';
import type { QueryPlan } from './plan';

export function values(
  selection: Selection,
  query: Queries['values'][0],
): QueryPlan<(Value | null)[]> {
  const name = selection.resolve(checkField(query)).column;
  return {
    columns: [name],
    compute() {
      const column = selection.columns.get(name);
      return Array.from(selection.rows(query), (row) => valueAt(column, row));
    },
  };
}

export function count(selection: Selection): QueryPlan<number> {
  return { columns: [], compute: () => selection.rows().length };
}

export function features(
  selection: Selection,
  query: Queries['features'][0],
): QueryPlan<FeatureRecord[]> {
  const page = checkPage(query);
  return records(selection, query, () => selection.rows().slice(...page));
}

export function feature(
  selection: Selection,
  query: Queries['feature'][0],
): QueryPlan<FeatureRecord | undefined> {
  return firstRecord(selection, query, () => selection.table.rowOf(query.id));
}

/** The map also picks features that a filter made transparent. */
export function firstDrawn(
  selection: Selection,
  query: Queries['firstDrawn'][0],
): QueryPlan<FeatureRecord | undefined> {
  return firstRecord(selection, query, () => {
    const passing = selection.passing();
    for (const candidate of query.candidates) {
      const row = rowOfPicked(selection.table, candidate);
      if (row !== undefined && passing[row]) return row;
    }
    return undefined;
  });
}

export function records(
  selection: Selection,
  { fields }: FeatureOptions,
  findRows: () => Uint32Array,
): QueryPlan<FeatureRecord[]> {
  const { table, columns, catalog } = selection;
  const items =
    fields ??
    derivedProperties(catalog).map((name) => ({ name, property: name }));
  const read = resolveItems(selection, items, 'The fields', 0);
  const everything = [
    ...catalog.properties.map(propertyColumn),
    ...(catalog.dataProperty === undefined ? [] : [cellColumn(0)]),
  ];

  return {
    columns: [],
    laterColumns: fields ? read : everything,
    async compute(need) {
      const rows = findRows();
      if (rows.length === 0) return [];
      const [stored] = await Promise.all([
        fields ? undefined : columns.records(rows, need),
        columns.load({ columns: read, rows }, need),
      ]);
      const lists = read.map((name) => columns.valuesAt(name, rows));
      return Array.from(rows, (row, i) => ({
        ...stored?.[i],
        ...Object.fromEntries(
          items
            .map(({ name }, item) => [name, lists[item]![i]] as const)
            // As with any plain property, a whole record leaves out a missing one.
            .filter(([, value]) => fields ?? value !== null),
        ),
        id:
          table.identity.ids[row] ??
          (stored?.[i]!['id'] as FeatureId | undefined) ??
          null,
      }));
    },
  };
}

function firstRecord(
  selection: Selection,
  options: FeatureOptions,
  findRow: () => number | undefined,
): QueryPlan<FeatureRecord | undefined> {
  const plan = records(selection, options, () =>
    Uint32Array.from([findRow() ?? []].flat()),
  );
  return { ...plan, compute: async (need) => (await plan.compute(need))[0] };
}

function rowOfPicked(
  table: FeatureTable,
  { id, properties }: MapFeature,
): number | undefined {
  const { idProperty, identity, schema } = table;
  const named = identity.rowById.get(
    (idProperty === undefined ? id : properties[idProperty]) as FeatureId,
  );
  if (named !== undefined) return named;

  // Without an id of its own, a feature is known only by its properties.
  for (let row = 0; row < table.length; row++) {
    if (table.isNamed(row)) continue;
    const { tile, fragment } = table.representativeOf(row);
    if (matchesProperties(tile, fragment, properties, schema.dataProperty))
      return row;
  }
  return undefined;
}
