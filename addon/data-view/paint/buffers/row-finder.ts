import type { FeatureMap } from '../../map/internals/buckets';
import type { TileBuffers } from '../../map/internals/paint-buffers';
import type { TileAddress, TileRows } from '../../../model/protocol';

/** A tile that the worker has read. */
interface Known {
  features: FeatureMap;
  /** By the feature's index in the tile. */
  rows: Int32Array;
}

const keyOf = (
  { z, x, y }: TileAddress,
  byteLength: number | undefined,
): string => `${z}/${x}/${y} ${byteLength}`;

/** Finds the worker's rows in the map's tiles. */
export class RowFinder {
  private readonly rowsByTile: Map<string, Int32Array>;
  private readonly known = new Map<string, Known>();

  /** `noRow` stands for a feature that the worker has not seen. */
  constructor(
    tiles: TileRows[],
    readonly noRow: number,
  ) {
    this.rowsByTile = new Map(
      tiles.map((tile) => [keyOf(tile, tile.byteLength), tile.rows]),
    );
  }

  /** Notes the ids of those tiles that the worker has read, by which their features are found in any other. */
  learn(tiles: TileBuffers[]): void {
    for (const { address, byteLength, features } of tiles) {
      const key = keyOf(address, byteLength);
      const rows = this.rowsByTile.get(key);
      if (rows) this.known.set(key, { features, rows });
    }
  }

  rowOf(id: unknown): number | undefined {
    for (const { features, rows } of this.known.values()) {
      const [position] = features.getPositions(id);
      if (position) return rows[position.index];
    }
    return undefined;
  }

  /** The row of each of a tile's features, in the order of its `FeatureMap`. */
  rowsIn({ address, byteLength, features }: TileBuffers): Int32Array {
    const { ids, positions } = features;
    const byIndex = this.rowsByTile.get(keyOf(address, byteLength));
    if (!byIndex) return this.matchIds(ids);
    const rows = new Int32Array(ids.length);
    for (let place = 0; place < rows.length; place++) {
      const row = byIndex[positions[place * 3]!];
      if (row === undefined)
        throw new Error("A tile's buffers do not match its features.");
      rows[place] = row;
    }
    return rows;
  }

  /** A tile is drawn before the worker has read it, so its features take the rows that their ids have in other tiles. */
  private matchIds(ids: Float64Array): Int32Array {
    const found = new Int32Array(ids.length).fill(this.noRow);
    for (const { features, rows } of this.known.values()) {
      const { ids: others, positions } = features;
      // Both lists are sorted.
      for (
        let place = 0, other = 0;
        place < ids.length && other < others.length;
      ) {
        if (others[other]! < ids[place]!) other++;
        else if (others[other]! > ids[place]!) place++;
        else found[place++] = rows[positions[other * 3]!] ?? this.noRow;
      }
    }
    return found;
  }
}
