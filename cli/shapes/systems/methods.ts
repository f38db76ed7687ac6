// proj4 does the arithmetic, but is not given a file's own words: it passes over
// a parameter, a unit or an axis that it does not know, and gives a wrong place.
// So only what is listed here is converted.
import proj4 from 'proj4';
import { DEGREE, plainName, type Definition } from './definition';

export type Convert = (position: number[]) => number[];

/** proj4's parameters, by its names for them. */
type Values = Record<string, number | undefined>;
/** proj4's name for the projection with any flags, and its parameters; nothing if it cannot do this case. */
type Method = (values: Values) => [string, Values] | undefined;

/** Turns a list of names for each value into a value for each name. */
const byName = <Value>(entries: [Value, string][]): Map<string, Value> =>
  new Map(
    entries.flatMap(([value, names]) =>
      names.split(',').map((name) => [plainName(name), value] as const),
    ),
  );

// prettier-ignore
const PARAMETERS = byName([
  ['x_0', 'False easting, Easting at false origin, Easting at projection centre'],
  ['y_0', 'False northing, Northing at false origin, Northing at projection centre'],
  ['lon_0', 'Central meridian, Longitude of origin, Longitude of natural origin, Longitude of false origin, Longitude of center, Longitude of projection centre'],
  ['lat_0', 'Central parallel, Latitude of origin, Latitude of natural origin, Latitude of false origin, Latitude of center, Latitude of projection centre'],
  ['lat_1', 'Standard parallel 1, Latitude of 1st standard parallel, Latitude of standard parallel'],
  ['lat_2', 'Standard parallel 2, Latitude of 2nd standard parallel'],
  ['k_0', 'Scale factor, Scale factor at natural origin, Scale factor at projection centre, Scale factor on initial line, Scale factor on pseudo standard parallel'],
  ['alpha', 'Azimuth, Azimuth at projection centre, Azimuth of initial line, Co-latitude of cone axis'],
  ['gamma', 'Rectified grid angle, Angle from rectified to skew grid'],
  ['h_0', 'Height, Projection plane origin height'],
  ['h', 'Satellite height'],
  ['a', 'Semi major'],
  ['b', 'Semi minor'],
  // These are for the methods below, and not for proj4.
  ['rotation', 'XY plane rotation'],
  ['x_scale', 'X scale'],
  ['y_scale', 'Y scale'],
  ['cone', 'Pseudo standard parallel 1, Latitude of pseudo standard parallel'],
]);

const plain =
  (name: string): Method =>
  (values) => [name, values];
const onSphere =
  (method: Method): Method =>
  (values) =>
    method({ ...values, b: values['a'] });
/** On the sphere that has the ellipsoid's area. */
const authalic =
  (method: Method): Method =>
  ({ a, b, ...values }) => {
    const e = Math.sqrt(1 - (b! / a!) ** 2);
    const radius = e
      ? Math.sqrt((a! ** 2 + (b! ** 2 * Math.atanh(e)) / e) / 2)
      : a;
    return method({ ...values, a: radius, b: radius });
  };
/** For projections whose standard parallel proj4 calls `lat_ts`. */
const trueAt =
  (name: string): Method =>
  ({ lat_1, ...values }) => [name, { ...values, lat_ts: lat_1 }];

const conic: Method = (values) => {
  const { lat_0, lat_1 = lat_0, lat_2 = lat_1 } = values;
  return ['lcc', { ...values, lat_0: lat_0 ?? lat_1, lat_1, lat_2 }];
};

const polar: Method = ({ lat_0, lat_1 = lat_0, ...values }) => [
  'stere',
  { ...values, lat_0: 90 * Math.sign(lat_1!), lat_ts: lat_1 },
];

const oblique =
  (flags: string): Method =>
  ({ lon_0, rotation, ...values }) => {
    const { alpha, gamma = rotation ?? alpha } = values;
    const isSwiss =
      !flags && [alpha, gamma].every((angle) => Math.abs(angle! - 90) < 1e-6);
    return isSwiss
      ? [
          'somerc',
          { ...values, lon_0, rf: 1 / (1 - values['b']! / values['a']!) },
        ]
      : [`omerc${flags}`, { ...values, lonc: lon_0, gamma }];
  };

/** proj4 knows only the Czech and Slovak cone. */
const krovak =
  (name: string): Method =>
  (values) =>
    Math.abs((values['cone'] ?? 78.5) - 78.5) < 1e-6
      ? [name, values]
      : undefined;

