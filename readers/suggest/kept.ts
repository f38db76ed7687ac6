import { isGroupName, nameColumn } from '../../lib/column-names.js';
import { findColumns, isPlace, keyParts } from '../header';
import { distinct, usedColumns, type Sample } from '../join/sample';
import type { TableOptions } from '../options';

/** A column of words, such as the state, that sorts the places into groups and tells namesakes apart. */
export function groupIn(
  sample: Sample,
  key: readonly number[],
): string | undefined {
  const { table, names, rows } = sample;
  const places = distinct(rows, key);
  const column = usedColumns(sample).find((i) => {
    if (!isGroupName(table.columns[i]!) || key.includes(i)) return false;
    const groups = distinct(rows, [i]);
    return (
      groups > 1 &&
      groups < places &&
      rows.every((cells) => !/^[\d\s.,-]+$/.test(cells[i]!)) &&
      distinct(rows, [...key, i]) === places
    );
  });
  return names[column ?? -1];
}

/** The column of the places' names. In a table, it must have one name for each `key`. */
export function nameIn(
  { table, names, rows }: Sample,
  key?: readonly number[],
): string | undefined {
  const column = nameColumn(table.columns);
  const isSteady =
    !key || distinct(rows, [...key, column]) === distinct(rows, key);
  return isSteady ? names[column] : undefined;
}

/** The columns that these options neither name nor match. */
export function leftOut(
  sample: Sample,
  {
    tableId = '',
    levels = [],
    values = [],
    keep = [],
    columns,
    bucket = [],
    where = [],
  }: TableOptions,
  coordinates: readonly number[] = [],
): string[] {
  const { table, names } = sample;
  const named = [
    ...keyParts(table, tableId),
    ...[levels, values, keep].flat(),
    ...[...bucket, ...where].map(({ column }) => column),
  ].filter(Boolean);
  const used = new Set([
    ...coordinates,
    ...named.flatMap((name) => findColumns(table.columns, name)),
  ]);
  return usedColumns(sample)
    .filter((i) => !used.has(i) && !columns?.test(table.columns[i]!))
    .map((i) =>
      !isPlace(names[i]!)
        ? names[i]!
        : `${table.columns[i]} ${names[i]}`.trim(),
    );
}
