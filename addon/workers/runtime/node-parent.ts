import type { MessagePort, TransferListItem } from 'node:worker_threads';
import { nodeBuiltin } from '../node-builtin';
import type { Parent } from '../wire/endpoint';
import { STARTED_BY_US, type Output } from '../wire/protocol';

/** Whether the thread's own script led here, rather than a module that it loads. */
function isCalledByEntry(): boolean {
  const entry = process.argv[1];
  const frames = new Error().stack?.split('node:')[0] ?? '';
  return (
    !!entry && [entry, encodeURI(entry)].some((path) => frames.includes(path))
  );
}

/**
 * The port to whoever started this thread as a worker. A test runner's thread
 * that merely imports a worker's file has none.
 */
function workerPort(): MessagePort | undefined {
  const threads = nodeBuiltin('worker_threads');
  if (!threads?.parentPort) return;
  const mark = threads.getEnvironmentData(STARTED_BY_US);
  // A thread that was made before `spawn` was called has no mark.
  if (mark !== true && mark !== threads.threadId && !isCalledByEntry()) return;
  // The threads that this one starts inherit the mark, but not the id.
  threads.setEnvironmentData(STARTED_BY_US, threads.threadId);
  return threads.parentPort;
}

/** Node holds a thread's output back until its parent asks for more, which an exit cuts short. */
function sendOutputThrough(port: MessagePort): void {
  for (const name of ['stdout', 'stderr'] as const) {
    process[name]._writev = (chunks, done) => {
      for (const { chunk, encoding } of chunks as Omit<
        Output,
        'typedWorkerOutput'
      >[])
        port.postMessage({
          typedWorkerOutput: name,
          chunk,
          encoding,
        } satisfies Output);
      done();
    };
  }
}

/** The parent of this Node thread or child process, if it is a worker. */
export function nodeParent(): Parent | undefined {
  const port = workerPort();
  if (!port)
    return Reflect.get(globalThis, Symbol.for(STARTED_BY_US)) as
      Parent | undefined;
  return {
    post: (data, transfer) =>
      port.postMessage(data, transfer as TransferListItem[]),
    listen(onMessage) {
      sendOutputThrough(port);
      port.on('message', onMessage).on('messageerror', () => onMessage(null));
    },
  };
}
