import { createHash } from 'node:crypto';
import * as fs from 'node:fs';
import { pipeline } from 'node:stream/promises';
import { gzipSync } from 'node:zlib';
import { withValuesAt, type Manifest } from '../tile-set';
import type { TileAddress } from '../tiles/fragments';
import { tileIdOf } from '../tiles/hilbert';
import { directoriesOf, type Entry } from './directories';
import { encodeHeader } from './header';

/** The gzipped bytes of one or more tiles. */
interface Stored {
  scratchOffset: number;
  length: number;
  /** Among the archive's tiles, once it is known. */
  offset?: number;
}

/** The TileJSON keys that the header does not cover. */
function metadataOf(manifest: Manifest): object {
  const {
    attribution,
    vector_layers,
    vector_data_view,
    dict,
    dict_labels,
    measures,
  } = withValuesAt('', manifest);
  return {
    attribution,
    vector_layers,
    vector_data_view,
    dict,
    dict_labels,
    measures,
  };
}

/**
 * Writes a PMTiles archive. Tiles arrive in any order and wait in a scratch
 * file, since the archive starts with their directory and holds them sorted.
 */
export class ArchiveWriter {
  private readonly scratch: number;
  private readonly byDigest = new Map<string, Stored>();
  private readonly tiles: { tileId: number; stored: Stored }[] = [];
  private tileBytes = 0;

  constructor(scratchPath: string) {
    this.scratch = fs.openSync(scratchPath, 'w+');
  }

  writeTile(tile: TileAddress, bytes: Uint8Array): void {
    const digest = createHash('sha256').update(bytes).digest('binary');
    let stored = this.byDigest.get(digest);
    if (!stored) {
      const gzipped = gzipSync(bytes);
      fs.writeFileSync(this.scratch, gzipped);
      stored = { scratchOffset: this.tileBytes, length: gzipped.length };
      this.byDigest.set(digest, stored);
      this.tileBytes += gzipped.length;
    }
    this.tiles.push({ tileId: tileIdOf(tile), stored });
  }

  /** Writes the archive, and resolves to its size in bytes. */
  async finish(path: string, manifest: Manifest): Promise<number> {
    const { entries, contents } = this.arrange();
    const { root, leaves } = directoriesOf(entries);
    const metadata = gzipSync(JSON.stringify(metadataOf(manifest)));
    const header = encodeHeader(
      {
        lengths: [root.length, metadata.length, leaves.length, this.tileBytes],
        counts: [this.tiles.length, entries.length, contents.length],
      },
      manifest,
    );
    const start = Buffer.concat([header, root, metadata, leaves]);
    await pipeline(this.chunks(start, contents), fs.createWriteStream(path));
    return start.length + this.tileBytes;
  }

  close(): void {
    fs.closeSync(this.scratch);
  }

  /** Sorts the tiles, and gives each content its place when it first occurs. */
  private arrange(): { entries: Entry[]; contents: Stored[] } {
    const entries: Entry[] = [];
    const contents: Stored[] = [];
    let end = 0;
    this.tiles.sort((a, b) => a.tileId - b.tileId);
    for (const { tileId, stored } of this.tiles) {
      if (stored.offset === undefined) {
        stored.offset = end;
        end += stored.length;
        contents.push(stored);
      }
      const { offset, length } = stored;
      const last = entries.at(-1);
      if (last?.offset === offset && last.tileId + last.runLength === tileId) {
        last.runLength++;
      } else entries.push({ tileId, runLength: 1, offset, length });
    }
    return { entries, contents };
  }

  private *chunks(start: Buffer, contents: Stored[]): Generator<Buffer> {
    yield start;
    for (const { scratchOffset, length } of contents) {
      const bytes = Buffer.allocUnsafe(length);
      fs.readSync(this.scratch, bytes, 0, length, scratchOffset);
      yield bytes;
    }
  }
}
