import { after, onAbort } from '../../workers/timing';

/** The statuses by which a server or its proxy says to try later. */
const BUSY = [408, 429, 502, 503, 504];
const RETRIES = 3;
const FIRST_WAIT = 500;

/** The server asks for a longer wait than the request may take. */
export class BusyError extends Error {}

/** In milliseconds, or `NaN`. The header gives seconds or a date. */
function waitAskedBy({ headers }: Response): number {
  const text = headers.get('retry-after') ?? '';
  return /^\d+$/.test(text)
    ? Number(text) * 1000
    : Date.parse(text) - Date.now();
}

function pause(delay: number, signal?: AbortSignal | null): Promise<void> {
  return new Promise((resolve) => {
    const end = (): void => {
      stopTimer?.();
      stopWatching?.();
      resolve();
    };
    const stopTimer = after(delay, end);
    const stopWatching = signal ? onAbort(signal, end) : undefined;
  });
}

/** Like `fetch`, but it asks a busy server a few more times. `onWait` is called before and after each wait. */
export async function fetchWithRetries(
  url: string,
  init: RequestInit,
  longestWait: number,
  onWait?: () => void,
): Promise<Response> {
  for (let retry = 0; ; retry++) {
    const response = await fetch(url, init);
    if (retry === RETRIES || !BUSY.includes(response.status)) return response;
    await response.body?.cancel();
    const asked = waitAskedBy(response);
    if (asked >= longestWait)
      throw new BusyError(
        `the server answered ${response.status}, and asks for a wait of ${Math.ceil(asked / 1000)} seconds`,
      );
    // Requests that were refused together should not come back together.
    const own = FIRST_WAIT * 2 ** retry * (0.5 + Math.random());
    onWait?.();
    await pause(
      asked >= 0 ? asked : Math.min(own, longestWait / 2),
      init.signal,
    );
    init.signal?.throwIfAborted();
    onWait?.();
  }
}
