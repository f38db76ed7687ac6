import type { PageRequests } from '../../addon/model/table-protocol';
import type { Host } from '../../addon/worker';

/** Has the page fetch something. `signal` cancels it there. */
export type AskPage = <Kind extends keyof PageRequests>(
  kind: Kind,
  request: PageRequests[Kind][0],
  signal: AbortSignal,
) => Promise<PageRequests[Kind][1]>;

export function askerOf(host: Host): AskPage {
  let lastId = 0;
  return async (kind, request, signal) => {
    signal.throwIfAborted();
    const id = ++lastId;
    const cancel = (): void => void host.emit('cancel', id);
    signal.addEventListener('abort', cancel);
    try {
      return await host.emit('request', { id, kind, request });
    } finally {
      signal.removeEventListener('abort', cancel);
    }
  };
}
