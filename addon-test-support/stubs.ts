import type Owner from '@ember/owner';
import type { ExposeOptions } from 'ember-vector-data-view/worker';
import type { HandlerThis } from 'ember-vector-data-view/workers/runtime/types';
import { standInLauncher } from 'ember-vector-data-view/workers/start/stand-in';
import type { Launcher } from 'ember-vector-data-view/workers/wire/endpoint';

/** Lets a test send messages to the subscribers of a stubbed plain worker. */
export interface PlainWorkerStub {
  /** Posts `data` from every worker of this name that is alive. */
  emit(this: void, data: unknown): void;
}

/** Registers a factory of objects that look like a `Worker`, but run on the page. */
function register(owner: Owner, name: string, start: Launcher['start']): void {
  owner.lookup('service:worker').register(name, () => {
    const events = new EventTarget();
    const endpoint = start({
      onMessage: (data) =>
        events.dispatchEvent(Object.assign(new Event('message'), { data })),
      onFailure: (error) =>
        events.dispatchEvent(
          new ErrorEvent('error', { message: `Uncaught ${String(error)}` }),
        ),
    });
    return Object.assign(events, {
      postMessage: endpoint.post,
      terminate: () => endpoint.terminate(),
    }) as Worker;
  });
}

/**
 * Stands in for a typed worker until the test ends, in `spawn` and in pools.
 * It takes what `expose` takes. The handlers run on the page, so they may use
 * the test's variables, while arguments and results are still cloned.
 */
export function stubWorker<T extends object>(
  owner: Owner,
  name: string,
  handlers: T & ThisType<HandlerThis<T>>,
  options?: ExposeOptions,
): void {
  const launcher = standInLauncher(name, ({ expose }) => {
    expose(handlers, options);
  });
  register(owner, name, (listener) => launcher.start(listener));
}

/**
 * Stands in for a plain worker until the test ends. `answer` gives the reply
 * to each message; if it throws, the worker crashes.
 */
export function stubPlainWorker<Data>(
  owner: Owner,
  name: string,
  answer: (data: Data) => unknown = () => undefined,
): PlainWorkerStub {
  const alive = new Set<(data: unknown) => void>();

  register(owner, name, (listener) => {
    const post = (data: unknown): void =>
      listener.onMessage(structuredClone(data));
    const { port1: outside, port2: inside } = new MessageChannel();
    inside.onmessage = async ({ data, ports: [port] }: MessageEvent<Data>) => {
      try {
        const reply = await answer(data);
        if (port) port.postMessage(reply);
        else post(reply);
      } catch (error) {
        listener.onFailure(error as Error);
      }
    };
    alive.add(post);
    queueMicrotask(() => post(true));
    return {
      post: (data, transfer) => outside.postMessage(data, transfer),
      terminate() {
        alive.delete(post);
        inside.close();
      },
    };
  });

  return { emit: (data) => [...alive].forEach((post) => post(data)) };
}
