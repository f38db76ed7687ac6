import { InputError, quote, type Notes } from '../../readers/messages';
import {
  checkWidth,
  placeOf,
  scanUntil,
  type Table,
} from '../../readers/table';
import { isWkt, parseWkt, sridOf } from './formats/wkt-geometry';
import { addGeometry, noParts } from './geometry';
import type { Places } from './places';
import { DEGREES } from './projection';

const ROWS_SEARCHED = 200;
const USUAL_NAME = /^(wkt|(the_)?geom(etry)?|shape)$/i;

async function wktColumns(table: Table): Promise<number[]> {
  const found = new Set<number>();
  let rows = 0;
  await scanUntil(table, (cells) => {
    table.columns.forEach((_, i) => {
      if (isWkt(cells[i] ?? '')) found.add(i);
    });
    return ++rows === ROWS_SEARCHED;
  });
  return [...found].sort((a, b) => a - b);
}

/** The places of a table that has a column of shapes in well-known text, if it has one. */
export async function wktIn(
  table: Table,
  notes: Notes,
): Promise<Places | undefined> {
  const found = await wktColumns(table);
  const column =
    found.find((i) => USUAL_NAME.test(table.columns[i]!)) ?? found[0];
  if (column === undefined) return undefined;
  const name = table.columns[column]!;
  if (found.length > 1) {
    notes.add(
      'several-geometries',
      `${table.path} has several columns of shapes, and ${quote(name)} was read. To read another, remove that one.`,
    );
  }
  return {
    table: {
      ...table,
      // A column with no name is neither kept nor suggested.
      columns: table.columns.map((each, i) => (found.includes(i) ? '' : each)),
      scan: (visit, needed) => table.scan(visit, needed),
    },
    partsOf(cells, line) {
      checkWidth(table, cells, line, notes);
      const [text, place, parts] = [
        cells[column] ?? '',
        placeOf(table, line),
        noParts(),
      ];
      if (/^\s*(NULL|NA|None|\\N)?\s*$/i.test(text)) return parts;
      const srid = sridOf(text);
      if (srid && !DEGREES.includes(srid)) {
        throw new InputError(
          `${place}: the shape is in EPSG:${srid}, and those in a table must be in longitude and latitude. Export them in EPSG:4326.`,
        );
      }
      try {
        addGeometry(parts, parseWkt(text), place);
      } catch (error) {
        if (!(error instanceof SyntaxError)) throw error;
        throw new InputError(
          `${place}: ${quote(text)} under ${quote(name)} is not a whole point, line or polygon in well-known text. A spreadsheet cuts long cells short, so export it again from its source.`,
        );
      }
      return parts;
    },
  };
}
