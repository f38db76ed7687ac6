import { checkField } from '../../addon/data-view/shared/checks';
import type {
  MapFeature,
  Queries,
} from '../../addon/data-view/shared/protocol';
import type {
  FeatureId,
  FeatureRecord,
  PageOptions,
  Value,
} from '../../addon/data-view/shared/types';
import type { Selection } from '../selection';
import { valueAt } from '../columns/column';
import type { FeatureTable } from '../table/table';
import { matchesProperties } from '../tiles/fragments';
import { checkPage } from './arguments';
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
  query: PageOptions,
): QueryPlan<FeatureRecord[]> {
  const page = checkPage(query);
  return records(selection, () =>
    selection.rows({ ignoreFilter: query.ignoreFilter }).slice(...page),
  );
}

export function feature(
  selection: Selection,
  { id }: { id: FeatureId },
): QueryPlan<FeatureRecord | undefined> {
  return firstRecord(selection, () => selection.table.rowOf(id));
}

/** The map also picks features that a filter made transparent. */
export function firstDrawn(
  selection: Selection,
  { candidates }: Queries['firstDrawn'][0],
): QueryPlan<FeatureRecord | undefined> {
  return firstRecord(selection, () => {
    const passing = selection.passing();
    for (const candidate of candidates) {
      const row = rowOfPicked(selection.table, candidate);
      if (row !== undefined && passing[row]) return row;
    }
    return undefined;
  });
}

function records(
  selection: Selection,
  findRows: () => ArrayLike<number>,
): QueryPlan<FeatureRecord[]> {
  let rows: ArrayLike<number>;
  return {
    columns: 'all',
    rows: () => (rows = findRows()),
    compute: () => Array.from(rows, (row) => recordOf(selection, row)),
  };
}

function firstRecord(
  selection: Selection,
  findRow: () => number | undefined,
): QueryPlan<FeatureRecord | undefined> {
  const plan = records(selection, () => [findRow() ?? []].flat());
  return { ...plan, compute: () => plan.compute()[0] };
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

function recordOf({ table, columns }: Selection, row: number): FeatureRecord {
  const properties = columns.record(row);
  return {
    ...properties,
    id:
      table.identity.ids[row] ??
      (properties['id'] as FeatureId | undefined) ??
      null,
  };
}
