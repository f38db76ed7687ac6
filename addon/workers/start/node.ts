import type { TransferListItem, Worker } from 'node:worker_threads';
import { WorkerCrashError } from '../errors';
import type { Endpoint, EndpointListener } from '../wire/endpoint';

export function nodeEndpoint(
  worker: Worker,
  listener: EndpointListener,
  label: string,
): Endpoint {
  let isLive = true;
  let cause: unknown;
  const crash = (what: unknown): void => {
    const message = `${label} crashed: ${String(what)}`;
    if (isLive) listener.onFailure(new WorkerCrashError(message, { cause }));
  };
  worker
    .on('message', (data) => isLive && listener.onMessage(data))
    .on('messageerror', crash)
    // The `error` event can arrive before the last results, so the failure is
    // reported on `exit`, which follows them.
    .on('error', (error) => (cause = error))
    .on('exit', (code) => crash(cause ?? `it exited with code ${code}.`));
  return {
    post: (data, transfer) =>
      worker.postMessage(data, transfer as TransferListItem[]),
    terminate() {
      isLive = false;
      void worker.terminate();
    },
    keepAlive: (isNeeded) => (isNeeded ? worker.ref() : worker.unref()),
  };
}
