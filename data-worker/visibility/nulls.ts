import type { SourceFeature } from '../../addon/model/protocol';
import { signatureOf } from '../../addon/model/signature';
import { propertyOf, type Tile } from '../tiles/tile';

/** In a tile's units: how far rounding may have moved a coordinate. */
const TOLERANCE = 1;

/** Finds the fragments that lack a property because it was `null` in the GeoJSON. */
export class NullFinder {
  private readonly bySignature = new Map<string, SourceFeature[]>();

  constructor(
    private readonly name: string,
    private readonly features: true | SourceFeature[],
  ) {
    for (const feature of features === true ? [] : features) {
      const alike = this.bySignature.get(feature.signature);
      if (alike) alike.push(feature);
      else this.bySignature.set(feature.signature, [feature]);
    }
  }

  /** 1 for each such fragment. */
  nullsIn(tile: Tile): Uint8Array {
    const nulls = new Uint8Array(tile.length);
    const nextBySignature = new Map<string, number>();
    for (let fragment = 0; fragment < tile.length; fragment++) {
      const isCluster = propertyOf(tile, fragment, 'cluster_id') !== undefined;
      if (isCluster || propertyOf(tile, fragment, this.name) !== undefined)
        continue;
      nulls[fragment] = Number(
        this.features === true ||
          (this.sourceOf(tile, fragment, nextBySignature)?.isNull ?? false),
      );
    }
    return nulls;
  }

  /** A tile keeps its features in order, so the search goes on from the last one that was found. */
  private sourceOf(
    tile: Tile,
    fragment: number,
    nextBySignature: Map<string, number>,
  ): SourceFeature | undefined {
    const properties = [...tile.properties.keys()].map(
      (name) => [name, propertyOf(tile, fragment, name)] as const,
    );
    const signature = signatureOf(properties, undefined);
    const alike = this.bySignature.get(signature) ?? [];
    const next = nextBySignature.get(signature) ?? 0;
    for (let step = 0; step < alike.length; step++) {
      const index = (next + step) % alike.length;
      const { id = tile.ids[fragment], box } = alike[index]!;
      if (!Object.is(id, tile.ids[fragment]) || !isInside(tile, fragment, box))
        continue;
      nextBySignature.set(signature, index + 1);
      return alike[index];
    }
    return alike[0];
  }
}

function isInside(
  { outlines, extent, z, x, y }: Tile,
  fragment: number,
  box: number[],
): boolean {
  const [west, north, east, south] = box as [number, number, number, number];
  const [left, top, right, bottom] = outlines.boxes.subarray(
    fragment * 4,
    fragment * 4 + 4,
  );
  const world = 2 ** z * extent;
  // A tile by the date line also holds features of the next world.
  const shift = Math.round((west + east) / 2 - (x * extent + left!) / world);
  const inTile = (place: number, origin: number): number =>
    place * world - origin * extent;
  return (
    left! >= inTile(west - shift, x) - TOLERANCE &&
    right! <= inTile(east - shift, x) + TOLERANCE &&
    bottom! >= inTile(north, y) - TOLERANCE &&
    top! <= inTile(south, y) + TOLERANCE
  );
}
