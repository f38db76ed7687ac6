import type { Feature, Geometry } from 'geojson';
import type { Converter } from 'proj4';
import { InputError, quote, type Notes } from '../messages';

/** A coordinate system, as a file states it. The definition is WKT or PROJJSON. */
export interface System {
  epsg?: number;
  definition?: string | object;
}

/** What proj4 makes of a definition. */
interface Projection {
  projName: string;
  a: number;
  from_greenwich?: number;
  datum: { datum_type: number };
}

/** WGS 84, and the systems that lie within a metre or two of it. */
const DEGREES = [4326, 4979, 4269, 4258];
const WGS84_RADIUS = 6_378_137;
/** proj4's kinds of datum. */
const [GRID_SHIFT, UNKNOWN_DATUM] = [3, 5];
const ADVICE = 'Reproject to WGS 84, as with ogr2ogr -t_srs EPSG:4326.';

function nameOf({ epsg, definition }: System): string {
  const text =
    typeof definition === 'string' ? definition : JSON.stringify(definition);
  return epsg
    ? `EPSG:${epsg}`
    : quote(/(?:\[|"name":)"([^"]+)"/.exec(text)?.[1] ?? text);
}

async function converterFor(
  path: string,
  system: System,
  notes: Notes,
): Promise<{ converter: Converter; isProjected: boolean } | undefined> {
  const { default: proj4 } = await import('proj4');
  // A code's entry has the shift of its datum, which WKT often lacks.
  const listed =
    system.epsg &&
    (await import('proj4-list')).default[`EPSG:${system.epsg}`]?.[1];
  const known = [listed, system.definition, `EPSG:${system.epsg}`].flatMap(
    (definition) => {
      try {
        return definition ? [new proj4.Proj(definition as string)] : [];
      } catch {
        return [];
      }
    },
  );
  const [source] = known;
  if (!source) {
    throw new InputError(
      `${path} is in ${nameOf(system)}, which pack cannot convert. ${ADVICE}`,
    );
  }
  const {
    projName,
    a,
    datum,
    from_greenwich: meridian,
  } = source as unknown as Projection;
  const isProjected = projName !== 'longlat';
  const isModern = Math.abs(a - WGS84_RADIUS) < 1;
  if (!isProjected && isModern && !meridian) return undefined;
  notes.add(`${path} was reprojected from ${nameOf(system)}.`);
  if (datum.datum_type === GRID_SHIFT) datum.datum_type = UNKNOWN_DATUM;
  if (datum.datum_type === UNKNOWN_DATUM && !isModern) {
    notes.add(
      `The shift from the datum of ${path} to WGS 84 is not known, so its shapes may lie up to a few hundred metres off. ${ADVICE}`,
    );
  }
  return { converter: proj4(source, new proj4.Proj('EPSG:4326')), isProjected };
}

/** Replaces each position. What is not one is left for the checks that follow. */
function mapPositions(
  value: unknown,
  change: (position: number[]) => number[],
  depth = 0,
): unknown {
  if (!Array.isArray(value) || depth > 3) return value;
  const [x, y] = value as unknown[];
  if (typeof x === 'number' && typeof y === 'number') return change([x, y]);
  return value.map((item) => mapPositions(item, change, depth + 1));
}

function mapGeometry(
  geometry: Geometry | null,
  change: (position: number[]) => number[],
): Geometry {
  if (!geometry) return geometry!;
  if (geometry.type !== 'GeometryCollection') {
    return {
      ...geometry,
      coordinates: mapPositions(geometry.coordinates, change) as never,
    };
  }
  const { geometries } = geometry;
  if (!Array.isArray(geometries)) return geometry;
  return {
    ...geometry,
    geometries: geometries.map((member) => mapGeometry(member, change)),
  };
}

/** Brings features from the system that their file states to longitude and latitude. */
export async function toDegrees(
  path: string,
  features: Feature[],
  system: System,
  notes: Notes,
): Promise<Feature[]> {
  const { epsg, definition } = system;
  if (epsg ? DEGREES.includes(epsg) : !definition) return features;
  const { converter, isProjected } =
    (await converterFor(path, system, notes)) ?? {};
  if (!converter) return features;
  let largest = 0;
  const change = (position: number[]): number[] => {
    largest = Math.max(largest, ...position.map(Math.abs));
    const result = position.every(Number.isFinite)
      ? converter.forward(position)
      : undefined;
    if (result?.every(Number.isFinite)) return result;
    throw new InputError(
      `${path} has the position ${position.join(', ')}, which lies outside ${nameOf(system)}. Mend its projection.`,
    );
  };
  const result = features.map((feature) => ({
    ...feature,
    geometry: mapGeometry(feature.geometry, change),
  }));
  if (isProjected && largest > 0 && largest <= 180) {
    throw new InputError(
      `${path} says that it is in ${nameOf(system)}, but its coordinates look like degrees. Remove that statement, or correct it.`,
    );
  }
  return result;
}
