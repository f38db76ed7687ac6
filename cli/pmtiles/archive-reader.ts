import { open } from 'node:fs/promises';
import { PMTiles, tileIdToZxy, type Entry, type Source } from 'pmtiles';
import { InputError } from '../../readers/messages';
import type { TileAddress } from '../tiles/fragments';

function fileSource(path: string): Source {
  return {
    getKey: () => path,
    async getBytes(offset, length) {
      const file = await open(path);
      const bytes = new Uint8Array(length);
      await file.read(bytes, 0, length, offset).finally(() => file.close());
      return { data: bytes.buffer };
    },
  };
}

/** Reads a PMTiles archive on disk. */
export class ArchiveReader {
  private readonly archive: PMTiles;

  constructor(private readonly path: string) {
    this.archive = new PMTiles(fileSource(path));
  }

  async count(): Promise<number> {
    const header = await this.archive.getHeader().catch(this.refuse);
    return header.numAddressedTiles;
  }

  /** A tile's bytes, unzipped, if the archive has it. */
  async tile({ z, x, y }: TileAddress): Promise<Buffer | undefined> {
    if (Math.max(x, y) >= 2 ** z) return undefined;
    const found = await this.archive.getZxy(z, x, y).catch(this.refuse);
    return found && Buffer.from(found.data);
  }

  /** Every tile, from the lowest zoom up. */
  async *addresses(leaf?: Entry): AsyncGenerator<TileAddress> {
    const { cache, source } = this.archive;
    const header = await this.archive.getHeader().catch(this.refuse);
    const [offset, length] = leaf
      ? [header.leafDirectoryOffset + leaf.offset, leaf.length]
      : [header.rootDirectoryOffset, header.rootDirectoryLength];
    const entries = await cache
      .getDirectory(source, offset, length, header)
      .catch(this.refuse);
    for (const entry of entries) {
      if (entry.runLength === 0) yield* this.addresses(entry);
      for (let i = 0; i < entry.runLength; i++) {
        const [z, x, y] = tileIdToZxy(entry.tileId + i);
        yield { z, x, y };
      }
    }
  }

  private readonly refuse = (): never => {
    throw new InputError(
      `${this.path} is missing or damaged. Pack the folder again.`,
    );
  };
}
