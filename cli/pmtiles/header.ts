// The header of the PMTiles specification, version 3.
import type { Manifest } from '../tile-set';

export const HEADER_BYTES = 127;

const MAGIC = 'PMTiles\x03';
const [CLUSTERED, GZIP, MVT] = [1, 2, 1];
const AT = { sections: 8, counts: 72, flags: 96, bounds: 102, center: 118 };

interface Contents {
  /** The sections follow the header in this order. */
  lengths: [root: number, metadata: number, leaves: number, tiles: number];
  counts: [tiles: number, entries: number, distinctTiles: number];
}

/** The header of an archive whose vector tiles are gzipped, and stored in the order of their ids. */
export function encodeHeader(
  { lengths, counts }: Contents,
  { minzoom, maxzoom, bounds, center: [lon, lat, zoom] }: Manifest,
): Buffer {
  const header = Buffer.alloc(HEADER_BYTES);
  const writeNumbers = (numbers: number[], at: number): void =>
    numbers.forEach((n, i) => header.writeBigUInt64LE(BigInt(n), at + i * 8));
  const writeDegrees = (degrees: number[], at: number): void =>
    degrees.forEach((d, i) =>
      header.writeInt32LE(Math.round(d * 1e7), at + i * 4),
    );

  header.write(MAGIC);
  let offset = HEADER_BYTES;
  lengths.forEach((length, i) => {
    writeNumbers([offset, length], AT.sections + i * 16);
    offset += length;
  });
  writeNumbers(counts, AT.counts);
  header.set([CLUSTERED, GZIP, GZIP, MVT, minzoom, maxzoom], AT.flags);
  writeDegrees(bounds, AT.bounds);
  header[AT.center] = zoom;
  writeDegrees([lon, lat], AT.center + 1);
  return header;
}
