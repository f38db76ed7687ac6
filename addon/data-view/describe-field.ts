import { type Catalog, measureLevelOf } from '../model/catalog';
import type { ResolvedField } from '../model/fields';
import { weightTextOf } from '../model/measures';
import type { DictionaryLabels, FieldDescription } from '../model/types';

/** A member's display name. `level` is `undefined` for a plain property. */
export function labelOf(
  level: string | undefined,
  name: string,
  catalog: Catalog | undefined,
  labels: DictionaryLabels | undefined,
): string {
  const isMeasure =
    level === undefined || (catalog && level === measureLevelOf(catalog));
  const label: unknown =
    (isMeasure ? catalog?.measures?.[name]?.label : undefined) ??
    labels?.[level!]?.[name];
  return typeof label === 'string' ? label : name;
}

export function describeField(
  { field, coordinates, weight }: ResolvedField,
  catalog: Catalog,
  labels: DictionaryLabels | undefined,
): FieldDescription {
  const level = measureLevelOf(catalog);
  const isInCube = field.property === catalog.dataProperty;
  const name = isInCube ? coordinates?.[level!] : field.property;
  const { unit, format } = catalog.measures?.[name!] ?? {};
  const weightText = weight && weightTextOf(name!, catalog.measures!);
  const isPercent = field.delta && field.delta.mode !== 'absolute';
  const described = {
    label: name && labelOf(isInCube ? level : undefined, name, catalog, labels),
    ...(isPercent ? { unit: '%' } : { unit, format }),
    weight: weightText && labelOf(level, weightText, catalog, labels),
  };
  return Object.fromEntries(
    Object.entries(described).filter(([, value]) => value),
  );
}
