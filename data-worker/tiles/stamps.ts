import { ReleaseError, suits } from '../../addon/model/tile-stamp';

/** Throws unless the tiles with these stamps are of one release, which is that of their description. */
export function checkStamps(
  stamps: readonly string[],
  expected: string | undefined,
): void {
  if (stamps.every((one) => one === stamps[0] && suits(one, expected ?? one)))
    return;
  throw new ReleaseError(
    'The tiles and their description are from different runs of pack, so no numbers are shown. Reload the page. If that does not help, publish the whole tile set again, and clear any cache that holds its older files.',
  );
}
