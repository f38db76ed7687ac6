import {
  counted,
  InputError,
  quote,
  Tally,
  type Notes,
} from '../../readers/messages';
import { NumberReader } from '../../readers/numbers/reader';
import {
  checkWidth,
  columnIndex,
  placeOf,
  type Table,
} from '../../readers/table';
import { checkPosition, noParts, type Parts } from './geometry';
import type { Places } from './places';

interface PointOptions {
  lon: string;
  lat: string;
  missing?: readonly string[];
}

const TOTAL =
  /^\s*((grand )?totals?|sum|summe|gesamt|insgesamt|totaal|totale):?\s*$/i;

/** A table with a longitude and a latitude on each row. */
export function pointsIn(
  table: Table,
  { lon, lat, missing }: PointOptions,
  notes: Notes,
): Places {
  const axes = [columnIndex(table, lon), columnIndex(table, lat)];
  const numbers = new NumberReader(
    table,
    { decimal: '.', missing, trailingMinus: 'negative' },
    notes,
  );
  const totals = new Tally();
  /** The last row, if it has a place and yet is called a total. */
  let placedTotal: number | undefined;

  const partsAt = (cells: readonly string[], line: number): Parts => {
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
    return parts;
  };

  const partsOfTotal = (
    cells: readonly string[],
    line: number,
  ): Parts | undefined => {
    try {
      const parts = partsAt(cells, line);
      if (parts.points.length > 0) {
        placedTotal = line;
        return parts;
      }
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
    }
    totals.add(String(line));
    return undefined;
  };

  return {
    table,
    partsOf(cells, line) {
      const isHeaderAgain = axes.every((i) => cells[i] === table.columns[i]);
      if (isHeaderAgain) return undefined;
      placedTotal = undefined;
      if (cells.some((cell, i) => i < 3 && TOTAL.test(cell)))
        return partsOfTotal(cells, line);
      checkWidth(table, cells, line, notes);
      return partsAt(cells, line);
    },
    finish() {
      if (totals.count > 0) {
        notes.add(
          'total-rows',
          `${counted(totals.count, 'total row')} with no place left out of ${table.path}: ${table.unit} ${String(totals).replaceAll('"', '')}.`,
        );
      }
      if (placedTotal === undefined) return;
      notes.add(
        'total-rows',
        `${placeOf(table, placedTotal)} looks like a total row, but has coordinates and so became a point. If it sums the other rows, remove it.`,
      );
    },
  };
}
