import { InputError, quote, type Notes } from '../messages';
import { NumberReader } from '../read/numbers';
import { checkWidth, columnIndex, openTable, placeOf } from '../read/table';
import type { TextFile } from '../read/text';
import { checkPosition, noParts } from './geometry';
import { ShapeSet, type ShapeFile } from './shape-set';

interface PointOptions {
  id: string;
  lon: string;
  lat: string;
  missing?: readonly string[];
}

/** Reads a table with a longitude and a latitude on each row. */
export async function readPoints(
  file: TextFile,
  { id, lon, lat, missing }: PointOptions,
  notes: Notes,
): Promise<ShapeFile> {
  const table = await openTable(file, [id, lon, lat]);
  const keyColumn = columnIndex(table, id);
  const axes = [columnIndex(table, lon), columnIndex(table, lat)];
  const numbers = new NumberReader(table, { decimal: '.', missing }, notes);
  const set = new ShapeSet(file.path);

  await table.scan((cells, line) => {
    const isHeaderAgain = axes.every((i) => cells[i] === table.columns[i]);
    if (isHeaderAgain) return;
    checkWidth(table, cells, line, notes);
    const position = axes.map((column) => {
      const cell = cells[column] ?? '';
      // A coordinate is never 1,000 or more, so a comma in it is read as a decimal mark.
      const degrees = numbers.read(cell.replace(',', '.'), line);
      if (degrees !== undefined) return degrees;
      throw new InputError(
        `${placeOf(table, line)}: ${quote(cell)} under ${quote(table.columns[column]!)} is not in decimal degrees. Write it like -73.98.`,
      );
    });
    const parts = noParts();
    if (!position.some(Number.isNaN)) {
      parts.points.push(checkPosition(position, placeOf(table, line)));
    }
    set.add(cells[keyColumn] ?? '', parts, `line ${line}`);
  });
  return { shapes: set.finish(notes), table, keyColumn };
}
