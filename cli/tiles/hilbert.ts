import type { TileAddress } from './fragments';

/** How far along the Hilbert curve of its zoom a tile lies. It is exact up to zoom 26. */
export function hilbertIndex({ z, x, y }: TileAddress): number {
  let index = 0;
  for (let half = 2 ** z / 2; half >= 1; half /= 2) {
    const isRight = x >= half;
    const isLower = y >= half;
    index += half * half * (isRight ? (isLower ? 2 : 3) : isLower ? 1 : 0);
    x %= half;
    y %= half;
    if (!isLower) [x, y] = isRight ? [half - 1 - y, half - 1 - x] : [y, x];
  }
  return index;
}

/** A tile's number in PMTiles, which counts along the curve of each zoom in turn. */
export const tileIdOf = (tile: TileAddress): number =>
  (4 ** tile.z - 1) / 3 + hilbertIndex(tile);
