import {
  type Catalog,
  measureLevelOf,
  needLevels,
  propertiesOf,
} from './catalog';
import {
  cellColumn,
  type ColumnName,
  constantColumn,
  operation,
  type Weighted,
} from './column-name';
import { coordinatesAt, cubeSize, indexOf, positionOf } from './dictionary';
import { MeasureResolver } from './measures';
import { must, nameError, show, unknownName } from './messages';
import type { Delta, Field, RollUp } from './types';

export const ACTIVE_KPI = 'kpi_value';

/** With a long formula, a long period would hold the worker for minutes. */
const MAX_TERMS = 100_000;

type Members = Record<string, string>;

/** The columns that give a field's values and its statistics. */
export interface FieldColumns extends Weighted {
  /** For a `delta`, whose mean is the change between the means of these. */
  change?: { now: Weighted; before: Weighted; isAbsolute: boolean };
}

export interface ResolvedField extends FieldColumns {
  /** The field by its own name, with a member for every level unless it is given by index. */
  field: Field;
  /** For a field of the cube: its member for every level. */
  coordinates?: Members;
}

/** Every column that a field's statistics read. */
export function columnsOf({
  column,
  weight,
  change,
}: FieldColumns): ColumnName[] {
  const earlier = change?.before.weight;
  return [column, weight ?? [], earlier ?? []].flat();
}

/** What a field names, or an error that lists the valid names. */
export function resolveField(
  given: Field,
  catalog: Catalog,
  kpi: ResolvedField | null,
): ResolvedField {
  const field =
    given.property === ACTIVE_KPI ? ofKpi(given, catalog, kpi) : given;
  return field.property === catalog.dataProperty
    ? resolveInCube(field, catalog, kpi)
    : resolveProperty(field, catalog, kpi);
}

function ofKpi(
  { filter, delta, over }: Field,
  { dataProperty }: Catalog,
  kpi: ResolvedField | null,
): Field {
  if (kpi === null)
    throw new Error(
      `"${ACTIVE_KPI}" is the active KPI, and there is none. Call setKPI first.`,
    );
  const isMoved = filter !== undefined && kpi.field.property === dataProperty;
  return {
    ...kpi.field,
    ...(isMoved && { filter }),
    ...(delta && { delta }),
    ...(over && { over }),
  };
}

function resolveProperty(
  { property, filter, delta, over }: Field,
  catalog: Catalog,
  kpi: ResolvedField | null,
): ResolvedField {
  const { dataProperty } = catalog;
  const known = propertiesOf(catalog);
  const isUnknown = catalog.properties.length > 0 && !known.includes(property);
  const level = measureLevelOf(catalog);
  if (isUnknown && level && needLevels(catalog)[level]!.includes(property))
    throw nameError(
      `There is no property ${show(property)}, but a member of the level ${show(level)}. Use { property: ${show(dataProperty)}, filter: ${show({ [level]: property })} }.`,
    );
  if (isUnknown)
    throw unknownName(
      'property',
      property,
      [...known, dataProperty ?? []].flat(),
    );
  const hasFilter =
    typeof filter === 'number' || Object.keys(filter ?? {}).length > 0;
  if (hasFilter || delta || over)
    throw nameError(
      `"${property}" is not the packed property, so it takes no ${hasFilter ? 'filter' : delta ? 'delta' : 'over'}. ` +
        (dataProperty
          ? `Use "${dataProperty}".`
          : 'Give the view `dataProperty` and `dict`.'),
    );
  const resolver = new MeasureResolver(catalog);
  return {
    field: { property },
    ...resolver.resolveProperty(property, kpi?.coordinates ?? {}),
  };
}

