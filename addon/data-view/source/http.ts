import { BusyError, fetchWithRetries } from './retries';

const TIMEOUT = 30_000;

/** Ends a request for a source's description that gets no answer. */
export const deadline = (): AbortSignal => AbortSignal.timeout(TIMEOUT);

/** Whether a URL is for a handler that the app gave to MapLibre's `addProtocol`. */
export const hasCustomScheme = (url: string): boolean =>
  /^(?!https?:)[\w+.-]+:\/\//i.test(url);

/** Like `fetch`, but any failure rejects with an error that names the URL. */
export async function fetchOk(
  url: string,
  init?: RequestInit,
): Promise<Response> {
  const response = await fetchWithRetries(
    url,
    { signal: deadline(), ...init },
    TIMEOUT,
  ).catch((cause: unknown) => {
    throw new Error(
      `${url} could not be fetched: ${cause instanceof BusyError ? `${cause.message}.` : String(cause)}`,
      {
        cause,
      },
    );
  });
  if (!response.ok)
    throw new Error(
      `${url} could not be fetched: the server answered ${response.status}.`,
    );
  return response;
}
