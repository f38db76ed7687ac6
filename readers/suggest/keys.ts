import {
  codeIn,
  fitWidths,
  isDigits,
  isPlaceholder,
  loosen,
  wholeKey,
} from '../join/keys';
import { usedColumns, type Sample } from '../join/sample';

/** One or two columns that may be a key, with each row's loosened value. */
export interface Key {
  name: string;
  columns: number[];
  values: string[];
  distinct: Set<string>;
  /** The share of rows that have a value. */
  filled: number;
  /** Whether it holds only plain numbers, under a name that is not a key's. */
  looksLikeCounts: boolean;
  /** Whether it only numbers the rows, from 0 or 1. */
  isSerial: boolean;
  /** Its first value, as it is written. */
  example?: string;
}

export interface KeyPair {
  shapes: Key;
  table: Key;
  /** How many of the shapes' keys the table has. */
  matched: number;
  score: number;
}

/** Keys stand near the start of a wide table. */
const COLUMNS_PAIRED = 8;
const WORDS_PAIRED = 3;
const KEY_NAME = /id\b|code|c[oó]digo|コード|key|fips|iso|geo|zip/i;

function keyOf(
  { names }: Sample,
  columns: number[],
  spellings: readonly string[],
): Key {
  const values = spellings.map(loosen);
  const distinct = new Set(values);
  for (const value of distinct)
    if (isPlaceholder(value)) distinct.delete(value);
  const name = columns.map((i) => names[i]).join('+');
  const looksLikeCounts =
    !KEY_NAME.test(name) &&
    spellings.every((value) => /^(0|[1-9]\d*)?$/.test(value));
  const filled = values.filter(Boolean).length / values.length;
  const start = Number(spellings[0] === '1');
  const isSerial =
    spellings.length > 1 &&
    spellings.every((value, i) => value === String(start + i));
  const [example] = spellings;
  return {
    name,
    columns,
    values,
    distinct,
    looksLikeCounts,
    filled,
    isSerial,
    example,
  };
}

/** The key that these columns make together. */
export function keyIn(sample: Sample, columns: number[]): Key {
  const { rows } = sample;
  const partsOf = (cells: readonly string[]): string[] =>
    columns.map((i) => cells[i]!);
  const widths = columns.map(() => 0);
  if (columns.length > 1)
    for (const cells of rows) fitWidths(widths, partsOf(cells));
  const spellings = rows.map((cells) =>
    columns.length > 1 ? wholeKey(partsOf(cells), widths) : cells[columns[0]!]!,
  );
  return keyOf(sample, columns, spellings);
}

/** The same column by the codes within its labels, if most have one. */
export function codesOf(sample: Sample, { columns }: Key): Key[] {
  if (columns.length > 1) return [];
  const codes = sample.rows.map((cells) => codeIn(cells[columns[0]!]!) ?? '');
  const key = keyOf(sample, columns, codes);
  return key.filled > 0.5 ? [{ ...key, looksLikeCounts: false }] : [];
}

/** The possible keys among these columns. Amounts with decimals are none. With `joinsWords`, `Canada` and `Alberta` may be one. */
export function keysOf(
  sample: Sample,
  joinsWords: boolean,
  among = usedColumns(sample),
): Key[] {
  const { rows } = sample;
  const usable = among.filter(
    (i) => !rows.some((cells) => /^-?\d*[.,]\d*[1-9]\d*$/.test(cells[i]!)),
  );
  const near = usable
    .slice(0, COLUMNS_PAIRED)
    .filter((i) => rows.slice(0, 50).every((cells) => isDigits(cells[i]!)));
  const words = usable
    .slice(0, WORDS_PAIRED)
    .filter((i) => rows.some((cells) => /\p{L}/u.test(cells[i]!)));
  const pairs = [near, joinsWords ? words : []].flatMap((some) =>
    some.flatMap((a) => some.filter((b) => b !== a).map((b) => [a, b])),
  );
  return [...usable.map((i) => [i]), ...pairs].map((columns) =>
    keyIn(sample, columns),
  );
}

