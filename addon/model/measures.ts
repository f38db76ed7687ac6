import { type Catalog, levelsOf, measureLevelOf } from './catalog';
import { isText } from './checks';
import {
  cellColumn,
  type ColumnName,
  constantColumn,
  operation,
  propertyColumn,
  type Weighted,
} from './column-name';
import { coordinatesAt, indexOf } from './dictionary';
import { type Formula, parseFormula, placeIn, withoutFactors } from './formula';
import {
  isRecord,
  must,
  mustBeOneOf,
  nameError,
  show,
  toError,
  unknownName,
} from './messages';
import type { Coordinates, Measure, Measures } from './types';

const MAX_MEASURES = 1000;
/** Measures that each use another twice would otherwise double the work at every step. */
const MAX_TERMS = 2000;

const formulas = new WeakMap<Measure, Formula>();

function formulaOf(name: string, measure: Measure): Formula {
  if (!formulas.has(measure))
    formulas.set(measure, parseFormula(name, measure.formula!));
  return formulas.get(measure)!;
}

/** A plain copy of measures, after the checks that need no data. */
export function checkMeasures(given: unknown): Measures {
  must(isRecord(given), 'The measures', 'an object, by name', given);
  const entries = Object.entries(given);
  const { length } = entries;
  must(
    length <= MAX_MEASURES,
    'The number of measures',
    `at most ${MAX_MEASURES}`,
    length,
  );
  return Object.fromEntries(
    entries.map(([name, measure]) => [name, checkMeasure(name, measure)]),
  );
}

function checkMeasure(name: string, given: unknown): Measure {
  const subject = `measure ${show(name)}`;
  must(isRecord(given), `The ${subject}`, 'like { formula, weight }', given);
  const { formula, weight, label, unit, format } = given;
  const texts = { formula, weight: weight ?? undefined, label, unit };
  for (const [key, text] of Object.entries(texts))
    must(
      text === undefined || isText(text) || (key === 'unit' && text === ''),
      `The ${key} of the ${subject}`,
      'text',
      text,
    );
  if (format !== undefined) checkFormat(subject, format);
  const measure = JSON.parse(
    JSON.stringify({ formula, weight, label, unit, format }),
  ) as Measure;
  if (formula !== undefined) formulaOf(name, measure);
  return measure;
}

function checkFormat(subject: string, format: unknown): void {
  const expected = 'options of Intl.NumberFormat';
  must(isRecord(format), `The format of the ${subject}`, expected, format);
  try {
    new Intl.NumberFormat('en', format);
  } catch (cause) {
    throw new Error(
      `The format of the ${subject} must be ${expected}: ${toError(cause).message}`,
      { cause },
    );
  }
}

/** An app's measures, laid over a tile set's key by key. */
export function mergeMeasures(stored: Measures, given: Measures): Measures {
  return {
    ...stored,
    ...Object.fromEntries(
      Object.entries(given).map(([name, measure]) => [
        name,
        { ...(Object.hasOwn(stored, name) && stored[name]), ...measure },
      ]),
    ),
  };
}

/** Throws unless each of these measures can be worked out from what the catalog has. */
export function checkMeasureNames(names: string[], catalog: Catalog): void {
  const { dict, measureLevel } = catalog;
  if (dict && measureLevel !== undefined)
    mustBeOneOf('measureLevel', measureLevel, Object.keys(dict));
  const resolver = new MeasureResolver(catalog);
  const at = dict ? coordinatesAt(dict, 0) : {};
  for (const name of names)
    resolver.resolve(
      name,
      at,
      () => `The measure ${show(name)} has no formula, so it must be stored. `,
    );
}

/** Says where a name stands, to start an error with. */
type Place = () => string;

/** Turns the name of a stored member, a plain property or a measure into columns. */
export class MeasureResolver {
  /** How many terms it has made in all. */
  terms = 0;
  private readonly level: string | undefined;
  private readonly members: Set<string>;
  private at: Coordinates = {};
  private lastTerm = 0;
  /** The formulas that are being expanded, from the outermost. */
  private path: string[] = [];

  constructor(private readonly catalog: Catalog) {
    const level = (this.level = measureLevelOf(catalog));
    this.members = new Set(level === undefined ? [] : catalog.dict![level]);
  }

