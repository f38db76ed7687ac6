import { readRows, type RowOptions, type Rows } from './cube/read-rows';
import type { Notes } from './messages';
import { keyColumnsOf, type Table } from './table';
import { betterKey } from './join/better-key';
import { Join } from './join/join';

/** Reads the table into the shapes' order, and says what did not match. `own` holds the shapes' properties. */
export async function joinTable(
  table: Table,
  own: Table | undefined,
  keys: readonly string[],
  options: RowOptions & { tableId: string },
  notes: Notes,
): Promise<Rows & { has: (shape: number) => boolean }> {
  const { tableId } = options;
  const join = new Join(keys, keyColumnsOf(table, tableId));
  const rows = await readRows(table, keys, join, options, notes);
  const { matches } = rows;
  keys.forEach((key, shape) => {
    if (!join.has(shape)) matches.shapesWithoutRow.add(key);
  });
  const advice =
    own && matches.shapesWithoutRow.count > 0 && matches.strayKeys.size > 0
      ? await betterKey(
          own,
          keys.filter((_, shape) => join.has(shape)),
          matches.strayKeys,
          tableId,
        )
      : undefined;
  matches.checkAny(
    keys,
    advice ??
      `Check --id and --table-id${options.layout ? ', or give only the two files for a suggestion' : ''}.`,
  );
  join.report(notes);
  if (advice) notes.add('better-key', advice);
  return { ...rows, has: (shape) => join.has(shape) };
}
