import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { feature } from 'topojson-client';
import { pack, readDataset, root, toCsv } from './files.mjs';

/**
 * @param {'counties' | 'states'} object
 * @returns {import('geojson').Feature[]} Boundaries from us-atlas.
 */
export function boundaries(object) {
  const file = join(root, `node_modules/us-atlas/${object}-10m.json`);
  const topology = JSON.parse(readFileSync(file, 'utf8'));
  /** @type {import('topojson-specification').GeometryCollection} */
  const collection = topology.objects[object];
  return feature(topology, collection).features;
}

/**
 * @param {'counties' | 'states'} object
 * @returns Features with each place's code, name and state.
 */
function places(object) {
  const states = new Map(
    boundaries('states').map(({ id, properties }) => [
      id,
      properties?.['name'],
    ]),
  );
  return boundaries(object).map(({ id, geometry, properties }) => ({
    type: 'Feature',
    geometry,
    properties: {
      fips: id,
      name: properties?.['name'],
      state: states.get(String(id).slice(0, 2)),
    },
  }));
}

/**
 * @param {'counties' | 'states'} object
 * @returns {string} Those features as GeoJSON, to about 100 metres.
 */
export function placesJson(object) {
  const features = places(object);
  return JSON.stringify({ type: 'FeatureCollection', features }, (_, value) =>
    typeof value === 'number' ? Number(value.toFixed(3)) : value,
  );
}

/** @returns {string} Each county's unemployment, as someone might bring it. */
export function sampleCsv() {
  const file = join(root, 'node_modules/vega-datasets/data/unemployment.tsv');
  const rows = readFileSync(file, 'utf8')
    .trim()
    .split(/\r?\n/)
    .slice(1)
    .map((line) => line.split('\t'));
  return toCsv([
    ['fips', 'Unemployment (%)'],
    ...rows.map(([id, rate]) => [id, (100 * Number(rate)).toFixed(1)]),
  ]);
}

/** @param {string} scratch @param {string} out */
export function packHabitat(scratch, out) {
  /** @type {Record<string, string>} */
  const species = {
    robin: 'American Robin',
    deer: 'White-tailed Deer',
    bullfrog: 'American Bullfrog',
    gartersnake: 'Common Gartersnake',
  };
  /** @type {Map<string | undefined, Record<string, string>>} */
  const shares = new Map();
  for (const row of readDataset('species.csv')) {
    shares.set(row['county_id'], {
      ...shares.get(row['county_id']),
      [String(row['common_name'])]: (
        100 * Number(row['habitat_yearround_pct'])
      ).toFixed(2),
    });
  }
  const rows = [...shares].map(([fips, share]) => [
    fips,
    ...Object.values(species).map((name) => share[name] ?? ''),
  ]);

  // The survey covers the contiguous states.
  const isSurveyed = (/** @type {string} */ fips) =>
    fips < '57' && !/^(02|15)/.test(fips);
  const features = places('counties').filter(({ properties }) =>
    isSurveyed(String(properties.fips)),
  );
  pack(
    scratch,
    {
      'counties.json': JSON.stringify({ type: 'FeatureCollection', features }),
      'habitat.csv': toCsv([['fips', ...Object.keys(species)], ...rows]),
      'labels.json': JSON.stringify({ species }),
    },
    [
      ...['counties.json', 'habitat.csv', '--out', out, '--layer', 'counties'],
      ...['--id', 'fips', '--columns', '(?<species>.+)'],
      ...['--keep', 'name,state', '--labels', 'labels.json'],
      ...['--layout', 'columns', '--maxzoom', '6', '--attribution'],
      'Habitat: USGS Gap Analysis Project, via vega-datasets. Counties: US Census Bureau, via us-atlas',
    ],
  );
}
