import { requestByProtocol } from '../map/internals/protocols';
import { providerOf, sourceRequest } from '../map/internals/requests';
import type { MapApi, MapSource } from '../map/types';
import { isList, toError } from '../../model/messages';
import { deadline, hasCustomScheme } from './http';
import { archiveIn, fetchArchiveMetadata, isArchiveUrl } from './pmtiles';
import { fetchTileJson, type TileJson, toTileJson } from './tilejson';

export interface Metadata {
  tileJson: TileJson;
  /** Why some or all of it is absent. */
  failure?: Error;
}

/** The URL of a source's TileJSON or archive, if it has one. */
export function metadataUrlOf(source: MapSource): string | undefined {
  if (source.type !== 'vector') return undefined;
  if (source.url) return source.url;
  const { tiles } = source.serialize();
  const archive = isList(tiles) && archiveIn(String(tiles[0]));
  return archive ? `pmtiles://${archive}` : undefined;
}

/** Reads a source's metadata again, because the engines drop the keys that they do not know. It never rejects. */
export function loadMetadata(
  map: MapApi,
  source: MapSource,
  url: string,
): Promise<Metadata> {
  return load(map, source, url).catch((error: unknown) => ({
    tileJson: {},
    failure: toError(error),
  }));
}

async function load(
  map: MapApi,
  source: MapSource,
  given: string,
): Promise<Metadata> {
  const provider = providerOf(source);
  if (provider && provider !== 'pmtiles')
    throw new Error(`Only the tile provider "${provider}" can read ${given}.`);

  const request = await sourceRequest(map, given);
  const { url, headers, credentials } = request;
  const init = { headers, credentials };
  const accept = (json: unknown): Metadata => ({
    tileJson: toTileJson(json, url),
  });
  const askProtocol = (): Promise<Metadata> | undefined =>
    requestByProtocol(map, request, deadline())?.then(accept);

  const archive = archiveIn(url);
  if (archive) {
    // The protocol sends none of the request's headers to the archive's host, so neither does this.
    // An archive that only the protocol can reach may still declare its fields through it.
    return fetchArchiveMetadata(archive).then(
      accept,
      async (error: unknown) => ({
        tileJson: (await askProtocol())?.tileJson ?? {},
        failure: toError(error),
      }),
    );
  }
  const answer = hasCustomScheme(url) && askProtocol();
  if (answer) return answer;
  return provider || isArchiveUrl(url)
    ? accept(await fetchArchiveMetadata(url, init))
    : fetchTileJson(url, init);
}
