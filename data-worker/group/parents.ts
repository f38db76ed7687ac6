import { isAscending } from '../../addon/model/checks';
import type { ColumnName } from '../../addon/model/column-name';
import { must } from '../../addon/model/messages';
import type { Bin, Totals, Value } from '../../addon/model/types';
import { toNumber } from '../../addon/model/values';
import { type Column, presentValues } from '../columns/column';
import { equalBreaks } from '../statistics/breaks';
import { Classifier } from '../statistics/classifier';
import { BIN_STEPS, niceEqualBreaks } from '../statistics/nice';

/** Which of `length` coarser rows each finer row belongs to, or -1. */
export interface Parents {
  length: number;
  ofRow: Int32Array;
}

export type BinName = Pick<Bin, 'range' | 'category'>;

/** Parents that are ranges or categories of a column. */
export interface Index extends Parents {
  bins: BinName[];
}

/** How a plan groups rows. Numbers go into `ranges`, or else into so many even `bins`, and text into categories. */
export interface GroupBy {
  column: ColumnName;
  ranges?: readonly Value[];
  bins?: number;
  nice?: boolean;
  categorical?: boolean;
}

/** Without a list of categories, each value is one. */
export type Division =
  { breaks: readonly number[] } | { categories?: readonly Value[] };

/** What a grouping comes to, now that its column is known. */
export function divisionOf(
  { ranges, bins = 1, nice, categorical }: GroupBy,
  { labels }: Column,
  extent: () => Pick<Totals, 'min' | 'max'>,
): Division {
  if (
    categorical ||
    labels ||
    ranges?.length === 0 ||
    ranges?.some((edge) => typeof edge !== 'number')
  )
    return { categories: ranges };
  if (ranges) {
    must(
      isAscending(ranges),
      'Ranges over numbers',
      'two or more ascending breaks, unless `categorical` is set',
      ranges,
    );
    return { breaks: ranges };
  }
  const { min, max } = extent();
  if (min === null || max === null) return { breaks: [] };
  return {
    breaks: nice
      ? niceEqualBreaks(min, max, bins, BIN_STEPS)
      : equalBreaks(min, max, bins),
  };
}

/** Finds the parents of these rows, and of no others. */
export function indexBy(
  column: Column,
  rows: Uint32Array,
  division: Division,
  ofRow: Int32Array = new Int32Array(column.values.length),
): Index {
  const bins: BinName[] =
    'breaks' in division
      ? byRange(column.values, rows, division.breaks, ofRow)
      : byCategory(column, rows, division.categories, ofRow).map(
          (category) => ({ category }),
        );
  return { length: bins.length, ofRow, bins };
}

function byRange(
  values: Float64Array,
  rows: Uint32Array,
  breaks: readonly number[],
  ofRow: Int32Array,
): BinName[] {
  writeClasses(new Classifier(breaks, rows.length), values, rows, ofRow);
  return breaks.slice(1).map((to, bin) => ({ range: [breaks[bin]!, to] }));
}

function writeClasses(
  classifier: Classifier,
  values: Float64Array,
  rows: Uint32Array,
  ofRow: Int32Array,
): void {
  const { first, last } = classifier;
  for (let i = 0; i < rows.length; i++) {
    const row = rows[i]!;
    const value = values[row]!;
    ofRow[row] =
      value >= first && value <= last ? classifier.classOf(value) : -1;
  }
}

/** Of two given categories that mean the same, the first takes the row. */
function byCategory(
  { values, labels }: Column,
  rows: Uint32Array,
  given: readonly Value[] | undefined,
  ofRow: Int32Array,
): Value[] {
  if (labels && !given) return byLabel(values, labels, rows, ofRow);
  const categories = given
    ? [...new Set(given)]
    : [...new Set(presentValues(values, rows))].sort((a, b) => a - b);
  const toKey = labels ? String : toNumber;
  const places = new Map<unknown, number>(
    categories
      .map((category, place) => [toKey(category), place] as const)
      .reverse(),
  );
  places.delete(NaN);
  if (labels) {
    const placeOf = (label: Value): number => places.get(String(label)) ?? -1;
    writePlaces(values, rows, Int32Array.from(labels, placeOf), ofRow);
  } else for (const row of rows) ofRow[row] = places.get(values[row]) ?? -1;
  return categories;
}

/** A category for each label that these rows have, in order. */
function byLabel(
  codes: Float64Array,
  labels: readonly Value[],
  rows: Uint32Array,
  ofRow: Int32Array,
): Value[] {
  const placeOfCode = new Int32Array(labels.length);
  for (let i = 0; i < rows.length; i++) {
    const code = codes[rows[i]!]!;
    if (code >= 0) placeOfCode[code | 0] = 1;
  }
  const used: Value[] = [];
  labels.forEach((label, code) => {
    if (placeOfCode[code]) placeOfCode[code] = used.push(label) - 1;
  });
  writePlaces(codes, rows, placeOfCode, ofRow);
  return used;
}

function writePlaces(
  codes: Float64Array,
  rows: Uint32Array,
  placeOfCode: Int32Array,
  ofRow: Int32Array,
): void {
  for (let i = 0; i < rows.length; i++) {
    const row = rows[i]!;
    const code = codes[row]!;
    ofRow[row] = code >= 0 ? placeOfCode[code | 0]! : -1;
  }
}
