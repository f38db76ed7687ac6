import type { TransferListItem, Worker } from 'node:worker_threads';
import { WorkerCrashError } from '../errors';
import { nodeBuiltin } from '../node-builtin';
import type { Endpoint, EndpointListener } from '../wire/endpoint';
import { STARTED_BY_US, type Output } from '../wire/protocol';

/** Lets a Node thread that `create` starts know that it is a worker of ours. */
export function marked<T>(create: () => T): T {
  const threads = nodeBuiltin('worker_threads');
  const own = threads?.getEnvironmentData(STARTED_BY_US);
  threads?.setEnvironmentData(STARTED_BY_US, true);
  try {
    return create();
  } finally {
    threads?.setEnvironmentData(STARTED_BY_US, own);
  }
}

/** A script's URL, given that or its path. */
export const hrefOf = (url: string): string =>
  /^(file|data):/.test(url) ? url : nodeBuiltin('url')!.pathToFileURL(url).href;

/** What a thread starts from, given a path or a URL. */
export function entryFor(url: string): URL {
  const file = new URL(hrefOf(url));
  // A thread inherits this flag, under which Node runs no file but one that is imported.
  if (
    !globalThis.process.execArgv.some((flag) => flag.startsWith('--input-type'))
  )
    return file;
  const script = encodeURIComponent(`import ${JSON.stringify(file)}`);
  return new URL(`data:text/javascript,${script}`);
}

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
    .on('message', (data: Output | null) => {
      if (data?.typedWorkerOutput)
        worker[data.typedWorkerOutput].push(
          data.chunk,
          data.encoding as BufferEncoding,
        );
      else if (isLive) listener.onMessage(data);
    })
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