  /** `at` gives the members of the other levels. */
  resolve(name: string, at: Coordinates, place: Place = () => ''): Weighted {
    this.at = at;
    this.path = [];
    this.lastTerm = this.terms + MAX_TERMS;
    return { column: this.columnOf(name, place), weight: this.weightOf(name) };
  }

  /** A plain property is not a stored member or a formula of the same name, and takes only a weight from its measure. */
  resolveProperty(name: string, at: Coordinates): Weighted {
    const isTaken =
      this.level !== undefined &&
      (this.members.has(name) || this.measureOf(name)?.formula !== undefined);
    return isTaken ? { column: propertyColumn(name) } : this.resolve(name, at);
  }

  private measureOf(name: string): Measure | undefined {
    const { measures = {} } = this.catalog;
    return Object.hasOwn(measures, name) ? measures[name] : undefined;
  }

  private columnOf(name: string, place: Place): ColumnName {
    const { catalog, level } = this;
    const measure = this.measureOf(name);
    if (this.members.has(name)) {
      if (measure?.formula !== undefined)
        throw new Error(
          `${show(name)} is a stored member of ${show(level)}, so a formula cannot have that name. Give the measure another.`,
        );
      return cellColumn(indexOf(catalog.dict!, { ...this.at, [level!]: name }));
    }
    if (measure?.formula !== undefined) {
      if (this.path.includes(name))
        throw new Error(
          `${place()}The measures go round in a cycle: ${[...this.path.slice(this.path.indexOf(name)), name].join(' → ')}.`,
        );
      return this.expand(name, formulaOf(name, measure));
    }
    const { properties } = catalog;
    if (properties.length === 0 || properties.includes(name))
      return propertyColumn(name);
    throw nameError(place() + this.describeUnknown(name));
  }

  private describeUnknown(name: string): string {
    const { catalog, level } = this;
    const { dict, properties, measures = {} } = catalog;
    const valid = [
      ...(level === undefined ? [] : levelsOf(catalog)![level]!),
      ...Object.keys(measures).filter((one) => measures[one]!.formula),
      ...properties,
    ];
    const { message } = unknownName(
      'name',
      name,
      [...new Set(valid)].filter((one) => !this.path.includes(one)),
    );
    return dict && level === undefined
      ? `${message} To use the members of a level, name it as measureLevel.`
      : message;
  }

  /** `formula` is the measure's own, or a part of it. */
  private expand(measure: string, formula: Formula): ColumnName {
    const build = (part: Formula): ColumnName => {
      if (++this.terms > this.lastTerm)
        throw new Error(
          `The measure ${show(this.path[0])} has over ${MAX_TERMS} terms, with those of the measures that it uses. Store some of them instead.`,
        );
      if ('value' in part) return constantColumn(part.value);
      if ('op' in part)
        return operation(part.op, ...(part.inputs.map(build) as [ColumnName]));
      const text = this.measureOf(measure)!.formula!;
      return this.columnOf(part.name, () => placeIn(measure, text, part.at));
    };
    this.path.push(measure);
    const column = build(formula);
    this.path.pop();
    return column;
  }

  private weightOf(name: string): ColumnName | undefined {
    const weight = findWeight(name, this.catalog.measures ?? {});
    this.lastTerm = this.terms + MAX_TERMS;
    if (!weight) return undefined;
    return weight.divisor
      ? this.expand(weight.owner, weight.divisor)
      : this.columnOf(
          weight.text,
          () => `In the weight of ${show(weight.owner)}: `,
        );
  }
}

/** A quotient is weighted by its divisor, so that its mean is the overall rate. A multiple of a measure is weighted as that is. */
function findWeight(
  name: string,
  measures: Measures,
): { owner: string; text: string; divisor?: Formula } | undefined {
  const measure = Object.hasOwn(measures, name) ? measures[name]! : {};
  if (typeof measure.weight === 'string')
    return { owner: name, text: measure.weight };
  if (measure.weight === null || measure.formula === undefined)
    return undefined;
  const core = withoutFactors(formulaOf(name, measure));
  if ('name' in core) return findWeight(core.name, measures);
  if (!('op' in core) || core.op !== '/') return undefined;
  const divisor = core.inputs[1]!;
  const named = withoutFactors(divisor);
  return {
    owner: name,
    divisor,
    text: 'name' in named ? named.name : core.rest!,
  };
}

/** The name of a measure's weight, or the text of its divisor. */
export const weightTextOf = (
  name: string,
  measures: Measures,
): string | undefined => findWeight(name, measures)?.text;
