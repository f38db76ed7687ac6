// How a tile says which run of `pack` wrote it. `docs/packed-format.md` describes it for other writers.

/** The layer that holds the stamp, and the property of its one feature. */
export const STAMP_LAYER = 'vector_data_view_stamp';
export const STAMP_PROPERTY = 'stamp';

/** The part of a stamp that depends only on the dictionary, with its closing dot. */
export const dictionaryPart = (stamp: string): string =>
  stamp.slice(0, stamp.indexOf('.') + 1);

/** Whether a tile's stamp is the expected one, or has the expected dictionary part. No stamp is `''`. */
export const suits = (stamp: string, expected: string): boolean =>
  expected.endsWith('.') ? stamp.startsWith(expected) : stamp === expected;

/** The tiles and their description are not from one run of `pack`. */
export class ReleaseError extends Error {
  override name = 'ReleaseError';
}
