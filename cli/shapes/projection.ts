import type { Feature, Geometry } from 'geojson';
import { InputError, type Notes } from '../../readers/messages';
import { isBlank } from './geometry';
import type { System } from './systems/definition';

/** WGS 84, and the systems that lie within a metre or two of it. */
export const DEGREES = [4326, 4979, 4269, 4258];
const SAMPLE = 200;

const isFinitePair = (position: number[] | undefined): boolean =>
  Number.isFinite(position?.[0]) && Number.isFinite(position?.[1]);

/** How many lists lie around a position. */
const DEPTHS: Record<string, number> = {
  Point: 0,
  MultiPoint: 1,
  LineString: 1,
  MultiLineString: 2,
  Polygon: 2,
  MultiPolygon: 3,
};

/**
 * Replaces each position. What is not one is left for the checks that follow.
 * V8 would box every number if one line read both the lists and the positions.
 */
function mapPositions(
  value: unknown,
  change: (position: number[]) => number[],
  depth: number,
): unknown {
  if (!Array.isArray(value)) return value;
  if (depth > 0)
    return value.map((item) => mapPositions(item, change, depth - 1));
  if (typeof value[0] !== 'number' || typeof value[1] !== 'number')
    return value;
  return change(value.length > 2 ? [value[0], value[1]] : (value as number[]));
}

function mapGeometry(
  geometry: Geometry | null,
  change: (position: number[]) => number[],
): Geometry {
  if (!geometry) return geometry!;
  if (geometry.type !== 'GeometryCollection') {
    return {
      ...geometry,
      coordinates: mapPositions(
        geometry.coordinates,
        change,
        DEPTHS[geometry.type] ?? 0,
      ) as never,
    };
  }
  const { geometries } = geometry;
  if (!Array.isArray(geometries)) return geometry;
  return {
    ...geometry,
    geometries: geometries.map((member) => mapGeometry(member, change)),
  };
}

/** A position from each of some features, spread through the file. */
function sampleOf(features: readonly Feature[]): number[][] {
  const step = Math.ceil(features.length / SAMPLE);
  return features
    .filter((_, i) => i % step === 0)
    .flatMap(({ geometry }) => {
      let first: number[] | undefined;
      mapGeometry(geometry, (position) => (first ??= position));
      return isFinitePair(first) ? [first!] : [];
    });
}

/** Brings features from the system that their file states to longitude and latitude. Where no two shapes share a position, `isInPlace` spares a copy of them all. */
export async function toDegrees(
  path: string,
  features: Feature[],
  system: System,
  notes: Notes,
  isInPlace = false,
): Promise<Feature[]> {
  const { epsg, definition } = system;
  if (epsg ? DEGREES.includes(epsg) : !definition) return features;
  const { converterFor, nameOf } = await import('./systems/converter');
  const { convert, isProjected } = converterFor(
    path,
    system,
    sampleOf(features),
    notes,
  );
  if (!convert) return features;
  let largest = 0;
  const change = (position: number[]): number[] => {
    if (isFinitePair(position)) {
      largest = Math.max(
        largest,
        Math.abs(position[0]!),
        Math.abs(position[1]!),
      );
      const result = convert(position);
      if (isFinitePair(result)) {
        if (!isInPlace) return result;
        position[0] = result[0]!;
        position[1] = result[1]!;
        return position;
      }
    } else if (isBlank(position)) return position;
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
