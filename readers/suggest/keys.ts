import { isDigits, loosen, wholeKey } from '../join/keys';
import { namedColumns, type Sample } from '../join/sample';

/** One or two columns that may be a key, with each row's loosened value. */
interface Key {
  name: string;
  columns: number[];
  values: string[];
  distinct: Set<string>;
  /** The share of rows that have a value. */
  filled: number;
  /** Whether it holds only small numbers, under a name that is not a key's. */
  looksLikeCounts: boolean;
}

interface KeyPair {
  shapes: Key;
  table: Key;
  /** How many of the shapes' keys the table has. */
  matched: number;
  score: number;
}

/** Keys stand near the start of a wide table. */
const COLUMNS_PAIRED = 8;
const KEY_NAME = /id\b|code|key|fips|iso|geo|zip/i;

/** The possible keys among these columns. Amounts with decimals are none. */
export function keysOf(
  { table, rows }: Sample,
  among = namedColumns(table),
): Key[] {
  const usable = among.filter(
    (i) => !rows.some((cells) => /^-?\d*[.,]\d*[1-9]\d*$/.test(cells[i]!)),
  );
  const near = usable.slice(0, COLUMNS_PAIRED);
  const pairs = near.flatMap((a) =>
    near.filter((b) => b !== a).map((b) => [a, b]),
  );
  const isCode = (i: number): boolean =>
    rows.slice(0, 50).every((cells) => isDigits(cells[i]!));
  return [
    ...usable.map((i) => [i]),
    ...pairs.filter((pair) => pair.every(isCode)),
  ].map((columns) => {
    const widths = columns.map((i) =>
      rows.reduce((most, cells) => Math.max(most, cells[i]!.length), 0),
    );
    const values = rows.map((cells) =>
      loosen(
        columns.length > 1
          ? wholeKey(
              columns.map((i) => cells[i]!),
              widths,
            )
          : cells[columns[0]!]!,
      ),
    );
    const distinct = new Set(values);
    for (const placeholder of ['', '-99', '-1']) distinct.delete(placeholder);
    const name = columns.map((i) => table.columns[i]).join('+');
    const looksLikeCounts =
      !KEY_NAME.test(name) &&
      [...distinct].every((value) => Number(value) < 1000);
    return {
      name,
      columns,
      values,
      distinct,
      looksLikeCounts,
      filled: values.filter(Boolean).length / values.length,
    };
  });
}

function overlap(a: Set<string>, b: Set<string>): number {
  if (a.size > b.size) return overlap(b, a);
  let count = 0;
  for (const value of a) if (b.has(value)) count++;
  return count;
}

function pairOf(shapes: Key, table: Key): KeyPair {
  const matched = overlap(shapes.distinct, table.distinct);
  // Small numbers match by chance, so a key must also be unique, and cover its table.
  const fit =
    (table.looksLikeCounts ? 0.25 : 1) *
    // A shape with no key would leave the map.
    shapes.filled ** 8 *
    (matched / table.distinct.size) *
    (shapes.distinct.size / shapes.values.length);
  const likeness =
    Number(shapes.name.toLowerCase() === table.name.toLowerCase()) / 2 +
    Number(KEY_NAME.test(shapes.name)) +
    Number(KEY_NAME.test(table.name)) -
    shapes.columns.length -
    table.columns.length;
  return {
    shapes,
    table,
    matched,
    score: matched && matched * Math.sqrt(fit) * (1 + likeness / 100),
  };
}

/** The key of the shapes and the key of the table that match best, if any do. */
export function bestKeys(
  shapeKeys: readonly Key[],
  tableKeys: readonly Key[],
): KeyPair | undefined {
  let best: KeyPair | undefined;
  for (const shapeKey of shapeKeys) {
    for (const tableKey of tableKeys) {
      const pair = pairOf(shapeKey, tableKey);
      if (pair.score > (best?.score ?? 0)) best = pair;
    }
  }
  return best;
}
