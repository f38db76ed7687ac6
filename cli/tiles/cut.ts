import type { Feature } from 'geojson';
import GeoJSONVT from 'geojson-vt';
import type { Parts } from '../shapes/geometry';
import type { Zooms } from '../tile-set';
import type { Anchor } from './anchors';
import {
  EXTENT,
  fragmentsOf,
  type Fragment,
  type TileAddress,
} from './fragments';

export interface Tile extends TileAddress {
  fragments: Fragment[];
}

/** geojson-vt's store of tiles, which its source calls public and its types leave out. */
interface TileStore {
  tiles: Record<number, { numFeatures: number } | undefined>;
}

const storeKey = ({ z, x, y }: TileAddress): number =>
  (2 ** z * y + x) * 32 + z;

function outlinesOf(shapes: readonly Parts[]): Feature[] {
  return shapes.flatMap(({ lines, polygons }, id) =>
    [
      { type: 'MultiLineString' as const, coordinates: lines },
      { type: 'MultiPolygon' as const, coordinates: polygons },
    ]
      .filter(({ coordinates }) => coordinates.length > 0)
      .map((geometry) => ({ type: 'Feature', id, properties: null, geometry })),
  );
}

/** Cuts the tiles that hold something, depth first, keeping only one branch in memory. */
export function* cutTiles(
  shapes: readonly Parts[],
  allAnchors: Anchor[],
  { minzoom, maxzoom }: Zooms,
): Generator<Tile> {
  const index = new GeoJSONVT(
    { type: 'FeatureCollection', features: outlinesOf(shapes) },
    // An eighth of a pixel, so that neighbours still meet.
    { maxZoom: maxzoom, indexMaxZoom: 0, extent: EXTENT, tolerance: 1 },
  );
  const { tiles: store } = index as unknown as TileStore;

  function* visit(tile: TileAddress, anchors: Anchor[]): Generator<Tile> {
    const { z, x, y } = tile;
    const outlines = index.getTileRaw(z, x, y)?.features ?? [];
    const fragments = z >= minzoom ? fragmentsOf(tile, outlines, anchors) : [];
    if (fragments.length > 0) yield { ...tile, fragments };

    // An island too small for this zoom may show at the next.
    const hasContent = anchors.length > 0 || store[storeKey(tile)]?.numFeatures;
    if (z < maxzoom && hasContent) {
      const scale = 2 ** (z + 1);
      const quarters: Anchor[][] = [[], [], [], []];
      for (const anchor of anchors) {
        const column = Math.floor(anchor.x * scale) % 2;
        const row = Math.floor(anchor.y * scale) % 2;
        quarters[column + 2 * row]!.push(anchor);
      }
      for (const [i, quarter] of quarters.entries()) {
        const child = { z: z + 1, x: 2 * x + (i % 2), y: 2 * y + (i >> 1) };
        yield* visit(child, quarter);
      }
    }
    delete store[storeKey(tile)];
  }

  yield* visit({ z: 0, x: 0, y: 0 }, allAnchors);
}
