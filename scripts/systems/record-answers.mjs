// Records how GDAL writes a point in many coordinate systems, and where it
// reads it back, for tests/cli/systems.test.mjs. With --all it takes every
// system, which is too much to commit.
import * as fs from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { brotliCompressSync, constants } from 'node:zlib';
import { groupBy, query, run } from './gdal.mjs';

const OUT = new URL('../../tests/cli/gdal-answers.json.br', import.meta.url);
const BATCH = 100;
/** Systems in wide use, and those that were once misread. */
const ALWAYS = [
  ...[2048, 2056, 2100, 2154, 2180, 2193, 2263, 3006, 3035, 3067, 3310, 3413],
  ...[3577, 3857, 4267, 4230, 4807, 5070, 5179, 5513, 5514, 21781, 23030],
  ...[25832, 26717, 27200, 27572, 27700, 28992, 29902, 31370, 31467, 32633],
].map((code) => `EPSG:${code}`);

/** Esri's projections of the whole world. */
const WORLD = /^ESRI:54/;

const SYSTEMS = `
  WITH crs AS (
    SELECT 'projected_crs' AS kind, p.auth_name, p.code, g.datum_code AS datum,
      p.coordinate_system_code AS axes, c.method_code AS method, p.text_definition AS text
    FROM projected_crs p
    LEFT JOIN geodetic_crs g ON g.auth_name = p.geodetic_crs_auth_name AND g.code = p.geodetic_crs_code
    LEFT JOIN conversion_table c ON c.auth_name = p.conversion_auth_name AND c.code = p.conversion_code
    WHERE NOT p.deprecated
    UNION ALL
    SELECT 'geodetic_crs', auth_name, code, datum_code, coordinate_system_code, 0, NULL
    FROM geodetic_crs WHERE type = 'geographic 2D' AND NOT deprecated AND auth_name = 'EPSG')
  SELECT crs.auth_name || ':' || crs.code AS id, datum, axes, method, text,
    prime_meridian_code AS meridian, west_lon, south_lat, east_lon, north_lat
  FROM crs
  JOIN usage ON object_table_name = kind AND object_auth_name = crs.auth_name AND object_code = crs.code
  JOIN extent ON extent.auth_name = extent_auth_name AND extent.code = extent_code
  LEFT JOIN geodetic_datum d ON d.code = datum AND d.auth_name = 'EPSG'
  WHERE crs.auth_name IN ('EPSG', 'ESRI') GROUP BY id ORDER BY crs.auth_name, crs.code`;

/** One system for each way of projecting, and one for every other datum. */
function sample(systems) {
  const firsts = (keyOf) =>
    [...groupBy(systems, keyOf).values()].map(([first]) => first);
  const wayOf = ({ method, axes, meridian, text }) =>
    /PROJECTION\["(\w+)/.exec(text)?.[1] ?? [method, axes, meridian].join();
  return [
    ...new Set([
      ...systems.filter(({ id }) => ALWAYS.includes(id) || WORLD.test(id)),
      ...firsts(wayOf),
      ...firsts(({ datum }) => datum).filter((_, i) => i % 4 === 0),
    ]),
  ];
}

/** Away from the middle of the system's area, where mistakes cancel out. */
function placeIn({ west_lon: west, east_lon: east, south_lat, north_lat }) {
  const lon = west + 0.35 * ((east - west + 360) % 360 || 360);
  return [
    ((lon + 180) % 360) - 180,
    south_lat + 0.65 * (north_lat - south_lat),
  ];
}

const layersIn = (path) =>
  JSON.parse(run('ogrinfo', '-json', '-features', '-al', path)).layers;

/** The first position of each layer, by the layer's name. */
const positionsOf = (layers) =>
  Object.fromEntries(
    layers.map(({ name, features }) => [
      name,
      features[0]?.geometry?.coordinates.map((n) => Number(n.toFixed(7))),
    ]),
  );

/** Leaves out where a system is used, which is long and moves no point. */
const brief = (key, value) =>
  /^(\$schema|scope|area|bbox|usages|remarks|members)$/.test(key)
    ? undefined
    : value;

function record(systems, folder) {
  const at = (name) => join(folder, name);
  const convert = (to, from, ...flags) => {
    try {
      run('ogr2ogr', '-skipfailures', ...flags, at(to), at(from));
    } catch {
      // A system that a format cannot hold is left out of that format.
    }
  };
  const layers = systems.map((system, i) => {
    fs.writeFileSync(
      at(`${i}.csv`),
      `WKT,n\nPOINT(${placeIn(system).join(' ')}),1\n`,
    );
    return `<OGRVRTWarpedLayer><OGRVRTLayer name="s${i}"><SrcDataSource>${at(`${i}.csv`)}</SrcDataSource><SrcLayer>${i}</SrcLayer><GeometryType>wkbPoint</GeometryType><LayerSRS>EPSG:4326</LayerSRS></OGRVRTLayer><TargetSRS>${system.id}</TargetSRS></OGRVRTWarpedLayer>`;
  });
  fs.writeFileSync(
    at('in.vrt'),
    `<OGRVRTDataSource>${layers.join('')}</OGRVRTDataSource>`,
  );
  convert('all.gpkg', 'in.vrt', '-lco', 'SPATIAL_INDEX=NO');
  convert('shapefiles', 'all.gpkg', '-f', 'ESRI Shapefile');
  const [answers, prjAnswers] = ['all.gpkg', 'shapefiles'].map((from) => {
    convert(
      `${from}.gpkg`,
      from,
      '-t_srs',
      'EPSG:4326',
      '-lco',
      'SPATIAL_INDEX=NO',
    );
    return positionsOf(layersIn(at(`${from}.gpkg`)));
  });
  const written = layersIn(at('all.gpkg'));
  const positions = positionsOf(written);
  const definitions = query(
    'SELECT table_name, definition FROM gpkg_geometry_columns JOIN gpkg_spatial_ref_sys USING (srs_id)',
    at('all.gpkg'),
  );
  return written.flatMap(({ name, geometryFields: [field] }) => {
    if (!answers[name]) return [];
    const prj = at(`shapefiles/${name}.prj`);
    const { wkt, projjson } = field.coordinateSystem;
    return {
      id: systems[name.slice(1)].id,
      position: positions[name],
      answer: answers[name],
      prj: fs.existsSync(prj) ? fs.readFileSync(prj, 'utf8') : undefined,
      prjAnswer: prjAnswers[name],
      wkt: definitions.find((row) => row.table_name === name).definition,
      wkt2: wkt.replace(/\n */g, '').replace(/,USAGE\[.*BBOX\[[^\]]*\]\]/, ''),
      projjson,
    };
  });
}

const takesAll = process.argv.includes('--all');
const systems = takesAll ? query(SYSTEMS) : sample(query(SYSTEMS));
const cases = [];
for (let i = 0; i < systems.length; i += BATCH) {
  const folder = fs.mkdtempSync(join(tmpdir(), 'systems-'));
  cases.push(...record(systems.slice(i, i + BATCH), folder));
  fs.rmSync(folder, { recursive: true });
}
const gdal = run('ogr2ogr', '--version').trim();
const params = { [constants.BROTLI_PARAM_QUALITY]: takesAll ? 4 : 11 };
fs.writeFileSync(
  process.env.GDAL_ANSWERS ?? OUT,
  brotliCompressSync(JSON.stringify({ gdal, cases }, brief), { params }),
);
console.log(`Recorded ${cases.length} of ${systems.length} systems.`);
