import { ReadError, quote } from '../messages';
import { NoTable } from '../header';
import { readJson } from './json';
import { tableOf, type Row } from '../records';
import type { Table } from '../table';
import type { TextFile } from '../files/text';

const ADVICE = 'Rows look like [{"code": "01", "sold": 5}].';

const isRow = (value: unknown): value is Row =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

/** The rows themselves, or the one list of them that an API has wrapped in an object. */
function listIn(json: unknown): unknown {
  if (!isRow(json)) return json;
  const lists = Object.values(json).filter(
    (value) => Array.isArray(value) && isRow(value[0]),
  );
  return lists.length === 1 ? lists[0] : json;
}

/** Lists whose first is the header, as the Census Bureau's API sends them. */
function underHeader(path: string, [header, ...lists]: unknown[][]): Row[] {
  const names = header!.map(String);
  const twice = names.find((name, i) => names.indexOf(name) !== i);
  if (twice !== undefined) {
    throw new ReadError(
      'repeated-column',
      `${path} has more than one column ${quote(twice)}. Rename all but one.`,
    );
  }
  return lists.map((list) =>
    Object.fromEntries(names.map((name, i) => [name, list[i]])),
  );
}

function checkExact(path: string, rows: readonly Row[]): void {
  for (const [index, row] of rows.entries()) {
    for (const [name, value] of Object.entries(row)) {
      const isRounded = Number.isInteger(value) && !Number.isSafeInteger(value);
      if (isRounded && /id|code|key/i.test(name)) {
        throw new ReadError(
          'inexact-key',
          `${path}, row ${index + 1}: the number under ${quote(name)} is too large to be exact. Write it in quotes.`,
        );
      }
    }
  }
}

/** A feature's properties, and its own id. */
function rowOfFeature({ id, properties }: Row): Row {
  return { ...(id === undefined ? {} : { id }), ...(properties as Row) };
}

/** Reads JSON that holds a list of rows, or one row a line. With `takesShapes`, GeoJSON gives its properties. */
export async function openJsonRows(
  file: TextFile,
  takesShapes = false,
): Promise<Table> {
  const { path } = file;
  const json = await readJson(file, ADVICE);
  const features = takesShapes && isRow(json) && json['features'];
  if (Array.isArray(features) && features.every(isRow))
    return tableOf(path, 'feature', features.map(rowOfFeature));
  if (
    isRow(json) &&
    /^(FeatureCollection|Topology)$/.test(String(json['type']))
  ) {
    throw new NoTable(
      `${path} holds shapes where a table is expected. Name the shapes first, and give them no --lon or --lat.`,
    );
  }
  const list = listIn(json);
  if (Array.isArray(list) && list.length > 0) {
    const rows = list.every(Array.isArray) ? underHeader(path, list) : list;
    if (rows.every(isRow)) {
      checkExact(path, rows);
      return tableOf(path, 'row', rows);
    }
  }
  throw new NoTable(`${path} holds JSON, but no list of rows. ${ADVICE}`);
}
