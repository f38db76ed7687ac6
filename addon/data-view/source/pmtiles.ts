// The `pmtiles` package drops the keys of an archive's metadata that it does not
// know, so the view reads the metadata itself, by two HTTP ranges.
import { parseJson } from '../../model/messages';
import { fetchOk } from './http';

const MAGIC = 'PMTiles\x03';
const HEADER_LENGTH = 127;
/** Places in the header. */
const METADATA_OFFSET = 24;
const METADATA_LENGTH = 32;
const COMPRESSION = 97;

const NONE = 1;
const GZIP = 2;

export const isArchiveUrl = (url: string): boolean =>
  /^[^?#]*\.pmtiles($|[?#])/i.test(url);

/** The archive that a `pmtiles://` URL or tile template names. */
export const archiveIn = (url: string): string | undefined =>
  /^pmtiles:\/\/(.+?)(\/\{z\}\/\{x\}\/\{y\}.*)?$/.exec(url)?.[1];

export async function fetchArchiveMetadata(
  url: string,
  init?: RequestInit,
): Promise<unknown> {
  // Checking the start makes the browser drop the ranges of an earlier archive, which the map would else be given after a reload too.
  // Some browsers cannot cache ranges.
  const start = await fetchRange(url, 0, HEADER_LENGTH, {
    ...init,
    cache: 'no-cache',
  }).catch((error: Error) => {
    if (!(error.cause instanceof TypeError)) throw error;
    return fetchRange(url, 0, HEADER_LENGTH, init);
  });
  const bytes = await start.arrayBuffer();
  if (!new TextDecoder().decode(bytes).startsWith(MAGIC))
    throw new Error(`${url} is not a PMTiles archive of version 3.`);

  const header = new DataView(bytes);
  const offset = Number(header.getBigUint64(METADATA_OFFSET, true));
  const length = Number(header.getBigUint64(METADATA_LENGTH, true));
  const compression = header.getUint8(COMPRESSION);
  if (length === 0) return {};
  if (compression !== NONE && compression !== GZIP)
    throw new Error(`The metadata of ${url} is compressed, but not by gzip.`);

  const { body } = await fetchRange(url, offset, length, init);
  const plain =
    compression === GZIP
      ? body?.pipeThrough(new DecompressionStream('gzip'))
      : body;
  return parseJson(await new Response(plain).text(), `The metadata of ${url}`);
}

async function fetchRange(
  url: string,
  offset: number,
  length: number,
  init?: RequestInit,
): Promise<Response> {
  const headers = new Headers(init?.headers);
  headers.set('range', `bytes=${offset}-${offset + length - 1}`);
  // A cache could give the two ranges from different versions of the archive.
  const response = await fetchOk(url, { cache: 'no-store', ...init, headers });
  if (response.status === 206) return response;
  await response.body?.cancel();
  throw new Error(`The server of ${url} does not answer HTTP range requests.`);
}
