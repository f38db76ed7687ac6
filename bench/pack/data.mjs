import { appendFileSync, readFileSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { VectorTile } from '@mapbox/vector-tile';
import { PbfReader } from 'pbf';
import { feature } from 'topojson-client';

export const ATLAS = createRequire(import.meta.url).resolve(
  'us-atlas/counties-10m.json',
);

const topology = JSON.parse(readFileSync(ATLAS, 'utf8'));
export const counties = feature(topology, topology.objects.counties).features;

function seeded(seed) {
  return () => (seed = (seed * 48271) % 2147483647) / 2147483647;
}

/** As the Census file: a split key, 11 counts for 11 years, and 6 long rates for 10. */
export function wideTable(file) {
  const random = seeded(1);
  const measures = (letters, years, value) =>
    [...letters].flatMap((letter) =>
      Array.from({ length: years }, (_, i) => ({
        name: `${letter}${2020 - i}`,
        value,
      })),
    );
  const columns = [
    ...measures('ABCDEFGHIJK', 11, () => Math.round(10 ** (random() * 5))),
    ...measures('RSTUVW', 10, () => (random() * 30 - 10).toFixed(9)),
  ];
  const rows = counties.map(({ id }) => [
    id.slice(0, 2),
    id.slice(2),
    ...columns.map(({ value }) => value()),
  ]);
  const header = ['STATE', 'COUNTY', ...columns.map(({ name }) => name)];
  writeFileSync(file, [header, ...rows].join('\n'));
  return file;
}

/** A row for each county and period, the whole of it `copies` times over. */
export function longTable(file, { periods, copies = 1 }) {
  writeFileSync(file, 'id,period,a,b,remark\n');
  for (let i = 0; i < periods * copies; i++) {
    const period = i % periods;
    const random = seeded(period + 1);
    const rows = counties.map(
      ({ id }) =>
        `${id},${period},${Math.round(random() * 1e4)},${random().toFixed(2)},a column that is not packed\n`,
    );
    appendFileSync(file, rows.join(''));
  }
  return file;
}

/** The properties of a tile's features, by id. */
export function featuresIn(file) {
  const layer = new VectorTile(new PbfReader(readFileSync(file))).layers
    .features;
  const all = Array.from(
    { length: layer.length },
    (_, i) => layer.feature(i).properties,
  );
  return new Map(all.map((properties) => [properties.id, properties]));
}
