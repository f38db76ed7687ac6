import type { MapApi, MapSource } from '../types';

export interface RequestParameters {
  url: string;
  headers?: Record<string, string>;
  credentials?: RequestCredentials;
}

interface Internals {
  _requestManager?: {
    normalizeSourceURL?(url: string): string;
    transformRequest(
      url: string,
      type: string,
    ): RequestParameters | Promise<RequestParameters>;
  };
}

/** A source's URL with the app's authentication, as the map itself would request it. */
export async function sourceRequest(
  map: MapApi,
  url: string,
): Promise<RequestParameters> {
  const requests = (map as Internals)._requestManager;
  return (
    (await requests?.transformRequest(
      requests.normalizeSourceURL?.(url) ?? url,
      'Source',
    )) ?? { url }
  );
}

/** The name of the module through which Mapbox GL 3 reads a source, if it uses one. */
export function providerOf(source: MapSource): string | undefined {
  const provider =
    (source as { provider?: unknown }).provider ??
    source.serialize()['provider'];
  return provider && typeof provider === 'string' ? provider : undefined;
}