function resolveInCube(
  { property, filter: given, delta, over }: Field,
  catalog: Catalog,
  kpi: ResolvedField | null,
): ResolvedField {
  const { dict } = catalog;
  const followsKpi = given === undefined && kpi?.field.property === property;
  const filter = followsKpi ? kpi.field.filter : given;
  const isIndex = typeof filter === 'number';
  if (isIndex && !dict && !delta && !over)
    return { field: { property, filter }, column: cellColumn(filter) };

  const levels = needLevels(catalog);
  const size = cubeSize(dict!);
  if (isIndex)
    must(filter < size, "A KPI's index", `from 0 to ${size - 1}`, filter);
  const coordinates = isIndex
    ? coordinatesAt(dict!, filter)
    : coordinatesAt(
        levels,
        indexOf(levels, {
          ...(over && { [over.levelName]: over.to }),
          ...kpi?.coordinates,
          ...filter,
        }),
      );
  const field = {
    property,
    filter: isIndex && given !== undefined ? filter : coordinates,
    ...(delta && { delta }),
    ...(over && { over }),
  };

  const cube = new Cube(catalog, over);
  const period = cube.periodAt(coordinates);
  const now = cube.read(period);
  if (!delta) return { field, coordinates, ...now };

  const isAbsolute = delta.mode === 'absolute';
  const earlier = cube.earlier(period, delta);
  const before = earlier ? cube.read(earlier) : { column: constantColumn(NaN) };
  return {
    field,
    coordinates,
    column: operation(isAbsolute ? '-' : '%', now.column, before.column),
    weight: now.weight,
    change: { now, before, isAbsolute },
  };
}

/** Reads the cube a period at a time: the coordinates that `over` spans, or one alone. */
class Cube {
  private readonly resolver: MeasureResolver;

  constructor(
    private readonly catalog: Catalog,
    private readonly over: RollUp | undefined,
  ) {
    this.resolver = new MeasureResolver(catalog);
  }

  periodAt(coordinates: Members): Members[] {
    if (!this.over) return [coordinates];
    const { levelName, from, to } = this.over;
    const levels = needLevels(this.catalog);
    const [first, last] = [from, to].map((one) =>
      positionOf(levels, levelName, one),
    );
    if (first! > last!)
      throw new Error(
        `The period from ${show(from)} to ${show(to)} runs backwards. Swap its ends.`,
      );
    return levels[levelName]!.slice(first, last! + 1).map((member) => ({
      ...coordinates,
      [levelName]: member,
    }));
  }

  /** The period that a delta compares with. There is none unless the level has all of it. */
  earlier(
    period: Members[],
    { levelName, steps = 1, from }: Delta,
  ): Members[] | undefined {
    const levels = needLevels(this.catalog);
    const placeOf = (member: string | number | undefined): number =>
      positionOf(levels, levelName, member!);
    const shift =
      from === undefined
        ? steps
        : placeOf(period[0]![levelName]) - placeOf(from);
    const moved = period.map((at) => ({
      ...at,
      [levelName]: levels[levelName]![placeOf(at[levelName]) - shift]!,
    }));
    return moved.every((at) => at[levelName] !== undefined) ? moved : undefined;
  }

  read(period: Members[]): Weighted {
    const parts = period.map((at) => this.readCell(at));
    if (!this.over) return parts[0]!;
    const inputs = parts.map(({ column }) => column);
    const weights = parts.every(({ weight }) => weight)
      ? parts.map(({ weight }) => weight!)
      : undefined;
    const { of: op = weights ? 'avg' : 'sum' } = this.over;
    return {
      column: {
        kind: 'rollUp',
        op,
        inputs,
        weights: op === 'avg' ? weights : undefined,
      },
      weight: weights && { kind: 'rollUp', op: 'weight', inputs, weights },
    };
  }

  private readCell(at: Members): Weighted {
    const { catalog, resolver } = this;
    const level = measureLevelOf(catalog);
    if (level === undefined)
      return { column: cellColumn(indexOf(catalog.dict!, at)) };
    if (resolver.terms > MAX_TERMS)
      throw new Error(
        `The formula of ${show(at[level])} has over ${MAX_TERMS} terms in that period. Shorten the period, or store the measure.`,
      );
    return resolver.resolve(at[level]!, at);
  }
}
