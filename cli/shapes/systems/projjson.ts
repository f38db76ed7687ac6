// Reads a coordinate system from PROJJSON, as GeoParquet holds it.
import { DEGREE, radiiOf, type Definition } from './definition';

type Unit = string | { type: string; conversion_factor: number };
type Measure = number | { value: number; unit?: Unit };

interface Datum {
  name: string;
  ellipsoid?: Partial<
    Record<'semi_major_axis' | 'semi_minor_axis' | 'radius', Measure>
  > & { inverse_flattening?: number };
  prime_meridian?: { longitude?: Measure };
}

interface Crs {
  type?: string;
  components?: Crs[];
  source_crs?: Crs;
  base_crs?: Crs;
  datum?: Datum;
  datum_ensemble?: Datum;
  conversion?: {
    method?: { name: string };
    parameters?: { name: string; value: number; unit?: Unit }[];
  };
  coordinate_system?: { axis?: { direction: string; unit?: Unit }[] };
}

/** In metres or degrees, which are the units that go by name alone. */
function sizeOf(unit: Unit | undefined): number {
  if (typeof unit !== 'object') return 1;
  return unit.conversion_factor / (unit.type === 'AngularUnit' ? DEGREE : 1);
}

const valueOf = (measure: Measure = 0): number =>
  typeof measure === 'number' ? measure : measure.value * sizeOf(measure.unit);

export function fromProjJson(crs: Crs): Definition | undefined {
  const inner = crs.components?.[0] ?? crs.source_crs;
  if (inner) return fromProjJson(inner);
  const { conversion, base_crs: base = crs } = crs;
  const datum = base.datum ?? base.datum_ensemble;
  if (!datum?.ellipsoid || (base !== crs && !conversion?.method))
    return undefined;
  const { ellipsoid } = datum;
  const major = valueOf(ellipsoid.semi_major_axis ?? ellipsoid.radius);
  const axes = crs.coordinate_system?.axis?.slice(0, 2) ?? [];
  return {
    datum: datum.name,
    radii: ellipsoid.semi_minor_axis
      ? [major, valueOf(ellipsoid.semi_minor_axis)]
      : radiiOf(major, ellipsoid.inverse_flattening ?? 0),
    meridian: valueOf(datum.prime_meridian?.longitude),
    method: conversion?.method?.name,
    parameters: (conversion?.parameters ?? []).map((parameter) => [
      parameter.name,
      valueOf(parameter),
    ]),
    unit: sizeOf(axes[0]?.unit),
    axes: axes.map(({ direction }) => direction[0]).join(''),
  };
}
