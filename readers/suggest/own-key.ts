import { isTimeLevel } from '../../addon/model/time-level';
import { distinct, usedColumns, type Sample } from '../join/sample';

const LONGITUDE =
  /^(lon|lng|long|longitude|x)$|longitude|(^|[\W_])(lon|lng|long)($|[\W_])/i;
const LATITUDE = /^(lat|latitude|y)$|latitude|(^|[\W_])lat($|[\W_])/i;
const KEY_NAME =
  /(^|[\W_]|geo)id$|^geo$|code|c[oó]digo|コード|key|fips|iso|zip/i;
const COLUMNS_PAIRED = 8;

/** The columns of the longitude and the latitude, if the table has them. */
export function coordinatesOf(sample: Sample): [number, number] | undefined {
  const { table, rows } = sample;
  const find = (name: RegExp, limit: number): number | undefined =>
    usedColumns(sample).find((i) => {
      if (!name.test(table.columns[i]!)) return false;
      const inRange = rows.filter(
        (cells) =>
          cells[i] && Math.abs(Number(cells[i].replace(',', '.'))) <= limit,
      );
      return inRange.length >= Math.max(1, rows.length / 2);
    });
  const [lon, lat] = [find(LONGITUDE, 360), find(LATITUDE, 90)];
  return lon === undefined || lat === undefined ? undefined : [lon, lat];
}

/**
 * The columns that tell the places apart, or none. A long table of points
 * repeats each place, and so its key goes with the `coordinates`.
 */
export function ownKey(
  sample: Sample,
  coordinates: readonly number[] = [],
): number[] {
  const { table, rows } = sample;
  const hasWords = (i: number): boolean =>
    rows.some((cells) => /\p{L}|^0\d/u.test(cells[i]!));
  const blanks = (i: number): number =>
    rows.filter((cells) => !cells[i]).length;
  const rank = (i: number): number => {
    const name = table.columns[i]!;
    return /^((geo)?id|code|key|fips)$/i.test(name)
      ? 0
      : KEY_NAME.test(name)
        ? 1
        : 2;
  };
  const usable = usedColumns(sample)
    .filter((i) => !coordinates.includes(i) && (rank(i) < 2 || hasWords(i)))
    .sort((a, b) => blanks(a) - blanks(b) || rank(a) - rank(b));
  const near = usable.slice(0, COLUMNS_PAIRED);
  const keys = [
    ...usable.map((i) => [i]),
    ...near.flatMap((a, at) => near.slice(at + 1).map((b) => [a, b])),
  ].filter(([first]) => blanks(first!) === 0);
  const isKey = (columns: number[]): boolean =>
    distinct(rows, columns) ===
    (coordinates.length > 0
      ? distinct(rows, [...columns, ...coordinates])
      : rows.length);
  return keys.find(isKey) ?? [];
}

/** The key of a table that is read with no shapes. It may repeat, as in a long table. */
export function likelyKey(
  sample: Sample,
  coordinates?: readonly number[],
): number[] {
  const { table, rows } = sample;
  const own = ownKey(sample, coordinates);
  if (own.length === 1 || (own.length > 0 && coordinates)) return own;
  const cellsOf = (i: number): string[] => [
    ...new Set(rows.map((cells) => cells[i]!)),
  ];
  const places = usedColumns(sample).filter(
    (i) => !isTimeLevel(table.columns[i]!, cellsOf(i)),
  );
  const named = places.find((i) => KEY_NAME.test(table.columns[i]!));
  const wordy = places.find(
    (i) =>
      cellsOf(i).length > 1 && cellsOf(i).some((cell) => /\p{L}/u.test(cell)),
  );
  return [named ?? wordy ?? 0];
}
