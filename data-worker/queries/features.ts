import { checkField } from '../../addon/data-view/shared/checks';
import type { ColumnName } from '../../addon/data-view/shared/column-name';
import type {
  MapFeature,
  Queries,
} from '../../addon/data-view/shared/protocol';
import type {
  FeatureId,
  FeatureOptions,
  FeatureRecord,
  Value,
} from '../../addon/data-view/shared/types';
import type { Need } from '../need';
import type { Selection } from '../selection';
import { valueAt } from '../columns/column';
import type { FeatureTable } from '../table/table';
import { matchesProperties } from '../tiles/fragments';
import { checkPage } from './arguments';
import { type Change, change, inputsOf, resolveItems } from './items';
import type { QueryPlan } from './plan';

export function values(
  selection: Selection,
  query: Queries['values'][0],
): QueryPlan<(Value | null)[]> {
  const name = selection.resolve(checkField(query));
  return {
    columns: [name],
    compute() {
      const column = selection.columns.get(name);
      return Array.from(selection.rows(query), (row) => valueAt(column, row));
    },
  };
}

export function features(
  selection: Selection,
  query: Queries['features'][0],
): QueryPlan<FeatureRecord[]> {
  const page = checkPage(query);
  return records(selection, query, () =>
    selection.rows({ ignoreFilter: query.ignoreFilter }).slice(...page),
  );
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

function records(
  selection: Selection,
  { fields }: FeatureOptions,
  findRows: () => Uint32Array,
): QueryPlan<FeatureRecord[]> {
  const { table, columns } = selection;
  const items = fields && resolveItems(selection, fields, 'The fields', 0);

  const chosen = async (rows: Uint32Array, need: Need) => {
    await columns.load({ columns: items!.flatMap(inputsOf), rows }, need);
    return Array.from(rows, (row) =>
      Object.fromEntries(
        fields!.flatMap(({ name }, i) =>
          name === 'id' ? [] : [[name, itemAt(selection, items![i]!, row)]],
        ),
      ),
    );
  };
  return {
    columns: [],
    async compute(need) {
      const rows = findRows();
      if (rows.length === 0) return [];
      const found = await (items
        ? chosen(rows, need)
        : columns.records(rows, need));
      return found.map((properties, i) => ({
        ...properties,
        id:
          table.identity.ids[rows[i]!] ??
          (properties['id'] as FeatureId | undefined) ??
          null,
      }));
    },
  };
}

function itemAt(
  { columns }: Selection,
  item: ColumnName | Change,
  row: number,
): Value | null {
  if (item.kind !== 'change') return columns.valueAt(item, row);
  const [now, before] = [item.now, item.earlier].map(
    (name) => (name && columns.valueAt(name, row)) ?? NaN,
  ) as [number, number];
  const value = change(now, before, item.isAbsolute);
  return Number.isNaN(value) ? null : value;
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
