// Writes a PMTiles archive of version 3, whose one directory lists every tile.
import { gzipSync } from 'node:zlib';

const HEADER_LENGTH = 127;
const [NONE, GZIP] = [1, 2];
const MVT = 1;

/**
 * A tile's place on the Hilbert curves, counted through the zooms.
 * @param {{ z: number, x: number, y: number }} tile
 */
function tileIdOf({ z, x, y }) {
  let id = (4 ** z - 1) / 3;
  for (let half = 2 ** z / 2; half >= 1; half /= 2) {
    const [isRight, isLower] = [x >= half, y >= half];
    id += half * half * (isRight ? (isLower ? 2 : 3) : isLower ? 1 : 0);
    [x, y] = [x % half, y % half];
    if (!isLower) [x, y] = isRight ? [half - 1 - y, half - 1 - x] : [y, x];
  }
  return id;
}

/** @type {(value: number) => number[]} */
const varint = (value) =>
  value < 128
    ? [value]
    : [(value % 128) + 128, ...varint(Math.floor(value / 128))];

/**
 * The count, then four columns: steps between ids, run lengths, byte lengths
 * and offsets. An offset is stored plus one, and 0 means "after the last tile".
 * @param {{ id: number, bytes: Uint8Array }[]} entries
 */
function directoryOf(entries) {
  const numbers = [
    entries.length,
    ...entries.map(({ id }, i) => id - (entries[i - 1]?.id ?? 0)),
    ...entries.map(() => 1),
    ...entries.map(({ bytes }) => bytes.length),
    ...entries.map((_, i) => (i === 0 ? 1 : 0)),
  ];
  return Buffer.from(numbers.flatMap(varint));
}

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
  const sections = [
    compress(directoryOf(entries)),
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