function overlap(a: Set<string>, b: Set<string>): number {
  if (a.size > b.size) return overlap(b, a);
  let count = 0;
  for (const value of a) if (b.has(value)) count++;
  return count;
}

const haveOneName = (a: Key, b: Key): boolean =>
  a.name.toLowerCase() === b.name.toLowerCase();

/** Numbers that follow other columns are most likely amounts, unless the shapes call theirs the same. */
const mayBeChance = (shapes: Key, table: Key): boolean =>
  table.looksLikeCounts &&
  Math.min(...table.columns) > 0 &&
  !haveOneName(shapes, table);

export function pairOf(shapes: Key, table: Key): KeyPair {
  const matched = overlap(shapes.distinct, table.distinct);
  // Small numbers match by chance, so a key must also be unique, and cover its table.
  const fit =
    (mayBeChance(shapes, table) ? 0.25 : 1) *
    // A shape with no key would leave the map.
    shapes.filled ** 8 *
    (matched / table.distinct.size) *
    (shapes.distinct.size / shapes.values.length);
  const likeness =
    Number(haveOneName(shapes, table)) / 2 +
    Number(shapes.example?.length === table.example?.length) / 4 +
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

/**
 * A key covers half of the shapes, or half of the table. Numbers that may match by
 * chance must nearly all match, in a table with no column that is named as a key.
 */
export function isPoor(
  { shapes, table, matched }: KeyPair,
  columns: readonly string[],
): boolean {
  const ofShapes = matched / shapes.values.length;
  const ofKeys = matched / table.distinct.size;
  if (mayBeChance(shapes, table))
    return (
      ofShapes < 0.5 ||
      ofKeys < 0.8 ||
      columns.some((name) => KEY_NAME.test(name))
    );
  const rows = table.values.filter((value) => shapes.distinct.has(value));
  const ofRows = matched > 1 ? rows.length / table.values.length : 0;
  return Math.max(ofShapes, ofKeys, ofRows) < 0.5;
}

/** Whether two pairs of keys put most rows on different shapes. */
function disagree(a: KeyPair, b: KeyPair): boolean {
  const [first, second] = [a, b].map(({ shapes, table }) => {
    const places = new Map(shapes.values.map((value, i) => [value, i]));
    return table.values.map((value) => (value ? places.get(value) : undefined));
  });
  const shared = [...first!.keys()].filter(
    (row) => first![row] !== undefined && second![row] !== undefined,
  );
  return (
    shared.filter((row) => first![row] !== second![row]).length >
    shared.length / 2
  );
}

/** Within this share of the best score, another key is as likely. */
export const CLOSE = 0.9;

/**
 * The pair to take, of some for one table and one layer, and any that is as
 * likely but disagrees. The rows' numbers match any numbered shapes, so they
 * yield to every key that contradicts them.
 */
export function settle<Pair extends KeyPair>(
  pairs: readonly Pair[],
): { best: Pair; rival?: Pair } {
  const first = pairs[0]!;
  const others = pairs.filter(
    (other) => !other.table.isSerial && disagree(first, other),
  );
  const [other] = others;
  if (first.table.isSerial && other && !mayBeChance(other.shapes, other.table))
    return {
      best: other,
      rival: first.table.looksLikeCounts ? undefined : first,
    };
  // Names do not match by chance.
  const rival = others.find(
    ({ score, table }) =>
      score >= (/\p{L}/u.test(table.example ?? '') ? 0.5 : CLOSE) * first.score,
  );
  return { best: first, rival };
}

/** How many of the matched keys stand on more than one shape. */
export function sharedKeys({ shapes, table }: KeyPair): number {
  const [seen, shared] = [new Set<string>(), new Set<string>()];
  for (const value of shapes.values)
    if (table.distinct.has(value)) (seen.has(value) ? shared : seen).add(value);
  return shared.size;
}
