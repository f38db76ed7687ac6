import { needLevels } from '../../addon/model/catalog';
import { membersOf } from '../../addon/model/dictionary';
import { columnsOf, type ResolvedField } from '../../addon/model/fields';
import type {
  Aggregates,
  ClassifyStyle,
  Diagnostic,
  SizeStyle,
  Value,
} from '../../addon/model/types';
import { presentValues } from '../columns/column';
import { rowsOf } from '../columns/conditions';
import { fieldKey, type FieldValues } from '../columns/field-values';
import type { Need } from '../need';
import type { Selection } from '../selection';
import { aggregate } from '../statistics/aggregates';
import {
  deviationBreaks,
  equalBreaks,
  jenksBreaks,
  quantileBreaks,
} from '../statistics/breaks';
import { categoriesIn, groupByCategory } from '../statistics/categories';
import { niceBreaks, niceEqualBreaks } from '../statistics/nice';
import { Pool } from '../statistics/pool';
import { classCountOf } from './palettes';

const MAX_CATEGORIES = 256;

export type FittedStyle = ClassifyStyle | SizeStyle;

/** What a style makes of the values: classes by breaks or by category, or the value of the greatest size. */
export interface Scale {
  breaks?: readonly number[];
  categories?: Value[];
  greatest?: number;
  diagnostic?: Diagnostic;
}

/** The values that a scale is fitted to. */
interface Basis {
  field: FieldValues;
  rows: Uint32Array;
  summary: () => Aggregates;
}

/** Fits a style to a selection's values, or with `across` to those at every member of a level. */
export async function fitScale(
  selection: Selection,
  field: ResolvedField,
  style: FittedStyle,
  need: Need,
): Promise<Scale> {
  const { across: level } = style;
  const members =
    level === undefined ? [] : membersOf(needLevels(selection.catalog), level);
  if (
    members.length > 0 &&
    field.coordinates &&
    field.field.over?.levelName !== level
  )
    return fitAcross(selection, field, style, members, need);

  const { columns, columnsRead } = selection;
  await columns.load({ columns: [...columnsRead, ...columnsOf(field)] }, need);
  return selection.remember(['scale', fieldKey(field), style], (rows) =>
    fit(
      {
        field: columns.getField(field),
        rows,
        summary: () => selection.summaryOf(field),
      },
      style,
    ),
  );
}

/** Each member is filtered as it would be on the map, so the result is the same whichever is on show. */
async function fitAcross(
  selection: Selection,
  { field, coordinates }: ResolvedField,
  style: FittedStyle,
  members: string[],
  need: Need,
): Promise<Scale> {
  const stepAt = (member: string) => {
    const at = { [style.across!]: member };
    const moved = selection.movedTo(at);
    const own = moved.resolve({ ...field, filter: { ...coordinates, ...at } });
    return { moved, own, columns: [...moved.columnsRead, ...columnsOf(own)] };
  };
  const first = stepAt(members[0]!);
  const known = first.moved.memo(
    ['scale', first.own.field, fieldKey(first.own), style],
    (): { scale?: Scale } => ({}),
  );
  if (known.scale) return known.scale;

  const { columns } = selection;
  const pool = new Pool();
  await columns.loadInTurn(
    members.map(stepAt),
    undefined,
    need,
    ({ moved, own }) => {
      const rows = moved.rows();
      columns.withField(own, (values) => pool.add(values, rows));
    },
  );
  const pooled = pool.toField();
  const rows = rowsOf(new Uint8Array(pooled.values.length).fill(1));
  return (known.scale = fit(
    { field: pooled, rows, summary: () => aggregate(pooled, rows) },
    style,
  ));
}

function fit(basis: Basis, style: FittedStyle): Scale {
  if ('size' in style) return { greatest: basis.summary().max ?? 0 };
  if (style.classify === 'categorical') return fitCategories(basis, style);
  const { min, max, avg, stddev } = basis.summary();
  if (min === null || max === null) return { breaks: [] };

  const { classify: method, nice } = style;
  const classes = classCountOf(style);
  if (method === 'equal')
    return {
      breaks: (nice ? niceEqualBreaks : equalBreaks)(min, max, classes),
    };
  const present = (): Float64Array =>
    presentValues(basis.field.values, basis.rows);
  const breaks =
    method === 'jenks'
      ? jenksBreaks(present(), classes)
      : method === 'quantile'
        ? quantileBreaks(present(), classes, { min, max })
        : deviationBreaks(avg ?? (min + max) / 2, stddev ?? 0, classes);
  return { breaks: nice ? niceBreaks(breaks) : breaks };
}

function fitCategories(
  { field, rows }: Basis,
  { classes = MAX_CATEGORIES }: ClassifyStyle,
): Scale {
  const categories = categoriesIn(field, rows);
  if (categories.length <= classes) return { categories };

  const counts = new Uint32Array(categories.length);
  for (const place of groupByCategory(field, rows, categories))
    if (place >= 0) counts[place]!++;
  const common = new Set(
    [...counts.keys()]
      .sort((a, b) => counts[b]! - counts[a]!)
      .slice(0, classes),
  );
  const message = `${categories.length} categories are in view. The ${classes} most common have a colour, and the others the no-data colour.`;
  return {
    categories: categories.filter((_, place) => common.has(place)),
    diagnostic: { code: 'too-many-categories', message },
  };
}
