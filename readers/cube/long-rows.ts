import { coordinatesAt } from '../../addon/model/dictionary';
import { quote, ReadError } from '../messages';
import type { ReadResult } from '../read-types';
import { VALUES_LEVEL } from './layout';
import type { Rows } from './read-rows';

type LongTable = ReadResult['table'];
type Row = LongTable['rows'][number];

/** The name of the numbers in a wide table whose headers are only periods. */
const ONLY_VALUE = 'value';
const CELLS_BETWEEN_PAUSES = 200_000;

/** One member of each level but the values', with its columns of numbers by name. */
interface Slice {
  members: Row;
  columns: [name: string, values: Float64Array | undefined][];
}

function slicesOf({ dict, columns }: NonNullable<Rows['cube']>): Slice[] {
  const slices = new Map<string, Slice>();
  for (const [cell, column] of columns.entries()) {
    const { [VALUES_LEVEL]: name = ONLY_VALUE, ...members } = coordinatesAt(
      dict,
      cell,
    );
    const key = Object.values(members).join('\0');
    if (!slices.has(key)) slices.set(key, { members, columns: [] });
    slices.get(key)!.columns.push([String(name), column]);
  }
  return [...slices.values()];
}

/** What was read, as rows for a view. `ids` has none for a shape that no row matched. */
export async function longRows(
  id: string,
  ids: readonly (string | number | undefined)[],
  { cube, properties }: Rows,
  pause: (share: number) => Promise<void>,
): Promise<LongTable> {
  const slices = cube ? slicesOf(cube) : [{ members: {}, columns: [] }];
  const levels = Object.keys(slices[0]!.members);
  const values = slices[0]!.columns.map(([name]) => name);
  const kept = properties.filter(({ name }) => name !== id);
  const keep = kept.map(({ name }) => name);
  const names = [id, ...keep, ...levels, ...values];
  const blank: Row = Object.fromEntries(names.map((name) => [name, null]));
  if (Object.keys(blank).length < names.length) {
    throw new ReadError(
      'repeated-column',
      `Two columns of the result would be named ${quote(names.find((name, i) => names.indexOf(name) < i)!)}. Rename one in the file, or leave it out.`,
    );
  }

  const rows: Row[] = [];
  let cells = 0;
  for (const [shape, key] of ids.entries()) {
    if (key === undefined) continue;
    const place = { ...blank, [id]: key };
    for (const { name, values } of kept) place[name] = values[shape] ?? null;
    for (const slice of slices) {
      const { members, columns } = slice;
      const numbers = columns.map(([, column]) => column?.[shape] ?? NaN);
      // A place with no values still has its plain properties.
      if (slice !== slices[0] && numbers.every(Number.isNaN)) continue;
      const row = { ...place, ...members };
      for (const [i, number] of numbers.entries())
        if (!Number.isNaN(number)) row[values[i]!] = number;
      rows.push(row);
    }
    cells += slices.length * names.length;
    if (cells < CELLS_BETWEEN_PAUSES) continue;
    cells = 0;
    await pause(shape / ids.length);
  }
  // A view would read `204` as a number again.
  const text = kept
    .filter(({ type }) => type === 'String')
    .map(({ name }) => name);
  const members = Object.fromEntries(
    levels.map((name) => [name, cube!.dict[name]!]),
  );
  return { rows, id, levels, members, values, keep, text };
}
