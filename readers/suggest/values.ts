import { isTimeLevel } from '../../addon/model/time-level';
import { distinct, usedColumns, type Sample } from '../join/sample';
import { isSentinel } from '../numbers/signs';
import type { TableOptions } from '../options';
import { findColumns } from '../header';
import type { Candidate } from './candidates';
import { describe, isWhole, type Column } from './columns';
import { addsUp, eventLevels } from './events';
import { lackingTime, levelsOf } from './levels';
import { patternFor } from './patterns';

/** The options that say what to take from a table. */
export type Taking = Pick<
  TableOptions,
  | 'levels'
  | 'values'
  | 'columns'
  | 'bucket'
  | 'count'
  | 'aggregate'
  | 'missing'
  | 'keep'
>;

const namesOf = (columns: readonly Column[]): string[] =>
  columns.map(({ name }) => name);

/** Whether whole numbers only spell another column, as an era's year or a region's number does. */
function isAlias(
  rows: readonly string[][],
  column: Column,
  levels: readonly Column[],
  columns: readonly Column[],
): boolean {
  const { index, members } = column;
  if (
    !isWhole(column) ||
    members.length < 2 ||
    members.length > rows.length / 3
  )
    return false;
  const twins = columns.filter(
    (other) =>
      other.kind === 'words' && other.members.length === members.length,
  );
  return [...levels, ...twins].some(
    (other) =>
      other.members.length <= rows.length / 3 &&
      distinct(rows, [other.index, index]) === distinct(rows, [other.index]),
  );
}

/** Such as `-99`, unless a column has it among other negative numbers. */
function standIns(columns: readonly Column[]): string[] {
  const negatives = columns.map(({ members }) =>
    members.filter((member) => /^-\d/.test(member)),
  );
  const real = new Set(
    negatives.filter((some) => !some.every(isSentinel)).flat(),
  );
  return negatives.flat().filter((member) => !real.has(member));
}

/** A few rows that stand twice are a slip, and no sign of events. */
function withoutRepeats(rows: readonly string[][]): string[][] {
  const unique = new Map(rows.map((cells) => [cells.join('\0'), cells]));
  return [...(unique.size > (2 / 3) * rows.length ? unique.values() : rows)];
}

/** The columns that are neither the key nor `taken`, with the values as they are given, if they are. */
function freeColumns(
  sample: Sample,
  taken: readonly number[],
  given: TableOptions,
): Column[] {
  const free = usedColumns(sample)
    .filter((index) => !taken.includes(index))
    .map((index) => describe(sample, index, given));
  const named = given.values?.flatMap((name) =>
    findColumns(sample.table.columns, name),
  );
  const isGiven = ({ index, header }: Column): boolean =>
    Boolean(named?.includes(index) ?? given.columns?.test(header));
  return free.map((column) =>
    isGiven(column) ? { ...column, kind: 'amounts' } : column,
  );
}

/** Tells the values from the levels, in the rows that have a shape. `coordinates` are neither. */
export function valuesOf(
  whole: Candidate,
  key: readonly number[],
  coordinates: readonly number[],
  given: TableOptions,
): Taking {
  const rows = withoutRepeats(whole.rows);
  const columns = freeColumns(
    { ...whole, rows },
    [...key, ...coordinates],
    given,
  );
  const ofKind = (kind: Column['kind']): Column[] =>
    columns.filter((column) => column.kind === kind);
  const headersOf = (some: Column[]): string[] =>
    some.map(({ header }) => header);
  const others = columns.filter(({ kind }) => !/amounts|empty/.test(kind));
  const pattern = given.values
    ? undefined
    : (given.columns ??
      patternFor(
        headersOf(ofKind('amounts')),
        headersOf(ofKind('empty')),
        headersOf(others),
      ));
  const isNamed = ({ name, header }: Column): boolean =>
    Boolean(given.values?.includes(name) || pattern?.test(header));

  const unnamed = columns.filter((column) => !isNamed(column));
  // What tells blocks apart stands in their titles, so their rows are left to conflict.
  const totals =
    key.length > 0
      ? (levelsOf(rows, key, unnamed) ?? (whole.hasBlocks ? [] : undefined))
      : [];
  const { levels, bucket } = totals
    ? { levels: totals, bucket: undefined }
    : eventLevels(columns);
  const spare = ofKind('times').filter((column) => !levels.includes(column));
  let amounts = ofKind('amounts').filter((column) => !levels.includes(column));
  const plain = amounts.filter(
    (column) => !isAlias(rows, column, levels, columns),
  );
  if (plain.length > 0) amounts = plain;
  // With nothing else to show, numbers near 2,000 are amounts.
  else if (amounts.length === 0 && totals)
    amounts = spare.filter(
      (column) => isWhole(column) && !isTimeLevel(column.header, []),
    );
  if (!totals) amounts = amounts.filter(addsUp);

  const times = spare.filter((column) => !amounts.includes(column));
  const isOfRows = totals && key.length > 0 && whole.table.unit !== 'feature';
  const isAcross = /<(year|date|period)>/.test(pattern?.source ?? '');
  if (isOfRows && !isAcross && amounts.length > 0) {
    levels.push(...lackingTime(levels, times));
    levels.sort((a, b) => a.index - b.index);
  }

  const measured = pattern ? columns.filter(isNamed) : amounts;
  const marks = [
    ...measured.flatMap(({ marks }) => marks),
    ...standIns(measured),
  ];
  const values = pattern ? undefined : (given.values ?? namesOf(amounts));
  const taking = {
    levels: amounts.length > 0 || !totals ? namesOf(levels) : [],
    values: values?.length ? values : undefined,
    columns: pattern,
    missing:
      marks.length > 0
        ? [...new Set([...(given.missing ?? []), ...marks])]
        : given.missing,
    keep:
      totals?.length === 0
        ? namesOf(times.filter((column) => !levels.includes(column)))
        : [],
  };
  if (totals) return taking;
  return {
    ...taking,
    bucket,
    aggregate: amounts.length > 0 ? 'sum' : undefined,
    count: pattern
      ? undefined
      : whole.names.includes('rows')
        ? 'row_count'
        : 'rows',
  };
}
