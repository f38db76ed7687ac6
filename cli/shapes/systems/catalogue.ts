// EPSG's systems and datums. scripts/systems/write-catalogue.mjs writes the data.
import data from './catalogue.json';
import { plainName, type Definition } from './definition';

/** One way from a datum to WGS 84. */
export interface Shift {
  /** Where it holds: west, south, east and north. */
  area: number[];
  /** In metres. */
  accuracy: number;
  /** As PROJ's `+towgs84` takes it. */
  by: number[];
}

interface Datum {
  names: string[];
  radii: number[];
  meridian?: number;
  /** Left out if the datum is as good as WGS 84, and empty if no way is known. */
  shifts?: Shift[];
}

interface Catalogue {
  datums: Datum[];
  forms: {
    method?: string;
    parameters: string[];
    unit: number;
    axes: string;
  }[];
  /** The index of a datum, the index of a form, and the form's parameters. */
  systems: Record<number, number[] | undefined>;
}

const { datums, forms, systems } = data as Catalogue;

/** The codes that Web Mercator had before EPSG gave it 3857. */
const WEB_MERCATOR = [3785, 102100, 102113, 900913];

export function fromCode(epsg: number): Definition | undefined {
  const system = systems[WEB_MERCATOR.includes(epsg) ? 3857 : epsg];
  if (!system) return undefined;
  const [datum, form, ...values] = system;
  const { names, radii, meridian = 0 } = datums[datum!]!;
  const { parameters, ...rest } = forms[form!]!;
  return {
    ...rest,
    datum: names[0]!,
    radii,
    meridian,
    parameters: parameters.map((name, i) => [name, values[i]!]),
  };
}

/** The datum of this name, unless the file puts it on another ellipsoid. */
export function datumOf({ datum, radii }: Definition): Datum | undefined {
  const name = plainName(datum);
  const alike = datums.filter(
    (other) => Math.abs(other.radii[0]! - radii[0]!) < 1,
  );
  const isNamed = (other: string): boolean => plainName(other) === name;
  return (
    alike.find(({ names }) => isNamed(names[0]!)) ??
    alike.find(({ names }) => names.some(isNamed))
  );
}
