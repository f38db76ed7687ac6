import {
  type ColumnName,
  columnLabel,
} from '../../addon/data-view/shared/column-name';
import { isList } from '../../addon/data-view/shared/messages';
import type {
  BreaksStyle,
  ClassifyStyle,
  Diagnostic,
  LegendEntry,
} from '../../addon/data-view/shared/types';
import type { Selection } from '../selection';
import {
  deviationBreaks,
  equalBreaks,
  jenksBreaks,
  quantileBreaks,
} from '../statistics/breaks';
import { categoriesIn, groupByCategory } from '../statistics/categories';
import { Classifier } from '../statistics/classifier';
import { type Column, presentValues } from '../columns/column';
import { rowsOf } from '../columns/conditions';
import { categoryColors, orderedColors } from './palettes';

const DEFAULT_CLASSES = 5;
const FEW_CLASSES = 7;
const MAX_CATEGORIES = 256;
const BLUE_TO_RED = [
  '#2166ac',
  '#67a9cf',
  '#d1e5f0',
  '#f7f7f7',
  '#fddbc7',
  '#ef8a62',
  '#b2182b',
];

export interface Classes {
  /** The class of each loaded feature; `NaN` for none. */
  values: Float32Array;
  legend: LegendEntry[];
  diagnostic?: Diagnostic;
}

/** Sorts every loaded feature into classes that suit those in view. */
export function classify(
  selection: Selection,
  kpi: ColumnName,
  style: BreaksStyle | ClassifyStyle,
): Classes {
  const column = selection.columns.get(kpi);
  const rows = selection.rows();
  if ('classify' in style && style.classify === 'categorical')
    return byCategory(column, rows, style);
  if (column.labels) {
    const message = `The KPI "${columnLabel(kpi)}" is text, which breaks cannot divide. Use { classify: 'categorical' }.`;
    return {
      values: new Float32Array(column.values.length).fill(NaN),
      legend: [],
      diagnostic: { code: 'not-numeric', message },
    };
  }

  const isZScore = 'classify' in style && style.classify === 'zscore';
  const palette =
    style.colors ?? (isZScore ? (style.zcolors ?? BLUE_TO_RED) : 'viridis');
  const breaks =
    'breaks' in style
      ? style.breaks
      : breaksFor(
          selection,
          column,
          style,
          style.classes ?? (isList(palette) ? palette.length : DEFAULT_CLASSES),
        );
  const values = assignClasses(column.values, breaks);
  const colors = orderedColors(palette, Math.max(0, breaks.length - 1));
  const counts = countClasses(values, rows, colors.length);
  return {
    values,
    legend: colors.map((color, i) => ({
      range: [breaks[i]!, breaks[i + 1]!],
      color,
      count: counts[i]!,
    })),
  };
}

function breaksFor(
  selection: Selection,
  { values }: Column,
  { classify: method }: ClassifyStyle,
  classes: number,
): number[] {
  const { min, max, avg, stddev } = selection.summary!;
  if (min === null) return [];
  if (method === 'equal') return equalBreaks(min, max!, classes);
  if (method === 'zscore') return deviationBreaks(avg!, stddev!, classes);
  const present = presentValues(values, selection.rows());
  return method === 'jenks'
    ? jenksBreaks(present, classes)
    : quantileBreaks(present, classes, { min, max: max! });
}

function assignClasses(
  values: Float64Array,
  breaks: readonly number[],
): Float32Array {
  const classes = new Float32Array(values.length);
  if (breaks.length === 0) return classes.fill(NaN);
  if (breaks.length <= FEW_CLASSES + 1)
    return assignFewClasses(values, breaks, classes);
  const classifier = new Classifier(breaks, values.length);
  for (let row = 0; row < values.length; row++) {
    const value = values[row]!;
    classes[row] = Number.isNaN(value) ? NaN : classifier.classOf(value);
  }
  return classes;
}

/** Counting the breaks that a value has passed needs no table and no branch. */
function assignFewClasses(
  values: Float64Array,
  breaks: readonly number[],
  classes: Float32Array,
): Float32Array {
  const inner = new Float64Array(FEW_CLASSES - 1).fill(NaN);
  inner.set(breaks.slice(1, -1));
  const [a, b, c, d, e, f] = [
    inner[0]!,
    inner[1]!,
    inner[2]!,
    inner[3]!,
    inner[4]!,
    inner[5]!,
  ];
  for (let row = 0; row < values.length; row++) {
    const x = values[row]!;
    // A missing value, times zero, is still missing.
    classes[row] =
      +(x >= a) +
      +(x >= b) +
      +(x >= c) +
      +(x >= d) +
      +(x >= e) +
      +(x >= f) +
      x * 0;
  }
  return classes;
}

function countClasses(
  classes: Float32Array,
  rows: Uint32Array,
  length: number,
): Uint32Array {
  const counts = new Uint32Array(length);
  for (let i = 0; i < rows.length; i++) {
    const found = classes[rows[i]!]!;
    if (found >= 0) counts[found | 0]!++;
  }
  return counts;
}

function byCategory(
  column: Column,
  rows: Uint32Array,
  { colors: palette = 'okabe-ito', classes = MAX_CATEGORIES }: ClassifyStyle,
): Classes {
  const everyRow = rowsOf(new Uint8Array(column.values.length).fill(1));
  const assign = (categories: LegendEntry['category'][]): Float32Array =>
    new Float32Array(
      groupByCategory(column, everyRow, categories as string[]),
    ).map((place) => (place < 0 ? NaN : place));

  let categories = categoriesIn(column, rows);
  let diagnostic: Diagnostic | undefined;
  if (categories.length > classes) {
    const message = `${categories.length} categories are in view. The ${classes} most common have a colour, and the others the no-data colour.`;
    diagnostic = { code: 'too-many-categories', message };
    const counts = countClasses(assign(categories), rows, categories.length);
    const common = new Set(
      [...counts.keys()]
        .sort((a, b) => counts[b]! - counts[a]!)
        .slice(0, classes),
    );
    categories = categories.filter((_, place) => common.has(place));
  }

  const values = assign(categories);
  const colors = categoryColors(palette, categories.length);
  const counts = countClasses(values, rows, categories.length);
  return {
    values,
    diagnostic,
    legend: categories.map((category, i) => ({
      category,
      color: colors[i]!,
      count: counts[i]!,
    })),
  };
}
