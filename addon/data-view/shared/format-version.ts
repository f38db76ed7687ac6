/** The newest format of tile set that this release reads. It rises only when an older reader would misread a newer set. */
export const FORMAT_VERSION = 1;
