import { nameError } from './messages';
import type { Dictionary, Measures } from './types';

/** What fields can refer to. */
export interface Catalog {
  dataProperty?: string;
  /** The levels of the stored cube. */
  dict: Dictionary | null;
  /** Stored plain properties; empty while none is known, when any name passes. */
  properties: readonly string[];
  measures?: Measures;
  measureLevel?: string;
}

const USUAL_LEVELS = ['kpi', 'measure'];
const extended = new WeakMap<Measures, WeakMap<Dictionary, Dictionary>>();

/** The level whose members the measures are. Without one, they are plain properties. */
export function measureLevelOf({
  dict,
  measureLevel,
}: Catalog): string | undefined {
  return [measureLevel ?? [], USUAL_LEVELS]
    .flat()
    .find((level) => dict && Object.hasOwn(dict, level));
}

const formulaNames = ({ measures = {} }: Catalog): string[] =>
  Object.keys(measures).filter((name) => measures[name]!.formula !== undefined);

/** The levels that a field may name: the stored ones, with a member for each formula. It stays the same object while they do. */
export function levelsOf(catalog: Catalog): Dictionary | null {
  const { dict, measures } = catalog;
  const level = measureLevelOf(catalog);
  if (!dict || !measures || level === undefined) return dict;
  if (!extended.has(measures)) extended.set(measures, new WeakMap());
  const known = extended.get(measures)!;
  if (!known.has(dict)) {
    const members = [...new Set([...dict[level]!, ...formulaNames(catalog)])];
    const isSame = members.length === dict[level]!.length;
    known.set(dict, isSame ? dict : { ...dict, [level]: members });
  }
  return known.get(dict)!;
}

export function needLevels(catalog: Catalog): Dictionary {
  const levels = levelsOf(catalog);
  if (levels) return levels;
  throw nameError(
    "Levels need a dictionary. Put `dict` in the source's TileJSON, or give it to the view.",
  );
}

/** The formulas that are plain properties. */
export const derivedProperties = (catalog: Catalog): string[] =>
  measureLevelOf(catalog) === undefined ? formulaNames(catalog) : [];

/** The plain properties that a field may name. */
export const propertiesOf = (catalog: Catalog): string[] => [
  ...new Set([...catalog.properties, ...derivedProperties(catalog)]),
];
