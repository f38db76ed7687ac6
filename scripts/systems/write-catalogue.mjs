// Writes cli/shapes/systems/catalogue.json from the EPSG dataset in PROJ's database.
import { writeFileSync } from 'node:fs';
import { groupBy, query } from './gdal.mjs';

const OUT = new URL('../../cli/shapes/systems/catalogue.json', import.meta.url);
const WGS84 = 6326;
const [DEGREE, SEXAGESIMAL] = [9102, 9110];
const ARC_SECOND = Math.PI / 648_000;
/** Datums that lie within so many metres of WGS 84 are as good as it. */
const NEAR = 5;

const datums = query(`
  SELECT d.code, d.name, semi_major_axis * conv_factor AS radius,
    coalesce(semi_minor_axis, semi_major_axis * (1 - 1 / inv_flattening)) * conv_factor AS minor,
    m.longitude, m.uom_code AS unit
  FROM geodetic_datum d
  JOIN prime_meridian m ON m.auth_name = prime_meridian_auth_name AND m.code = prime_meridian_code
  JOIN ellipsoid e ON e.auth_name = ellipsoid_auth_name AND e.code = ellipsoid_code
  JOIN unit_of_measure u ON u.auth_name = e.uom_auth_name AND u.code = e.uom_code
  WHERE d.auth_name = 'EPSG' ORDER BY d.deprecated, d.code`);

const aliases = groupBy(
  query(`
  SELECT code, alt_name AS name FROM alias_name
  WHERE table_name = 'geodetic_datum' AND auth_name = 'EPSG' AND source IN ('ESRI', 'EPSG_OLD', 'PROJ')`),
  ({ code }) => code,
);

const units = new Map(
  query("SELECT * FROM unit_of_measure WHERE auth_name = 'EPSG'").map(
    (unit) => [unit.code, unit],
  ),
);

/** In metres or degrees. */
function plain(value, code) {
  if (code === SEXAGESIMAL) {
    const [, d, m, s] = /(\d+)\.(\d\d)(\d+)/.exec(value.toFixed(10));
    return plain(Math.sign(value) * (Number(d) + m / 60 + s / 3600e6), DEGREE);
  }
  const { type, conv_factor: factor } = units.get(code);
  const size = type === 'angle' ? (factor * 180) / Math.PI || 1 : factor;
  return Number((value * size).toPrecision(12));
}

const factor = (name) =>
  `(SELECT conv_factor FROM unit_of_measure WHERE auth_name = 'EPSG' AND code = ${name}_uom_code)`;

const operations = query(`
  SELECT s.datum_code AS source, t.datum_code AS target, method_name AS method,
    coalesce(accuracy, 999) AS accuracy, tx, ty, tz, rx, ry, rz, px, py, pz, scale_difference AS scale,
    ${factor('translation')} AS metres, ${factor('rotation')} AS radians,
    ${factor('scale_difference')} AS unity, west_lon, south_lat, east_lon, north_lat
  FROM helmert_transformation h
  JOIN geodetic_crs s ON s.auth_name = source_crs_auth_name AND s.code = source_crs_code
  JOIN geodetic_crs t ON t.auth_name = target_crs_auth_name AND t.code = target_crs_code
  JOIN usage ON object_table_name = 'helmert_transformation' AND object_auth_name = h.auth_name AND object_code = h.code
  JOIN extent ON extent.auth_name = extent_auth_name AND extent.code = extent_code
  WHERE h.auth_name = 'EPSG' AND NOT h.deprecated
    AND method_name NOT LIKE '%full matrix%'
  ORDER BY h.code`).flatMap((row) => {
  const by = helmertOf(row);
  const back = {
    source: row.target,
    target: row.source,
    by: by.map((n) => -n),
  };
  return [
    { ...row, by },
    { ...row, ...back },
  ];
});

