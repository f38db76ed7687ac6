// The directories of the PMTiles specification, version 3.
import { gzipSync } from 'node:zlib';
import { PbfWriter } from 'pbf';
import { HEADER_BYTES } from './header';

/** `runLength` tiles from `tileId` on that share some bytes, or with a `runLength` of 0 a leaf directory. */
export interface Entry {
  tileId: number;
  runLength: number;
  offset: number;
  length: number;
}

/** A reader's first request is for 16 KiB, which must hold the header and the root. */
const MOST_ROOT_BYTES = 16_384 - HEADER_BYTES;
/** So that the root lists the 2,000,000 tiles of the largest set in under 500 entries. */
const LEAF_ENTRIES = 4096;

export function encodeDirectory(entries: readonly Entry[]): Uint8Array {
  const pbf = new PbfWriter();
  pbf.writeVarint(entries.length);
  entries.forEach(({ tileId }, i) => {
    pbf.writeVarint(tileId - (entries[i - 1]?.tileId ?? 0));
  });
  for (const { runLength } of entries) pbf.writeVarint(runLength);
  for (const { length } of entries) pbf.writeVarint(length);
  entries.forEach(({ offset }, i) => {
    // An offset is stored plus one, and 0 means right after the entry before.
    const before = entries[i - 1];
    const follows = before && offset === before.offset + before.length;
    pbf.writeVarint(follows ? 0 : offset + 1);
  });
  return pbf.finish();
}

/** The gzipped root, and the leaves that it points to if it cannot list every entry itself. */
export function directoriesOf(entries: readonly Entry[]): {
  root: Buffer;
  leaves: Buffer;
} {
  const root = gzipSync(encodeDirectory(entries));
  if (root.length <= MOST_ROOT_BYTES) return { root, leaves: Buffer.alloc(0) };

  const leaves: Buffer[] = [];
  const pointers: Entry[] = [];
  for (let i = 0, offset = 0; i < entries.length; i += LEAF_ENTRIES) {
    const leaf = gzipSync(encodeDirectory(entries.slice(i, i + LEAF_ENTRIES)));
    const { tileId } = entries[i]!;
    leaves.push(leaf);
    pointers.push({ tileId, runLength: 0, offset, length: leaf.length });
    offset += leaf.length;
  }
  return {
    root: gzipSync(encodeDirectory(pointers)),
    leaves: Buffer.concat(leaves),
  };
}
