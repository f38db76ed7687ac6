import type {
  BreaksStyle,
  ClassifyStyle,
  LegendEntry,
} from '../../addon/model/types';
import type { Column } from '../columns/column';
import { rowsOf } from '../columns/conditions';
import { indexBy } from '../group/parents';
import { countByParent } from '../group/totals';
import { Classifier } from '../statistics/classifier';
import { categoryColors, orderedColors, paletteOf } from './palettes';
import type { Scale } from './scales';

const FEW_CLASSES = 7;

interface Classes {
  /** The class of each loaded feature; `NaN` for none. */
  values: Float32Array;
  legend: LegendEntry[];
}

/** Sorts every loaded feature into a scale's classes, and counts these rows in each. */
export function classify(
  column: Column,
  rows: Uint32Array,
  style: BreaksStyle | ClassifyStyle,
  { breaks = [], categories }: Scale,
  isChange: boolean,
): Classes {
  const palette = paletteOf(style, isChange ? breaks : undefined);
  const values = categories
    ? assignCategories(column, categories)
    : assignClasses(column.values, breaks);
  const colors = categories
    ? categoryColors(palette, categories.length)
    : orderedColors(palette, Math.max(0, breaks.length - 1));
  const counts = countByParent(rows, values, colors.length);
  return {
    values,
    legend: colors.map((color, i) => ({
      ...(categories
        ? { category: categories[i] }
        : { range: [breaks[i]!, breaks[i + 1]!] }),
      color,
      count: counts[i]!,
    })),
  };
}

function assignCategories(
  column: Column,
  categories: NonNullable<Scale['categories']>,
): Float32Array {
  const everyRow = rowsOf(new Uint8Array(column.values.length).fill(1));
  const { ofRow } = indexBy(column, everyRow, { categories });
  return new Float32Array(ofRow).map((place) => (place < 0 ? NaN : place));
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