/** The seven numbers of PROJ's `+towgs84`, which turn about the Earth's centre. */
function helmertOf(row) {
  const sign = /Coordinate Frame|\(CF/.test(row.method) ? -1 : 1;
  const [rx, ry, rz] = [row.rx, row.ry, row.rz].map(
    (r) => sign * r * row.radians,
  );
  const { px, py, pz } = row;
  const scale = row.scale * row.unity;
  return [
    row.tx * row.metres - scale * px - (ry * pz - rz * py),
    row.ty * row.metres - scale * py - (rz * px - rx * pz),
    row.tz * row.metres - scale * pz - (rx * py - ry * px),
    ...[rx, ry, rz].map((r) => r / ARC_SECOND),
    scale * 1e6,
  ];
}

const sizeOf = ({ by }) =>
  Math.hypot(...by.slice(0, 3)) + 30 * Math.hypot(...by.slice(3, 6));
const bySource = groupBy(operations, ({ source }) => source);
const from = (code) => bySource.get(code) ?? [];
const isModern = (code) =>
  Math.abs(datums.find((datum) => datum.code === code).radius - 6_378_137) < 1;
const toWgs84 = (code) => from(code).filter(({ target }) => target === WGS84);
const isNear = (code) =>
  isModern(code) && toWgs84(code).every((step) => sizeOf(step) < NEAR);

/** Straight to WGS 84, or else to a datum as good, or else by way of another. */
function stepsOf(code) {
  if (code === WGS84 || toWgs84(code).length > 0) return toWgs84(code);
  const straight = from(code).filter(({ target }) => isNear(target));
  if (straight.length > 0) return straight;
  // An old datum is no bridge from a modern one.
  if (isModern(code)) return [];
  return from(code).flatMap((first) =>
    toWgs84(first.target)
      .filter(
        (second) =>
          second.west_lon < first.east_lon &&
          second.east_lon > first.west_lon &&
          second.south_lat < first.north_lat &&
          second.north_lat > first.south_lat,
      )
      .map((second) => ({
        ...first,
        accuracy: first.accuracy + second.accuracy,
        by: first.by.map((value, i) => value + second.by[i]),
      })),
  );
}

function shiftsOf({ code, name, longitude }) {
  // "Monte Mario (Rome)" is "Monte Mario" with another prime meridian.
  const base = datums.find(
    (other) => name.startsWith(`${other.name} (`) && longitude !== 0,
  );
  const own = stepsOf(code);
  const steps = own.length > 0 || !base ? own : stepsOf(base.code);
  if (isModern(code) && steps.every((step) => sizeOf(step) < NEAR))
    return undefined;
  const shifts = steps.map((step) => ({
    area: [step.west_lon, step.south_lat, step.east_lon, step.north_lat],
    accuracy: step.accuracy,
    by: step.by
      .slice(0, step.by.slice(3).some(Boolean) ? 7 : 3)
      .map((value) => Number(value.toFixed(5))),
  }));
  // Of those for one area, the most accurate and then the newest.
  return [...groupBy(shifts.reverse(), ({ area }) => area.join()).values()].map(
    (rivals) => rivals.sort((a, b) => a.accuracy - b.accuracy)[0],
  );
}

/** A list in which each value stands once. */
function listOf() {
  const indices = new Map();
  return {
    indexOf(value) {
      const text = JSON.stringify(value);
      if (!indices.has(text)) indices.set(text, indices.size);
      return indices.get(text);
    },
    values: () => [...indices.keys()].map((text) => JSON.parse(text)),
  };
}

const axes = groupBy(
  query(
    "SELECT * FROM axis WHERE coordinate_system_auth_name = 'EPSG' ORDER BY coordinate_system_order",
  ),
  (axis) => axis.coordinate_system_code,
);
const conversions = new Map(
  query("SELECT * FROM conversion WHERE auth_name = 'EPSG'").map((row) => [
    row.code,
    row,
  ]),
);
const forms = listOf();

function systemOf({ datum, cs, conversion }) {
  const [first, second] = axes.get(cs);
  const row = conversions.get(conversion) ?? {};
  const used = [1, 2, 3, 4, 5, 6, 7].filter((i) => row[`param${i}_name`]);
  const form = {
    method: row.method_name,
    parameters: used.map((i) => row[`param${i}_name`]),
    unit: first.uom_code === SEXAGESIMAL ? 1 : plain(1, first.uom_code),
    axes: (first.orientation[0] + second.orientation[0]).toLowerCase(),
  };
  return [
    datums.findIndex(({ code }) => code === datum),
    forms.indexOf(form),
    ...used.map((i) =>
      plain(row[`param${i}_value`], row[`param${i}_uom_code`]),
    ),
  ];
}

const systems = Object.fromEntries(
  query(`
  WITH flat AS (
    SELECT code, datum_code AS datum, coordinate_system_code AS cs, NULL AS conversion
    FROM geodetic_crs WHERE auth_name = 'EPSG' AND type LIKE 'geographic%'
    UNION ALL SELECT p.code, g.datum_code, p.coordinate_system_code, conversion_code FROM projected_crs p
    JOIN geodetic_crs g ON g.auth_name = geodetic_crs_auth_name AND g.code = geodetic_crs_code
    WHERE p.auth_name = 'EPSG')
  SELECT * FROM flat UNION ALL
  SELECT c.code, datum, cs, conversion FROM compound_crs c JOIN flat ON flat.code = horiz_crs_code
  WHERE c.auth_name = 'EPSG'`).map((row) => [row.code, systemOf(row)]),
);

const [{ value: version }] = query(
  "SELECT value FROM metadata WHERE key = 'EPSG.VERSION'",
);
const catalogue = {
  source: `Derived from the EPSG Dataset ${version}, © IOGP, https://epsg.org/terms-of-use.html`,
  datums: datums.map((datum) => ({
    names: [datum, ...(aliases.get(datum.code) ?? [])].map(({ name }) => name),
    radii: [datum.radius, datum.minor].map((n) => Number(n.toFixed(4))),
    meridian: plain(datum.longitude, datum.unit) || undefined,
    shifts: shiftsOf(datum),
  })),
  forms: forms.values(),
  systems,
};
// One entry a line, so that a new edition makes a readable difference.
const text = JSON.stringify(catalogue).replace(
  /\{"(names|method)"|"\d+":/g,
  '\n$&',
);
writeFileSync(OUT, `${text}\n`);
