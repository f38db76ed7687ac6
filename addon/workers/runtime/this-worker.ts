import { CLOSING } from '../wire/protocol';
import { activeCall } from './invocation';
import { nodeParent } from './node-parent';
import { createRuntime, type Runtime } from './runtime';
import type { Expose, ExposeOptions, HandlerContext, Host } from './types';

let runtime: Runtime | undefined;

function isBrowserWorker(): boolean {
  return 'importScripts' in globalThis;
}

/** Whether this code runs in a worker, in a browser or in Node. */
export function isWorkerRuntime(): boolean {
  return isBrowserWorker() || !!nodeParent();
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

function connectInNode(): Runtime | undefined {
  const parent = nodeParent();
  if (!parent) return;
  process.on('exit', () => runtime?.flush());
  return createRuntime(parent);
}

/** There is none outside a worker. */
function connected(): Runtime | undefined {
  return (runtime ??= isBrowserWorker() ? connectInBrowser() : connectInNode());
}

/**
 * Offers an object's or an instance's functions, or one named `default`, to the page.
 * Export what it returns: its type is what `spawn` and `createPool` need.
 * Outside a worker it only returns them, so that a test can import the file.
 */
export const expose: Expose = (exposed: object, options?: ExposeOptions) =>
  connected()?.expose(exposed, options) ?? exposed;

/** Named events to and from the page that spawned this worker. Outside a worker they are dropped. */
export const host: Host = {
  on: (name, listener) => connected()?.host.on(name, listener) ?? (() => {}),
  off: (name, listener) => connected()?.host.off(name, listener),
  emit: (name, value) =>
    connected()?.host.emit(name, value) ?? Promise.resolve(undefined as never),
};

/**
 * The running call's `signal`, `progress` and `data`. Call it before the
 * handler's first `await` or `yield`. Outside a worker they do nothing.
 */
export function currentCall<Data = unknown>(): HandlerContext<Data> {
  const call = activeCall();
  if (!call && runtime)
    throw new Error('Use currentCall() in a handler, before its first await.');
  return (call ?? {
    signal: new AbortController().signal,
    progress() {},
  }) as HandlerContext<Data>;
}
