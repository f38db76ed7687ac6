import { type Feature, fromGeojsonVt } from '@maplibre/vt-pbf';
import { mercatorX, mercatorY } from '../../addon/model/mercator';
import type { MapFeature, TileAddress } from '../../addon/model/protocol';

/** The engines' own resolution, so that no coordinate moves. */
const EXTENT = 8192;

/** vt-pbf keeps names in a plain object, where `constructor` would be taken for another property. */
const NAME_GUARD = '.';

export const unguardName = (name: string): string =>
  name.slice(NAME_GUARD.length);

type Position = [number, number];

/** Writes queried features as the tile that they came from, so that one reader serves them and real tiles alike. */
export function encodeFeatures(
  features: MapFeature[],
  layerName: string,
  { z, x, y }: TileAddress,
): Uint8Array {
  const toTile = ([lng, lat]: Position): Position => [
    Math.round((mercatorX(lng) * 2 ** z - x) * EXTENT),
    Math.round((mercatorY(lat) * 2 ** z - y) * EXTENT),
  ];

  const fragments = features.map(({ id, properties, geometry }): Feature => {
    const { type, coordinates } = geometry!;
    const shared = {
      id: typeof id === 'number' && id >= 0 ? id : undefined,
      tags: Object.fromEntries(
        Object.entries(properties)
          .filter(([, value]) => value !== null && value !== undefined)
          .map(([name, value]) => [NAME_GUARD + name, value]),
      ),
    };
    const parts = type.startsWith('Multi') ? coordinates : [coordinates];
    if (type.endsWith('Point'))
      return {
        ...shared,
        type: 1,
        geometry: (parts as Position[]).map(toTile),
      };
    const isPolygon = type.endsWith('Polygon');
    const paths = isPolygon
      ? (parts as Position[][][]).flat()
      : (parts as Position[][]);
    return {
      ...shared,
      type: isPolygon ? 3 : 2,
      geometry: paths.map((path) => path.map(toTile)),
    };
  });
  return fromGeojsonVt(
    { [layerName]: { features: fragments } },
    { version: 2, extent: EXTENT },
  );
}
