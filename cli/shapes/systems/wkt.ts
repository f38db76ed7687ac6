// Reads a coordinate system from WKT: version 1, Esri's dialect of it, and version 2.
import { DEGREE, radiiOf, type Definition } from './definition';

interface Node {
  word: string;
  values: string[];
  children: Node[];
}

const TOKEN = /(\w+)\s*[[(]|([\])])|"((?:[^"]|"")*)"|[^\s,[\]()"]+/g;
const PROJECTED = /^PROJ(CS|CRS|ECTEDCRS)$/;
const GEOGRAPHIC = /^(BASE)?GEO(GCS|GCRS|DCRS|GRAPHICCRS|DETICCRS)$/;
const WRAPPER = /^(COMPD_CS|COMPOUNDCRS|BOUNDCRS|SOURCECRS)$/;
const IS_LENGTH = /easting|northing|height|semi/i;
const IS_ANGLE = /latitude|longitude|meridian|parallel|azimuth|angle|rotation/i;
const PARIS_IN_GRADS = 2.5969213;
const WEB_MERCATOR =
  /(pseudo|web|google(.maps)?(.global)?).mercator|popular.vis/i;

function parse(text: string): Node {
  const open: Node[] = [{ word: '', values: [], children: [] }];
  for (const [token, word, close, quoted] of text.matchAll(TOKEN)) {
    const parent = open.at(-1)!;
    if (word) {
      open.push({ word: word.toUpperCase(), values: [], children: [] });
      parent.children.push(open.at(-1)!);
    } else if (!close) parent.values.push(quoted ?? token);
    else if (open.length > 1) open.pop();
  }
  return open[0]!;
}

const all = (node: Node | undefined, word: RegExp): Node[] =>
  node?.children.filter((child) => word.test(child.word)) ?? [];
const one = (node: Node | undefined, word: RegExp): Node | undefined =>
  all(node, word)[0];
const numberOf = (node: Node | undefined, index = 1): number =>
  Number(node?.values[index]);
/** In metres or radians. */
const unitOf = (node: Node | undefined): number | undefined =>
  numberOf(one(node, /UNIT$/)) || undefined;

/** The part that places things on the ground, without the heights that may go with it. */
function horizontal(node: Node | undefined): Node | undefined {
  if (!node) return undefined;
  return (
    one(node, PROJECTED) ??
    one(node, GEOGRAPHIC) ??
    horizontal(one(node, WRAPPER))
  );
}

/** Version 1 gives it in degrees, whatever the system's unit, though some writers use that. */
function meridianOf(node: Node | undefined): number {
  const value = numberOf(node) || 0;
  if (Math.abs(value - PARIS_IN_GRADS) < 1e-6) return value * 0.9;
  return (value * (unitOf(node) ?? DEGREE)) / DEGREE;
}

/** Version 1 tells Web Mercator from the true one only by the system's name. */
const meant = (method: string, name: string): string =>
  /^mercator/i.test(method) && WEB_MERCATOR.test(name)
    ? 'Popular Visualisation Pseudo Mercator'
    : method;

/** The PROJ string that GDAL adds where WKT has no name for a projection. */
export const projStringIn = (text: string): string | undefined =>
  /EXTENSION\["PROJ4", *"([^"]+)"/.exec(text)?.[1];

export function fromWkt(text: string): Definition | undefined {
  const system = horizontal(parse(text));
  if (!system) return undefined;
  const isProjected = PROJECTED.test(system.word);
  const base = isProjected ? one(system, GEOGRAPHIC) : system;
  const datum = one(base, /^(DATUM|GEODETICDATUM|TRF|ENSEMBLE)$/);
  const ellipsoid = one(datum, /^(SPHEROID|ELLIPSOID)$/);
  const conversion = one(system, /^CONVERSION$/) ?? system;
  const method = one(conversion, /^(PROJECTION|METHOD)$/)?.values[0];
  if (!ellipsoid || (isProjected && !method)) return undefined;
  const axes = all(system, /^AXIS$/).slice(0, 2);
  const unit = unitOf(system) ?? unitOf(axes[0]) ?? (isProjected ? 1 : DEGREE);
  return {
    datum: datum!.values[0] ?? '',
    radii: radiiOf(
      numberOf(ellipsoid) * (unitOf(ellipsoid) ?? 1),
      numberOf(ellipsoid, 2),
    ),
    meridian: meridianOf(one(base, /^PRIMEM/)),
    shift: one(datum, /^TOWGS84$/)?.values.map(Number),
    method: method && meant(method, system.values[0] ?? ''),
    parameters: all(conversion, /^PARAMETER$/).map((parameter) => {
      const [name = '', value] = parameter.values;
      const own = unitOf(parameter);
      if (IS_LENGTH.test(name)) return [name, Number(value) * (own ?? unit)];
      if (!IS_ANGLE.test(name) || /scale/i.test(name))
        return [name, Number(value) * (own ?? 1)];
      return [name, (Number(value) * (own ?? unitOf(base) ?? DEGREE)) / DEGREE];
    }),
    unit: isProjected ? unit : unit / DEGREE,
    axes: axes.map(({ values }) => values[1]?.[0]?.toLowerCase()).join(''),
  };
}
