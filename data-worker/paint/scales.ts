import { needLevels } from '../../addon/model/catalog';
import { membersOf } from '../../addon/model/dictionary';
import {
  columnsOf,
  type FieldColumns,
  type ResolvedField,
} from '../../addon/model/fields';
import type {
  ClassifyStyle,
  Diagnostic,
  SizeStyle,
  Value,
} from '../../addon/model/types';
import { presentValues } from '../columns/column';
import { rowsOf } from '../columns/conditions';
import { group, totalsAt, valueIn } from '../group/group';
import { indexBy } from '../group/parents';
import type { GroupPlan, Groups } from '../group/plan';
import type { Need } from '../need';
import type { Selection } from '../selection/selection';
import type { Subset } from '../selection/subset';
import {
  deviationBreaks,
  distinct,
  equalBreaks,
  jenksBreaks,
  quantileFractions,
} from '../statistics/breaks';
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

  const { columns, columnsRead, subset } = selection;
  const plan = planOf(field, style);
  subset.expect(plan);
  await columns.load({ columns: [...columnsRead, ...columnsOf(field)] }, need);
  return subset.results.get(fitSubset, subset, plan, style);
}

/** What a style must know of the values. */
function planOf(
  { column, weight, change }: FieldColumns,
  style: FittedStyle,
): GroupPlan {
  const field = { column, weight, change };
  if ('size' in style) return { field, reducers: ['max'] };
  switch (style.classify) {
    case 'categorical':
      return { field, by: { column, categorical: true }, reducers: ['rows'] };
    case 'zscore':
      return { field, reducers: ['min', 'max', 'avg', 'stddev'] };
    case 'quantile': {
      // Classes have equal counts of features, whatever their weights.
      const fractions = quantileFractions(classCountOf(style));
      return { field: { column }, reducers: ['min', 'max', ...fractions] };
    }
    default:
      return { field, reducers: ['min', 'max'] };
  }
}

function fitSubset(subset: Subset, plan: GroupPlan, style: FittedStyle): Scale {
  const { columns } = subset.scope;
  return fit(subset.group(plan), style, () =>
    presentValues(columns.get(plan.field.column).values, subset.rows()),
  );
}

const unfitted = (): { scale?: Scale } => ({});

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
  const known = selection.scope.results.slot(
    unfitted,
    first.moved.tests,
    first.own,
    style,
  );
  if (known.scale) return known.scale;

  const { columns } = selection;
  const pool = new Pool();
  await columns.loadInTurn(
    members.map(stepAt),
    undefined,
    need,
    ({ moved, own }) => {
      const rows = moved.subset.rows();
      columns.withField(own, (values) => pool.add(values, rows));
    },
  );
  const { values, weights } = pool.toField();
  const rows = rowsOf(new Uint8Array(values.length).fill(1));
  const { field: read, by, reducers } = planOf(first.own, style);
  const isWeighted = read.weight ?? read.change;
  const pooled = { values, weights: isWeighted && weights };
  const index = by && indexBy(pooled, rows, {});
  const reduced = group(pooled, rows, reducers, index);
  return (known.scale = fit({ bins: index?.bins ?? [], reduced }, style, () =>
    presentValues(values, rows),
  ));
}

/** `present` gives the values themselves. */
function fit(
  groups: Groups,
  style: FittedStyle,
  present: () => Float64Array,
): Scale {
  const { reduced } = groups;
  const { min, max, avg } = totalsAt(reduced);
  if ('size' in style) return { greatest: max ?? 0 };
  if (style.classify === 'categorical') return fitCategories(groups, style);
  if (min === null || max === null) return { breaks: [] };

  const { classify: method, nice } = style;
  const classes = classCountOf(style);
  if (method === 'equal')
    return {
      breaks: (nice ? niceEqualBreaks : equalBreaks)(min, max, classes),
    };
  const breaks =
    method === 'jenks'
      ? jenksBreaks(present(), classes)
      : method === 'quantile'
        ? distinct(
            quantileFractions(classes).map((at) => valueIn(reduced, at)!),
          )
        : deviationBreaks(
            avg ?? (min + max) / 2,
            valueIn(reduced, 'stddev') ?? 0,
            classes,
          );
  return { breaks: nice ? niceBreaks(breaks) : breaks };
}

function fitCategories(
  { bins, reduced }: Groups,
  { classes = MAX_CATEGORIES }: ClassifyStyle,
): Scale {
  const counts = reduced.get('rows')!;
  const found = [...counts.keys()].filter((bin) => counts[bin]);
  const categoryOf = (bin: number): Value => bins[bin]!.category!;
  if (found.length <= classes) return { categories: found.map(categoryOf) };

  const message = `${found.length} categories are in view. The ${classes} most common have a colour, and the others the no-data colour.`;
  const common = found
    .sort((a, b) => counts[b]! - counts[a]!)
    .slice(0, classes);
  return {
    categories: common.sort((a, b) => a - b).map(categoryOf),
    diagnostic: { code: 'too-many-categories', message },
  };
}
