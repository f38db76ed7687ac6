import { setImmediate } from 'node:timers/promises';
import { LIMITS } from '../../readers/limits';
import { counted, InputError } from '../../readers/messages';
import type { Shape } from '../shapes/shape-set';
import { zoomsOf, type Bounds } from '../tile-set';
import type { Anchor } from '../tiles/anchors';
import {
  countTilesWithin,
  tileEstimator,
  tilesWithin,
} from '../tiles/coverage';
import { cutTiles } from '../tiles/cut';
import { tileEncoder, type LayerContent } from '../tiles/encode';
import type { TileAddress } from '../tiles/fragments';
import { tileIdOf } from '../tiles/hilbert';
import type { PackOptions } from './options';
import type { Progress } from './progress';

export const HEAVY_TILE_BYTES = 500_000;
const TILES_BETWEEN_PAUSES = 50;

/** Where the tiles go. `bytes` is only valid during the call. */
export interface TileWriter {
  writeTile(tile: TileAddress, bytes: Uint8Array): void;
}

export interface TilePlan {
  shapes: readonly Shape[];
  anchors: Anchor[];
  bounds: Bounds;
}

export interface TileSizes {
  count: number;
  bytes: number;
  largest: { name: string; bytes: number; packedBytes: number };
  heavy: number;
  deepestHeavyZoom: number;
}

function tooManyTiles(limit: number, advice: string): InputError {
  return new InputError(
    `These zooms make more than the limit of ${counted(limit, 'tile')}. ${advice}; maps still zoom in past it.`,
  );
}

/** Roughly how many tiles there will be. Throws if they are too many. */
export function expectTiles(
  { shapes, anchors, bounds }: TilePlan,
  options: PackOptions,
): { expected: number; warning?: string } {
  const { emptyTiles, maxTiles, minzoom } = options;
  const filledAt = tileEstimator(shapes, anchors, bounds);
  const limit = maxTiles ?? LIMITS.tiles;
  let [total, empty, modestZoom] = [0, 0, minzoom];
  for (const z of zoomsOf(options)) {
    const filled = filledAt(z);
    const count = emptyTiles ? countTilesWithin(bounds, z) : filled;
    total += count;
    empty += count - filled;
    if (total > limit) {
      const zoom = maxTiles === undefined && emptyTiles ? modestZoom : z - 1;
      throw tooManyTiles(limit, `Give --maxzoom ${Math.max(zoom, 0)} or less`);
    }
    if (empty <= LIMITS.emptyTiles) modestZoom = z;
  }
  if (empty <= LIMITS.emptyTiles || maxTiles !== undefined)
    return { expected: total };
  return {
    expected: total,
    warning: `--empty-tiles writes ${counted(total, 'file')}, about ${empty.toLocaleString('en-US')} of them empty. For fewer, give --maxzoom ${modestZoom} or less, since maps still zoom in past it, or --pmtiles in place of --empty-tiles.`,
  };
}

/** Cuts, encodes and writes every tile. */
export async function writeTiles(
  layer: LayerContent,
  { shapes, anchors, bounds, expected }: TilePlan & { expected: number },
  options: PackOptions,
  writer: TileWriter,
  progress: Progress,
): Promise<TileSizes> {
  const encode = tileEncoder(layer);
  const limit = options.maxTiles ?? LIMITS.tiles;
  const sizes: TileSizes = {
    count: 0,
    bytes: 0,
    largest: { name: '', bytes: 0, packedBytes: 0 },
    heavy: 0,
    deepestHeavyZoom: -1,
  };
  const write = async (tile: TileAddress, bytes: Uint8Array): Promise<void> => {
    writer.writeTile(tile, bytes);
    sizes.bytes += bytes.length;
    if (++sizes.count > limit) throw tooManyTiles(limit, 'Lower --maxzoom');
    if (sizes.count % TILES_BETWEEN_PAUSES > 0) return;
    progress.show(() => {
      const total = counted(Math.max(expected, sizes.count), 'tile');
      return `Wrote ${sizes.count.toLocaleString('en-US')} of about ${total}`;
    });
    // Yields to the event loop, so that Ctrl-C is handled.
    await setImmediate();
  };

  const filled = new Set<number>();
  for (const tile of cutTiles(shapes, anchors, options)) {
    if (options.emptyTiles) filled.add(tileIdOf(tile));
    const bytes = encode(tile.fragments);
    if (bytes.length > sizes.largest.bytes) {
      sizes.largest = {
        name: `${tile.z}/${tile.x}/${tile.y}`,
        bytes: bytes.length,
        packedBytes: tile.fragments.reduce(
          (sum, { shape }) => sum + (layer.data?.[shape]?.length ?? 0),
          0,
        ),
      };
    }
    if (bytes.length > HEAVY_TILE_BYTES) {
      sizes.heavy++;
      sizes.deepestHeavyZoom = Math.max(sizes.deepestHeavyZoom, tile.z);
    }
    await write(tile, bytes);
  }
  for (const z of options.emptyTiles ? zoomsOf(options) : []) {
    for (const tile of tilesWithin(bounds, z)) {
      if (!filled.has(tileIdOf(tile))) await write(tile, new Uint8Array());
    }
  }
  return sizes;
}
