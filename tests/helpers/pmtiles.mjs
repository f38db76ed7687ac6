// Writes a PMTiles archive as other tools may: with any metadata, and gzipped or not.
import { gzipSync } from 'node:zlib';
import { encodeDirectory } from '../../cli/pmtiles/directories.ts';
import { tileIdOf } from '../../cli/tiles/hilbert.ts';

const HEADER_LENGTH = 127;
const [NONE, GZIP] = [1, 2];
const MVT = 1;

/**
 * @param {{ z: number, x: number, y: number, bytes: Uint8Array }[]} tiles
 * @param {object} metadata
 */
export function writeArchive(tiles, metadata, { gzip = true } = {}) {
  /** @type {(bytes: Uint8Array) => Uint8Array} */
  const compress = (bytes) => (gzip ? gzipSync(bytes) : bytes);
  const entries = tiles
    .map((tile) => ({ id: tileIdOf(tile), bytes: compress(tile.bytes) }))
    .sort((a, b) => a.id - b.id);
  let end = 0;
  const directory = entries.map(({ id, bytes: { length } }) => {
    end += length;
    return { tileId: id, runLength: 1, offset: end - length, length };
  });
  const sections = [
    compress(encodeDirectory(directory)),
    compress(Buffer.from(JSON.stringify(metadata))),
    Buffer.alloc(0), // No leaf directories.
    Buffer.concat(entries.map(({ bytes }) => bytes)),
  ];

  const header = Buffer.alloc(HEADER_LENGTH);
  header.write('PMTiles\x03');
  let offset = HEADER_LENGTH;
  sections.forEach(({ length }, i) => {
    header.writeBigUInt64LE(BigInt(offset), 8 + i * 16);
    header.writeBigUInt64LE(BigInt(length), 16 + i * 16);
    offset += length;
  });
  // The counts of addressed tiles, of entries and of distinct contents.
  for (const at of [72, 80, 88])
    header.writeBigUInt64LE(BigInt(entries.length), at);
  const zooms = tiles.map(({ z }) => z);
  const compression = gzip ? GZIP : NONE;
  const isClustered = 1;
  header.set([isClustered, compression, compression, MVT], 96);
  header.set([Math.min(...zooms), Math.max(...zooms)], 100);
  [-180, -85, 180, 85].forEach((degrees, i) =>
    header.writeInt32LE(degrees * 1e7, 102 + i * 4),
  );
  return Buffer.concat([header, ...sections]);
}
