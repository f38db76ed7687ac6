import type { TransferListItem } from 'node:worker_threads';
import { nodeBuiltin } from '../node-builtin';
import { CLOSING } from '../wire/protocol';
import { createRuntime, type Runtime } from './runtime';
import type { Expose, ExposeOptions, Host } from './types';

let runtime: Runtime | undefined;

function isBrowserWorker(): boolean {
  return 'importScripts' in globalThis;
}

/** Whether this code runs in a worker, in a browser or in Node. */
export function isWorkerRuntime(): boolean {
  return isBrowserWorker() || !!nodeBuiltin('worker_threads')?.parentPort;
}

function connectInBrowser(): Runtime {
  const close = self.close.bind(self);
  self.close = () => {
    runtime?.flush();
    self.postMessage(CLOSING);
    close();
  };
  // An unreadable request cannot be answered, so the worker fails rather than
  // leave its caller waiting.
  self.addEventListener('messageerror', () => self.close());
  return createRuntime({
    post: (data, transfer) => self.postMessage(data, { transfer }),
    listen: (onMessage) =>
      self.addEventListener('message', ({ data }) => onMessage(data)),
  });
}

function connectInNode(): Runtime {
  const port = nodeBuiltin('worker_threads')?.parentPort;
  if (!port) throw new Error('Use host only inside a worker.');
  process.on('exit', () => runtime?.flush());
  return createRuntime({
    post: (data, transfer) =>
      port.postMessage(data, transfer as TransferListItem[]),
    listen: (onMessage) => port.on('message', onMessage),
  });
}

function connected(): Runtime {
  return (runtime ??= isBrowserWorker() ? connectInBrowser() : connectInNode());
}

/**
 * Offers an object of functions, or one function named `default`, to the page.
 * Export what it returns: its type is what `spawn` and `createPool` need.
 * Outside a worker it only returns them, so that a test can import the file.
 */
export const expose: Expose = (exposed: object, options?: ExposeOptions) =>
  isWorkerRuntime() ? connected().expose(exposed, options) : exposed;

/** Named events to and from the page that spawned this worker. */
export const host: Host = {
  on: (name, listener) => connected().host.on(name, listener),
  off: (name, listener) => connected().host.off(name, listener),
  emit: (name, value) => connected().host.emit(name, value),
};
