/** The format version of each layout of tile set. It rises only when an older reader would misread a newer set. */
export const LAYOUT_VERSIONS = { packed: 1, columns: 2 } as const;

/** The newest that this release reads. */
export const FORMAT_VERSION = LAYOUT_VERSIONS.columns;
