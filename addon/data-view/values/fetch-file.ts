import type { RequestParameters } from '../map/internals/requests';
import { toError } from '../../model/messages';
import {
  type FileReply,
  type FileRequest,
  LoadError,
} from '../../model/table-protocol';
import { fetchWithRetries } from '../source/retries';
import { type Ask, findSize } from './file-size';

export interface FileOptions {
  signal: AbortSignal;
  cache: RequestCache;
  /** The longest wait that a busy server is granted, in milliseconds. */
  timeout: number;
  /** Called whenever some of the file arrives, and around such a wait. */
  onProgress: () => void;
}

/** Fetches a file of values, or a range of it. `request` is its URL after the map's request transform. */
export async function fetchFile(
  { url: named, range, needsSize }: FileRequest,
  { url, headers: given, credentials }: RequestParameters,
  { signal, cache, timeout, onProgress }: FileOptions,
): Promise<FileReply> {
  const ask: Ask = (bytes, method) => {
    const headers = new Headers(given);
    if (bytes) headers.set('range', `bytes=${bytes}`);
    const init = { method, headers, credentials, signal, cache };
    return fetchWithRetries(url, init, timeout, onProgress);
  };
  try {
    const response = await ask(range && `${range[0]}-${range[1] - 1}`);
    // The file ends before the range starts.
    if (range && response.status === 416)
      return { bytes: new ArrayBuffer(0), isPart: true, version: null };
    if (!response.ok) throw new Error(`the server answered ${response.status}`);
    const watched = response.body?.pipeThrough(
      new TransformStream({
        transform(chunk, stream): void {
          onProgress();
          stream.enqueue(chunk);
        },
      }),
    );
    const bytes = await new Response(watched).arrayBuffer();
    const isPart = response.status === 206;
    let size = Number(response.headers.get('content-range')?.split('/')[1]);
    // Another origin may not let a page read that header.
    if (isPart && needsSize && !size)
      size =
        bytes.byteLength < range![1] ? bytes.byteLength : await findSize(ask);
    const version =
      response.headers.get('etag') ?? response.headers.get('last-modified');
    return { bytes, isPart, size: size || undefined, version };
  } catch (cause) {
    const { message } = toError(cause);
    throw new LoadError(`${named} could not be fetched: ${message}.`, {
      cause,
    });
  }
}
