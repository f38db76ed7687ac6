import { checkField } from '../../addon/model/checks';
import { derivedProperties } from '../../addon/model/catalog';
import { cellColumn, propertyColumn } from '../../addon/model/column-name';
import type { Queries } from '../../addon/model/protocol';
import type {
  FeatureId,
  FeatureOptions,
  FeatureRecord,
  Value,
} from '../../addon/model/types';
import type { Selection } from '../selection/selection';
import { valueAt } from '../columns/column';
import { checkPage } from './arguments';
import { resolveItems } from './items';
import type { RowQuery } from './plan';

export function values(
  selection: Selection,
  query: Queries['values'][0],
): RowQuery<(Value | null)[]> {
  const name = selection.resolve(checkField(query)).column;
  return {
    columns: [name],
    compute() {
      const column = selection.columns.get(name);
      return Array.from(selection.subset.rows(query.isSource), (row) =>
        valueAt(column, row),
      );
    },
  };
}

export function count(selection: Selection): RowQuery<number> {
  return { columns: [], compute: () => selection.subset.rows().length };
}

export function features(
  selection: Selection,
  query: Queries['features'][0],
): RowQuery<FeatureRecord[]> {
  const page = checkPage(query);
  return records(selection, query, () =>
    selection.subset.rows().slice(...page),
  );
}

export function feature(
  selection: Selection,
  query: Queries['feature'][0],
): RowQuery<FeatureRecord | undefined> {
  return firstRecord(selection, query, () => selection.rowSet.rowOf(query.id));
}

/** The map also picks features that a filter made transparent. */
export function firstDrawn(
  selection: Selection,
  query: Queries['firstDrawn'][0],
): RowQuery<FeatureRecord | undefined> {
  return firstRecord(selection, query, () => {
    const passing = selection.subset.passing();
    for (const candidate of query.candidates) {
      const row = selection.rowSet.rowOfPicked(candidate);
      if (row !== undefined && passing[row]) return row;
    }
    return undefined;
  });
}

export function records(
  selection: Selection,
  { fields }: FeatureOptions,
  findRows: () => Uint32Array,
): RowQuery<FeatureRecord[]> {
  const { rowSet, columns, catalog } = selection;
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
          rowSet.ids[row] ??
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
): RowQuery<FeatureRecord | undefined> {
  const plan = records(selection, options, () =>
    Uint32Array.from([findRow() ?? []].flat()),
  );
  return { ...plan, compute: async (need) => (await plan.compute(need))[0] };
}
