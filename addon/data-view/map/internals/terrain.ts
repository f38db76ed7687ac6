import type { TileAddress } from '../../../model/protocol';
import type { LngLat, MapApi } from '../types';

type Project = MapApi['project'];

interface TerrainTiles {
  getRenderableTiles?(): { tileID: { canonical: TileAddress; wrap: number } }[];
}

interface Terrain {
  tileManager?: TerrainTiles;
  sourceCache?: TerrainTiles;
  getElevationForLngLat?(place: LngLat, transform: object): number;
  getElevationForLngLatZoom?(place: LngLat, zoom: number): number;
}

interface Internals {
  terrain?: Terrain | null;
  transform?: {
    locationToScreenPoint?(
      place: LngLat,
      terrain: Terrain,
    ): ReturnType<Project>;
  };
}

/** The tiles of terrain that MapLibre draws, with `x` counted across copies of the world. */
export function drawnTerrainOf(map: MapApi): TileAddress[] | undefined {
  const { terrain } = map as Internals;
  return (terrain?.tileManager ?? terrain?.sourceCache)
    ?.getRenderableTiles?.()
    .map(
      ({
        tileID: {
          canonical: { z, x, y },
          wrap,
        },
      }) => ({ z, x: x + wrap * 2 ** z, y }),
    );
}

/**
 * `project`, for many places under one camera. MapLibre 5 lists all the tiles
 * in view for each place, only to find the zoom of its heights. This finds that zoom once.
 */
export function projectorOf(map: MapApi): Project {
  const project: Project = (place) => map.project(place);
  const { terrain, transform } = map as Internals;
  if (
    !terrain?.getElevationForLngLat ||
    !terrain.getElevationForLngLatZoom ||
    !transform?.locationToScreenPoint
  )
    return project;

  const center = map.getCenter();
  const withMethods = (methods: Terrain): Terrain =>
    Object.assign(Object.create(terrain) as Terrain, methods);
  let zoom: number | undefined;
  withMethods({ getElevationForLngLatZoom: (_, asked) => (zoom = asked) })
    .getElevationForLngLat!(center, transform);
  if (zoom === undefined) return project;

  const atZoom = withMethods({
    getElevationForLngLat: (place) =>
      terrain.getElevationForLngLatZoom!(place, zoom!),
  });
  const Place = center.constructor as new (lng: number, lat: number) => LngLat;
  return ({ lng, lat }) =>
    transform.locationToScreenPoint!(new Place(lng, lat), atZoom);
}
