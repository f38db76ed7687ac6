import type { Cube } from '../cube/cube';
import type { Property } from '../cube/plain-column';
import { readRows, type Matches, type Rows } from '../cube/read-rows';
import { counted, InputError, quote, quoteAll, type Notes } from '../messages';
import { findColumns } from '../read/header';
import { columnIndex, openTable, type Table } from '../read/table';
import { openText } from '../read/text';
import { readGeoJson } from '../shapes/geojson';
import { readPoints } from '../shapes/points';
import type { Shape, ShapeFile } from '../shapes/shape-set';
import { DATA_PROPERTY } from '../tile-set';
import type { PackOptions } from './options';
import type { Progress } from './progress';

/** The contents of the input files, joined by shape. */
export interface Content {
  shapes: Shape[];
  /** The id comes first. */
  properties: Property[];
  cube?: Cube;
  matches?: Matches;
}

async function readShapes(
  options: PackOptions,
  notes: Notes,
): Promise<ShapeFile> {
  const file = await openText(options.shapes, options.encoding, notes);
  const { lon, lat } = options;
  return lon && lat
    ? readPoints(file, { ...options, lon, lat }, notes)
    : readGeoJson(file, options, notes);
}

function idProperty(name: string, shapes: readonly Shape[]): Property {
  return shapes.every(({ id }) => typeof id === 'number')
    ? { name, type: 'Number', values: shapes.map(({ id }) => id) }
    : { name, type: 'String', values: shapes.map(({ key }) => key) };
}

const has = (table: Table, name: string): boolean =>
  findColumns(table.columns, name).length > 0;

/** The columns to carry. With nothing else to put in the tiles, that is all of the shapes'. */
function keptNames(options: PackOptions, own: ShapeFile): string[] {
  const { id, keep, values, columns, lon = '', lat = '' } = options;
  const hasCube = Boolean(values ?? columns);
  if (hasCube && [id, ...(keep ?? [])].includes(DATA_PROPERTY)) {
    throw new InputError(
      `The packed property is named ${quote(DATA_PROPERTY)}, so no other can be. Rename that column.`,
    );
  }
  if (keep || hasCube) return (keep ?? []).filter((name) => name !== id);
  return own.table.columns.filter(
    (name) => name && findColumns([id, lon, lat], name).length === 0,
  );
}

function checkInTiles({ id, inTiles }: PackOptions, kept: string[]): void {
  const stray = inTiles?.find((name) => name !== id && !kept.includes(name));
  if (stray) {
    throw new InputError(
      `--in-tiles names ${quote(stray)}, but the kept columns are ${quoteAll(kept)}. Add it to --keep.`,
    );
  }
}

/** Reads the shapes and the table, and joins them. */
export async function gather(
  options: PackOptions,
  notes: Notes,
  progress: Progress,
): Promise<Content> {
  progress.show(() => `Reading ${options.shapes}`);
  const own = await readShapes(options, notes);
  const { shapes } = own;
  const keys = shapes.map(({ key }) => key);
  const keep = keptNames(options, own);
  checkInTiles(options, keep);
  const onRow = (rows: number): void => {
    if (rows % 1000 === 0) progress.show(() => `Read ${counted(rows, 'row')}`);
  };

  let joined: Rows | undefined;
  if (options.table) {
    const keyNames = (options.tableId ?? options.id).split('+');
    const table = await openTable(
      await openText(options.table, options.encoding, notes),
      [...keyNames, ...(options.levels ?? []), ...(options.values ?? [])],
    );
    const rest = keep.filter((name) => !has(own.table, name));
    const unknown = rest.find((name) => !has(table, name));
    if (unknown) {
      throw new InputError(
        `--keep names ${quote(unknown)}, which neither file has. The shapes have ${quoteAll(own.table.columns)}, and the table has ${quoteAll(table.columns)}.`,
      );
    }
    const keyColumns = keyNames.map((name) => columnIndex(table, name));
    const request = { ...options, keyColumns, keep: rest, onRow };
    joined = await readRows(table, keys, request, notes);
  }

  // Without a table, the shapes' own columns may hold the cube.
  const fromShapes = await readRows(
    own.table,
    keys,
    {
      ...(joined ? { missing: options.missing } : options),
      layout: options.layout,
      decimal: own.isText ? '.' : options.decimal,
      keyColumns: [own.keyColumn],
      keep: joined ? keep.filter((name) => has(own.table, name)) : keep,
      isText: own.isText,
      onRow,
    },
    notes,
  );
  return {
    shapes,
    properties: [
      idProperty(options.id, shapes),
      ...fromShapes.properties,
      ...(joined?.properties ?? []),
    ],
    cube: (joined ?? fromShapes).cube,
    matches: joined?.matches,
  };
}
