import { isTimeLevel } from '../../../model/time-level';
import type { Field, RankingRow } from '../../../model/types';
import { toCsv } from './csv';
import { fieldIn, KPI } from './fields';
import type { Wording } from './host';
import { keyOf, type RankingColumn } from './items';
import { spanOf } from './names';
import { notationOf, withUnit } from './notation';

/** A field's member of each level but the measures', or the ends of its period. */
function membersOf(wording: Wording, field: Field): string[] {
  const { view } = wording;
  const { property, filter } = field;
  const isInCube =
    property === KPI ? view.coordinates : property === view.dataProperty;
  if (!isInCube || typeof filter === 'number') return [];
  const { over } = spanOf(wording, field);
  return Object.entries({ ...view.coordinates, ...filter })
    .filter(([level]) => level !== view.measureLevel)
    .map(([level, member]) =>
      level === over?.levelName
        ? `${over.from} – ${over.to}`
        : isTimeLevel(level, view.dict![level]!)
          ? String(member)
          : view.labelOf(level, member),
    );
}

/** A file has no picker beside it, so each heading also names its members and its unit. */
function headingInFile(wording: Wording, column: RankingColumn): string {
  const [field, label] = [fieldIn(column), column.label!];
  const members = membersOf(wording, field).filter(
    (member) => !` ${label},`.includes(` ${member},`),
  );
  const { unit, format } = wording.view.describe(field);
  // A share is written as it is stored, so its change is not in points.
  const notation =
    format?.style === 'percent'
      ? { unit }
      : notationOf(wording, field, undefined);
  return withUnit([label, ...members].join(', '), notation);
}

export const fileOf = (
  wording: Wording,
  columns: readonly RankingColumn[],
  rows: readonly RankingRow[],
): Promise<Blob> =>
  toCsv(
    ['id', ...columns.map((column) => headingInFile(wording, column))],
    rows,
    (row) => [row.id, ...columns.map(({ name }) => row[keyOf(name)])],
    wording.locale,
  );
