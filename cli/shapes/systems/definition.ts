/** A coordinate system, as a file states it. The definition is WKT, PROJJSON or a PROJ string. */
export interface System {
  epsg?: number;
  definition?: string | object;
}

/** What a system's code or text comes to. Lengths are in metres, and angles in degrees. */
export interface Definition {
  datum: string;
  /** Of the ellipsoid, to the equator and to a pole. */
  radii: readonly number[];
  meridian: number;
  /** The way to WGS 84, where the file gives its own. */
  shift?: number[];
  /** None for longitude and latitude. */
  method?: string;
  parameters: (readonly [name: string, value: number])[];
  /** The size of a coordinate's unit. */
  unit: number;
  /** The first letters of the axes' directions, such as `en`. Empty where none are stated. */
  axes: string;
}

export const DEGREE = Math.PI / 180;

/** Programs differ in how they space and capitalise a name. */
export const plainName = (name: string): string =>
  name.toLowerCase().replace(/^d_|[^a-z\d+]/g, '');

export const radiiOf = (major: number, inverseFlattening: number): number[] => [
  major,
  inverseFlattening ? major * (1 - 1 / inverseFlattening) : major,
];
