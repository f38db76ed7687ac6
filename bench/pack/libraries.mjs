// Cuts and writes GeoJSON with geojson-vt and vt-pbf alone: FILE OUT MAXZOOM.
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import GeoJSONVT from 'geojson-vt';
import vtpbf from 'vt-pbf';

const [file, out, zoom] = process.argv.slice(2);
const index = new GeoJSONVT(JSON.parse(readFileSync(file, 'utf8')), {
  maxZoom: Number(zoom),
  indexMaxZoom: Number(zoom),
  indexMaxPoints: 0,
  tolerance: 1,
});
const columns = new Set();
for (const { z, x, y } of index.tileCoords) {
  const tile = index.getTile(z, x, y);
  if (tile.features.length === 0) continue;
  const column = `${out}/${z}/${x}`;
  if (!columns.has(column)) mkdirSync(column, { recursive: true });
  columns.add(column);
  writeFileSync(
    `${column}/${y}.pbf`,
    vtpbf.fromGeojsonVt({ features: tile }, { version: 2 }),
  );
}
