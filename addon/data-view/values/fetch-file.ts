import type { RequestParameters } from '../map/internals/requests';
import { toError } from '../../model/messages';
import {
  type FileReply,
  type FileRequest,
  LoadError,
} from '../../model/table-protocol';

export interface FileOptions {
  signal: AbortSignal;
  cache: RequestCache;
  /** Called whenever some of the file arrives. */
  onProgress: () => void;
}

/** Fetches a file of values, or a range of it. `request` is its URL after the map's request transform. */
export async function fetchFile(
  { url: named, range }: FileRequest,
  { url, headers: given, credentials }: RequestParameters,
  { signal, cache, onProgress }: FileOptions,
): Promise<FileReply> {
  const init = { headers: given, credentials, signal, cache };
  const headers = new Headers(given);
  if (range) headers.set('range', `bytes=${range[0]}-${range[1] - 1}`);
  try {
    const response = await fetch(url, { ...init, headers });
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
    let size = response.headers.get('content-range')?.split('/')[1];
    // Another origin may not let a page read that header.
    if (isPart && range?.[0] === 0 && !Number(size)) {
      const head = await fetch(url, { ...init, method: 'HEAD' });
      size = head.ok ? (head.headers.get('content-length') ?? '') : '';
      if (!Number(size))
        throw new Error('the server must expose its Content-Range header');
    }
    const version =
      response.headers.get('etag') ?? response.headers.get('last-modified');
    return { bytes, isPart, size: Number(size) || undefined, version };
  } catch (cause) {
    const { message } = toError(cause);
    throw new LoadError(`${named} could not be fetched: ${message}.`, {
      cause,
    });
  }
}