// prettier-ignore
const METHODS = byName<Method>([
  [plain('tmerc'), 'Transverse Mercator, Gauss Kruger, Transverse Mercator 3D, Transverse Mercator South Orientated'],
  [conic, 'Lambert Conformal Conic, Lambert Conformal Conic 1SP, Lambert Conformal Conic 2SP, Lambert Conic Conformal 1SP, Lambert Conic Conformal 2SP'],
  [plain('aea'), 'Albers, Albers Equal Area, Albers Conic Equal Area'],
  [plain('laea'), 'Lambert Azimuthal Equal Area'],
  [authalic(plain('laea')), 'Lambert Azimuthal Equal Area Spherical'],
  [trueAt('merc'), 'Mercator, Mercator 1SP, Mercator 2SP, Mercator variant A, Mercator variant B'],
  [onSphere(trueAt('merc')), 'Mercator Auxiliary Sphere, Popular Visualisation Pseudo Mercator'],
  [polar, 'Polar Stereographic, Polar Stereographic variant A, Polar Stereographic variant B, Stereographic North Pole, Stereographic South Pole'],
  [plain('stere'), 'Stereographic'],
  [plain('sterea'), 'Oblique Stereographic, Double Stereographic'],
  [oblique(' +no_uoff'), 'Hotine Oblique Mercator, Hotine Oblique Mercator variant A, Hotine Oblique Mercator Azimuth Natural Origin, Rectified Skew Orthomorphic Natural Origin'],
  [oblique(''), 'Oblique Mercator, Hotine Oblique Mercator variant B, Hotine Oblique Mercator Azimuth Center, Rectified Skew Orthomorphic Center'],
  [krovak('krovak'), 'Krovak, Krovak North Orientated'],
  [krovak('mod_krovak'), 'Krovak Modified, Krovak Modified North Orientated'],
  [plain('cass'), 'Cassini, Cassini Soldner'],
  [plain('cass +hyperbolic'), 'Hyperbolic Cassini Soldner'],
  [plain('poly'), 'Polyconic, American Polyconic'],
  [plain('nzmg'), 'New Zealand Map Grid'],
  [plain('labrd'), 'Laborde Oblique Mercator'],
  [plain('col_urban'), 'Colombia Urban, IGAC Plano Cartesiano'],
  [plain('aeqd'), 'Azimuthal Equidistant, Modified Azimuthal Equidistant'],
  [plain('aeqd +guam'), 'Guam Projection'],
  [plain('eqdc'), 'Equidistant Conic'],
  [trueAt('eqc'), 'Equirectangular, Equidistant Cylindrical, Equidistant Cylindrical Ellipsoidal, Plate Carree'],
  [onSphere(trueAt('eqc')), 'Equidistant Cylindrical Spherical'],
  [trueAt('cea'), 'Cylindrical Equal Area, Lambert Cylindrical Equal Area'],
  [(values) => trueAt('cea')({ lat_1: 30, ...values }), 'Behrmann'],
  [authalic(trueAt('cea')), 'Lambert Cylindrical Equal Area Spherical'],
  [onSphere(plain('ortho')), 'Orthographic Spherical'],
  [plain('ortho'), 'Orthographic, Local Orthographic'],
  [plain('geos'), 'Geostationary Satellite, Geostationary Satellite Sweep Y'],
  [plain('bonne'), 'Bonne'],
  [plain('sinu'), 'Sinusoidal'],
  [plain('eqearth'), 'Equal Earth'],
  [onSphere(plain('moll')), 'Mollweide'],
  [onSphere(plain('robin')), 'Robinson'],
  [authalic(plain('mill')), 'Miller Cylindrical'],
  [onSphere(plain('eck6')), 'Eckert VI'],
  [authalic(plain('vandg')), 'Van der Grinten, Van der Grinten I'],
]);

/** Some programs take these on a sphere and some on the ellipsoid, under the same name. */
export const isDisputed = ({ method = '', radii }: Definition): boolean =>
  radii[0] !== radii[1] &&
  /^(orthographic|platecarree|equirectangular|equidistantcylindrical)(spherical)?$/.test(
    plainName(method),
  );

function projectionOf(
  method: Method | undefined,
  values: Values,
): InstanceType<typeof proj4.Proj> | undefined {
  const [name, parameters = {}] = method?.(values) ?? [];
  const given = Object.entries(parameters).filter(
    ([, value]) => value !== undefined,
  );
  if (!name || given.some(([, value]) => !Number.isFinite(value)))
    return undefined;
  const words = given.map(([key, value]) => `+${key}=${value!.toFixed(12)}`);
  try {
    return new proj4.Proj(`+proj=${name} ${words.join(' ')}`);
  } catch {
    return undefined;
  }
}

/** Turns a position to eastings and northings. Files give eastings first, whatever their system says. */
function turnOf(
  method: string,
  axes: string,
  values: Values,
): Convert | undefined {
  // Esri states Krovak's axes by a mirror and a turn.
  const isCzech = values['x_scale'] === 1 && !values['rotation'];
  if (axes === 'sw' || isCzech) {
    // Files often have the negative grid under the name of the positive one.
    return ([x, y]) => (x! < 0 && y! < 0 ? [x!, y!] : [-y!, -x!]);
  }
  if (axes === 'ws' || method.endsWith('southorientated')) {
    return values['x_0'] || values['y_0'] ? undefined : ([x, y]) => [-x!, -y!];
  }
  // At a pole, both axes point north or both south.
  return /^(en|ne|nn|ss|)$/.test(axes) ? (position) => position : undefined;
}

/** A way to degrees from Greenwich, on the system's own datum. Nothing if a part of it is not known. */
export function unprojection(definition: Definition): Convert | undefined {
  const { radii, meridian, unit, axes } = definition;
  if (!definition.method) return ([x, y]) => [x! * unit + meridian, y! * unit];
  const values: Values = { a: radii[0], b: radii[1] };
  for (const [name, value] of definition.parameters) {
    const key = PARAMETERS.get(plainName(name));
    if (key) values[key] = value;
    else if (value !== 0) return undefined;
  }
  const method = plainName(definition.method);
  // The old Austrian grids count south and west, which a .prj does not say.
  if (method === 'cassini' && meridian && !axes) return undefined;
  const projection = projectionOf(METHODS.get(method), values);
  const turn = turnOf(method, axes, values);
  if (!projection || !turn) return undefined;
  return (position) => {
    const turned = turn(position);
    const point = projection.inverse({
      x: turned[0]! * unit,
      y: turned[1]! * unit,
    });
    return [point?.x / DEGREE + meridian, point?.y / DEGREE];
  };
}
