import { flag, counted } from '../messages';
import type { Table } from '../table';
import { sampleOf } from './sample';
import { cleanKey, loosen } from './keys';

/** Advice on a column of the shapes that would match more of the table's keys, if there is one. */
export async function betterKey(
  shapes: Table,
  matchedKeys: readonly string[],
  strayKeys: Iterable<string>,
  tableId: string,
): Promise<string | undefined> {
  const keys = new Set(
    [...matchedKeys, ...strayKeys].map((key) => loosen(cleanKey(key))),
  );
  const { rows } = await sampleOf(shapes);
  let best = { name: '', count: matchedKeys.length };
  for (const [column, name] of shapes.columns.entries()) {
    const values = rows.map((cells) => loosen(cells[column]!));
    const { size: count } = new Set(values.filter((value) => keys.has(value)));
    if (count > best.count) best = { name, count };
  }
  if (!best.name) return undefined;
  return `With ${flag('id', best.name)} ${flag('table-id', tableId)}, ${counted(best.count, 'shape')} would match.`;
}
