import type { FeatureCollection, MultiPolygon, Polygon } from 'geojson';
import { STATE_NAMES } from 'dummy/datasets/state-names';
import type { Bounds } from './base-map';

export type Geography = 'counties' | 'states';
export type Shapes = FeatureCollection<
  Polygon | MultiPolygon,
  Record<string, string>
>;
export type Boundaries = Record<Geography, Shapes>;

/** The properties that a table can be joined on. The reader's notes show these names. */
export const MAP_KEYS: Record<Geography, string[]> = {
  counties: ['county FIPS'],
  states: ['state FIPS', 'state name', 'postal code'],
};

const POSTAL_CODES = new Map<string | undefined, string>([
  ...Object.entries(STATE_NAMES).map(([code, name]) => [name, code] as const),
  ['American Samoa', 'AS'],
  ['Commonwealth of the Northern Mariana Islands', 'MP'],
  ['Guam', 'GU'],
  ['United States Virgin Islands', 'VI'],
]);

/** Gives each shape the properties of `MAP_KEYS`. */
export function addKeys({ counties, states }: Boundaries): void {
  for (const { properties } of counties.features)
    properties['county FIPS'] = properties['fips']!;
  for (const { properties } of states.features) {
    const { fips, name } = properties;
    Object.assign(properties, {
      'state FIPS': fips,
      'state name': name,
      'postal code': POSTAL_CODES.get(name),
    });
  }
}

/** What `readTable` takes as `keys`. */
export const keysOf = (
  boundaries: Boundaries,
  geography: Geography,
): object[] =>
  boundaries[geography].features.map(({ properties }) =>
    Object.fromEntries(
      MAP_KEYS[geography].map((name) => [name, properties[name]]),
    ),
  );

/** A box around these shapes. What lies past 180°, as the last Aleutians do, counts as further west. */
export function boundsOf(features: Shapes['features']): Bounds {
  let [west, south, east, north] = [Infinity, Infinity, -Infinity, -Infinity];
  for (const { geometry } of features) {
    const rings =
      geometry.type === 'Polygon'
        ? geometry.coordinates
        : geometry.coordinates.flat();
    for (const [x, y] of rings.flat() as [number, number][]) {
      const longitude = x > 0 ? x - 360 : x;
      west = Math.min(west, longitude);
      east = Math.max(east, longitude);
      south = Math.min(south, y);
      north = Math.max(north, y);
    }
  }
  return [west, south, east, north];
}
