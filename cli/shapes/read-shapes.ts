import { nameColumn } from '../../lib/column-names.js';
import type { Matcher } from '../../readers/cube/read-rows';
import { cleanKey, fitWidths, wholeKey } from '../../readers/join/keys';
import { counted, InputError, Tally, type Notes } from '../../readers/messages';
import { tidy } from '../../readers/header';
import { keyColumnsOf, placeOf, type Table } from '../../readers/table';
import { noParts, type Parts } from './geometry';
import type { Places } from './places';
import { ShapeSet, type Shape } from './shape-set';

interface ShapeOptions {
  id?: string;
  nullIsland?: 'keep' | 'drop';
}

type KeyReader = (cells: readonly string[], line: number) => string;

/** Reads a row's key from its columns. With none, the rows are numbered from 1. */
async function keyReader(
  table: Table,
  columns: readonly number[],
): Promise<KeyReader> {
  if (columns.length === 0) {
    const numbers: number[] = [];
    let count = 0;
    return (_, line) => String((numbers[line] ??= ++count));
  }
  if (columns.length === 1)
    return (cells) => cleanKey(cells[columns[0]!] ?? '');
  const partsOf = (cells: readonly string[]): string[] =>
    columns.map((column) => cleanKey(cells[column] ?? ''));
  // Padding keeps 1 + 11 apart from 11 + 1.
  const widths = columns.map(() => 0);
  await table.scan((cells) => fitWidths(widths, partsOf(cells)), columns);
  return (cells) => wholeKey(partsOf(cells), widths);
}

const isNullIsland = ({ points }: Parts): boolean =>
  points.length === 1 && points[0]![0] === 0 && points[0]![1] === 0;

/** Gathers the shapes by their keys. The matcher finds the shape of each of their own rows. */
export async function readShapes(
  places: Places,
  { id, nullIsland }: ShapeOptions,
  notes: Notes,
): Promise<{ shapes: Shape[]; matcher: Matcher }> {
  const { table } = places;
  const keyColumns = id ? keyColumnsOf(table, id) : [];
  const keyOf = await keyReader(table, keyColumns);
  const idOf = (key: string, line: number): string | number => {
    if (!id) return Number(key);
    const value =
      keyColumns.length === 1 && places.valueAt?.(line, keyColumns[0]!);
    if (typeof value !== 'number' || !Number.isFinite(value)) return key;
    if (Math.abs(value) <= Number.MAX_SAFE_INTEGER) return value;
    throw new InputError(
      `${placeOf(table, line)}: the key ${value} is too large to be exact as a number. Write it in quotes.`,
    );
  };

  const set = new ShapeSet(table.path);
  const named = nameColumn(table.columns);
  const atZero = new Set<string>();
  await table.scan((cells, line) => {
    let parts = places.partsOf(cells, line);
    if (!parts) return;
    const key = keyOf(cells, line);
    if (isNullIsland(parts)) {
      atZero.add(key);
      if (nullIsland === 'drop') parts = noParts();
    }
    const name = (): string =>
      tidy(cells[named] ?? '') || `${table.unit} ${line}`;
    set.add(idOf(key, line), parts, line, name);
  });
  places.finish?.();
  if (atZero.size > 0 && !nullIsland) {
    const keys = new Tally();
    for (const key of atZero) keys.add(key);
    notes.add(
      'null-island',
      `${counted(keys.count, 'point')} at 0, 0, which often stands for an unknown place: ${String(keys)}. Give --null-island drop, or --null-island keep.`,
    );
  }
  return {
    shapes: set.finish(notes),
    matcher: {
      keyColumns,
      match: (cells, line) => set.indexOf(keyOf(cells, line), line),
    },
  };
}
