import type { Cube } from '../../readers/cube/cube';
import { checkText, type Property } from '../../readers/cube/plain-column';
import { readRows } from '../../readers/cube/read-rows';
import { joinTable } from '../../readers/join-table';
import type { Matches } from '../../readers/join/matches';
import {
  counted,
  InputError,
  quote,
  quoteAll,
  type Notes,
} from '../../readers/messages';
import { findColumns, hasColumn, isPlace } from '../../readers/header';
import { hasCube } from '../../readers/options';
import type { Table } from '../../readers/table';
import { readShapes } from '../shapes/read-shapes';
import type { Shape } from '../shapes/shape-set';
import { DATA_PROPERTY } from '../tile-set';
import { checkInEither, openInputs } from './inputs';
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

/** Reads the shapes and the table, and joins them. */
export async function gather(
  options: PackOptions,
  notes: Notes,
  progress?: Progress,
): Promise<Content> {
  progress?.show(() => `Reading ${options.shapes}`);
  const { places, table } = await openInputs(options, notes);
  const own = places.table;
  checkText(options, table ? [own, table] : [own]);
  const id = options.id ?? numberedName(own);
  const keep = keptNames(options, id, own);
  if (table) checkInEither('keep', keep, own, table);
  // A place is one in the table.
  const isOwn = (name: string): boolean =>
    !table || (!isPlace(name) && hasColumn(own, name));
  const { shapes, matcher } = await readShapes(places, options, notes);
  const keys = shapes.map(({ key }) => key);
  const onRow = (rows: number): void => {
    if (rows % 1000 === 0) progress?.show(() => `Read ${counted(rows, 'row')}`);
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
        keep: keep.filter((name) => !isOwn(name)),
        onRow,
      },
      notes,
    ));

  // Without a table, the shapes' own columns may hold the cube.
  const { missing, zero, layout, trailingMinus } = options;
  const text = options.text?.filter(isOwn);
  const fromShapes = await readRows(
    own,
    keys,
    matcher,
    {
      ...(joined ? { missing, zero, text, layout, trailingMinus } : options),
      decimal: places.isText ? '.' : options.decimal,
      keep: keep.filter(isOwn),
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
