import type { FeatureMap } from '../../map/internals/buckets';
import type { TileBuffers } from '../../map/internals/paint-buffers';
import { areSameBytes, type Bytes } from '../../map/internals/tiles';
import { type LoadedTile, nameOf } from '../../map/tiles';
import type { TileRows } from '../../../model/protocol';

/** A tile that the worker has read. */
interface Read {
  bytes: Bytes;
  /** By the feature's index in the tile. */
  rows: Int32Array;
  /** Absent until the map has been seen to hold the tile. */
  features?: FeatureMap;
}

const SEVERAL_ROWS = -1;

/** Finds the worker's rows in the map's tiles. */
export class RowFinder {
  private readonly read: Map<string, Read>;

  /** `sent` are the tiles that the worker was given. `noRow` stands for a feature that it has not seen. */
  constructor(
    tiles: TileRows[],
    sent: LoadedTile[],
    readonly noRow: number,
  ) {
    const contents = new Map(sent.map((tile) => [nameOf(tile), tile.content]));
    this.read = new Map(
      tiles.map(({ rows, ...address }) => [
        nameOf(address),
        { rows, bytes: contents.get(nameOf(address)) as Bytes },
      ]),
    );
  }

  /** Notes the ids of those tiles that the worker has read, by which their features are found in any other. */
  learn(tiles: TileBuffers[]): void {
    for (const tile of tiles) {
      const read = this.readOf(tile);
      if (read) read.features = tile.features;
    }
  }

  rowOf(id: unknown): number | undefined {
    for (const { features, rows } of this.read.values()) {
      const position = features?.getPositions(id)[0];
      if (position) return rows[position.index];
    }
    return undefined;
  }

  /** The row of each of a tile's features, in the order of its `FeatureMap`. */
  rowsIn(tile: TileBuffers, trustsIds: boolean): Int32Array {
    const { ids, positions } = tile.features;
    const byIndex = this.readOf(tile)?.rows;
    const rows = new Int32Array(ids.length).fill(this.noRow);
    if (!byIndex) return trustsIds ? this.matchIds(ids, rows) : rows;
    for (let place = 0; place < rows.length; place++) {
      const row = byIndex[positions[place * 3]!];
      if (row === undefined)
        throw new Error("A tile's buffers do not match its features.");
      rows[place] = row;
    }
    return rows;
  }

  /** New data may have the same address and length, so only the bytes tell that the worker has read a tile. */
  private readOf({ address, bytes }: TileBuffers): Read | undefined {
    const read = this.read.get(nameOf(address));
    return read && bytes && areSameBytes(bytes, read.bytes) ? read : undefined;
  }

  /** A tile is drawn before the worker has read it, so its features take the rows that their ids have in other tiles, unless an id is shared. */
  private matchIds(ids: Float64Array, found: Int32Array): Int32Array {
    const { noRow } = this;
    for (const { features, rows } of this.read.values()) {
      if (!features) continue;
      const { ids: others, positions } = features;
      // Both lists are sorted.
      for (
        let place = 0, other = 0;
        place < ids.length && other < others.length;
      ) {
        if (others[other]! < ids[place]!) other++;
        else if (others[other]! > ids[place]!) place++;
        else {
          const row = rows[positions[other++ * 3]!] ?? noRow;
          const isOwn =
            ids[place + 1] !== ids[place] &&
            (found[place] === noRow || found[place] === row);
          found[place] = isOwn ? row : SEVERAL_ROWS;
        }
      }
    }
    for (let place = 0; place < found.length; place++)
      if (found[place] === SEVERAL_ROWS) found[place] = noRow;
    return found;
  }
}
