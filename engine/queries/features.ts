import { checkField } from '../../addon/data-view/checks';
import { cubeSize } from '../../addon/data-view/dictionary';
import type { MapFeature, Queries } from '../../addon/data-view/protocol';
import type {
  FeatureId,
  FeatureRecord,
  PageOptions,
  Value,
} from '../../addon/data-view/types';
import type { Selection } from '../selection';
import { valueAt } from '../table/column';
import type { Table } from '../table/table';
import { propertyOf } from '../tiles/tile';
import { asText } from '../values';
import { checkPage } from './arguments';

export function values(
  selection: Selection,
  query: Queries['values'][0],
): (Value | null)[] {
  const column = selection.table.column(selection.resolve(checkField(query)));
  return Array.from(selection.rows(query), (row) => valueAt(column, row));
}

export function features(
  selection: Selection,
  query: PageOptions,
): FeatureRecord[] {
  const rows = selection
    .rows({ ignoreFilter: query.ignoreFilter })
    .subarray(...checkPage(query));
  return Array.from(rows, (row) => recordOf(selection.table, row));
}

export function feature(
  { table }: Selection,
  { id }: { id: FeatureId },
): FeatureRecord | undefined {
  const row = table.rowOf(id);
  return row === undefined ? undefined : recordOf(table, row);
}

/** The map also picks features that a filter made transparent. */
export function firstDrawn(
  selection: Selection,
  { candidates }: Queries['firstDrawn'][0],
): FeatureRecord | undefined {
  const passing = selection.passing();
  for (const candidate of candidates) {
    const row = rowOfPicked(selection.table, candidate);
    if (row !== undefined && passing[row])
      return recordOf(selection.table, row);
  }
  return undefined;
}

function rowOfPicked(
  table: Table,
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
    const { tile, piece } = table.leaderOf(row);
    const isAlike = [...tile.properties.keys()].every(
      (name) =>
        asText(propertyOf(tile, piece, name)) === asText(properties[name]),
    );
    const packed = tile.packed?.textOf?.(piece);
    if (
      isAlike &&
      (packed === undefined ||
        asText(packed) === asText(properties[schema.dataProperty!]))
    )
      return row;
  }
  return undefined;
}

function recordOf(table: Table, row: number): FeatureRecord {
  const { tile, piece } = table.leaderOf(row);
  const { dataProperty, dict } = table.schema;
  const entries: [string, unknown][] = [...tile.properties.keys()].map(
    (name) => [name, propertyOf(tile, piece, name)],
  );
  if (dataProperty !== undefined)
    entries.push([
      dataProperty,
      tile.packed?.cube.row(piece) ??
        new Array(dict ? cubeSize(dict) : 0).fill(null),
    ]);
  const properties = Object.fromEntries(
    entries.filter(([, value]) => value !== undefined),
  );
  return {
    ...properties,
    id:
      table.identity.ids[row] ??
      (properties['id'] as FeatureId | undefined) ??
      null,
  };
}
