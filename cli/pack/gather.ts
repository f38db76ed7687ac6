import type { Cube } from '../../readers/cube/cube';
import { checkText, type Property } from '../../readers/cube/plain-column';
import {
  readRows,
  type RowOptions,
  type Rows,
} from '../../readers/cube/read-rows';
import { betterKey } from '../../readers/join/better-key';
import { Join } from '../../readers/join/join';
import type { Matches } from '../../readers/join/matches';
import {
  counted,
  InputError,
  quote,
  quoteAll,
  type Notes,
} from '../../readers/messages';
import { findColumns, hasColumn, keyParts } from '../../readers/header';
import { columnIndex, type Table } from '../../readers/table';
import { readShapes } from '../shapes/read-shapes';
import type { Shape } from '../shapes/shape-set';
import { DATA_PROPERTY } from '../tile-set';
import { checkInEither, openInputs } from './inputs';
import { hasCube, type PackOptions } from './options';
import type { Progress } from './progress';

/** The contents of the input files, joined by shape. */
export interface Content {
  shapes: Shape[];
  /** The id comes first. */
  properties: Property[];
  cube?: Cube;
  matches?: Matches;
}

/** The name of the id where shapes are numbered. It must be no other column's. */
function numberedName(own: Table): string {
  let name = 'id';
  while (hasColumn(own, name)) name = `_${name}`;
  return name;
}

function idProperty(name: string, shapes: readonly Shape[]): Property {
  return shapes.every(({ id }) => typeof id === 'number')
    ? { name, type: 'Number', values: shapes.map(({ id }) => id) }
    : { name, type: 'String', values: shapes.map(({ key }) => key) };
}

/** The columns to carry. With nothing else to put in the tiles, that is all of the shapes'. */
function keptNames(options: PackOptions, id: string, own: Table): string[] {
  const { keep, lon = '', lat = '' } = options;
  if (hasCube(options) && [id, ...(keep ?? [])].includes(DATA_PROPERTY)) {
    throw new InputError(
      `The packed property is named ${quote(DATA_PROPERTY)}, so no other can be. Rename that column.`,
    );
  }
  const kept =
    keep || hasCube(options)
      ? (keep ?? []).filter((name) => name !== id)
      : own.columns.filter(
          (name) => name && findColumns([id, lon, lat], name).length === 0,
        );
  const stray = options.inTiles?.find(
    (name) => name !== id && !kept.includes(name),
  );
  if (!stray) return kept;
  throw new InputError(
    `--in-tiles names ${quote(stray)}, but the kept columns are ${quoteAll(kept)}. Add it to --keep.`,
  );
}

/** Reads the table into the shapes' order, and says what did not match. */
async function joinTable(
  table: Table,
  own: Table,
  keys: readonly string[],
  options: RowOptions & { tableId: string },
  notes: Notes,
): Promise<Rows> {
  const { tableId } = options;
  const join = new Join(
    keys,
    keyParts(table, tableId).map((name) => columnIndex(table, name)),
  );
  const rows = await readRows(table, keys, join, options, notes);
  const { matches } = rows;
  keys.forEach((key, shape) => {
    if (!join.has(shape)) matches.shapesWithoutRow.add(key);
  });
  const advice =
    matches.shapesWithoutRow.count > 0 && matches.strayKeys.size > 0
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
      'Check --id and --table-id, or give only the two files for a suggestion.',
  );
  join.report(notes);
  if (advice) notes.add('better-key', advice);
  return rows;
}

/** Reads the shapes and the table, and joins them. */
export async function gather(
  options: PackOptions,
  notes: Notes,
  progress: Progress,
): Promise<Content> {
  progress.show(() => `Reading ${options.shapes}`);
  const { places, table } = await openInputs(options, notes);
  const own = places.table;
  checkText(options, table ? [own, table] : [own]);
  const id = options.id ?? numberedName(own);
  const keep = keptNames(options, id, own);
  if (table) checkInEither('keep', keep, own, table);
  const { shapes, matcher } = await readShapes(places, options, notes);
  const keys = shapes.map(({ key }) => key);
  const onRow = (rows: number): void => {
    if (rows % 1000 === 0) progress.show(() => `Read ${counted(rows, 'row')}`);
  };

  const joined =
    table &&
    (await joinTable(
      table,
      own,
      keys,
      {
        ...options,
        tableId: options.tableId ?? id,
        keep: keep.filter((name) => !hasColumn(own, name)),
        onRow,
      },
      notes,
    ));

  // Without a table, the shapes' own columns may hold the cube.
  const { missing, zero, text, layout, trailingMinus } = options;
  const fromShapes = await readRows(
    own,
    keys,
    matcher,
    {
      ...(joined ? { missing, zero, text, layout, trailingMinus } : options),
      decimal: places.isText ? '.' : options.decimal,
      keep: joined ? keep.filter((name) => hasColumn(own, name)) : keep,
      isText: places.isText,
      onRow,
    },
    notes,
  );
  return {
    shapes,
    properties: [
      idProperty(id, shapes),
      ...fromShapes.properties,
      ...(joined?.properties ?? []),
    ],
    cube: (joined ?? fromShapes).cube,
    matches: joined?.matches,
  };
}
