import type { MapApi } from '../types';

interface RequestParameters {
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
