import { Channel } from '../wire/channel';
import type { Parent } from '../wire/endpoint';
import { isObject, tagOf } from '../wire/objects';
import { pack, unpack } from '../wire/payload';
import type { Message, Request } from '../wire/protocol';
import { compile } from './compile';
import { handlersIn } from './handlers';
import { Invocation, runAs } from './invocation';
import type { Expose, ExposeOptions, Handler, Host } from './types';

/** A worker's side of the protocol. */
export interface Runtime {
  expose: Expose;
  host: Host;
  /** Posts the batched replies now. */
  flush(): void;
}

/** A handler that returns within this many milliseconds does not hold up replies. */
const QUICK = 1;

export function createRuntime(parent: Parent): Runtime {
  const channel = new Channel(parent.post);
  const running = new Map<number, Invocation>();
  const quickNames = new Set<string>();
  let handlers: Map<string, Handler> | undefined;
  let options: ExposeOptions = {};
  let data: unknown;

  function handlerNamed(name: string): Handler {
    const handler = handlers!.get(name);
    if (handler) return handler;
    const names = [...handlers!.keys()].join(', ');
    throw new TypeError(`The worker has no "${name}". It exposes [${names}].`);
  }

  /** Asks the page at once, since the handler may go on to block the thread. */
  function ask<Reply>(
    request: Request,
    value: unknown,
    label: string,
  ): Promise<Reply> {
    const reply = new Promise<Reply>((resolve, reject) => {
      channel.request(request, pack(value, label), {
        settle(isOk, outcome) {
          // A callback that nobody awaits must not crash the worker when its call is aborted.
          if (
            !isOk &&
            (outcome as Error | null)?.name === 'WorkerTerminatedError'
          )
            reply.catch(() => {});
          (isOk ? resolve : reject)(outcome as Reply);
        },
      });
      channel.flush();
    });
    return reply;
  }

  function invoke(message: Message & { type: 'call' | 'stream' }): unknown {
    const { type, id, name, source } = message;
    const handler = source ? compile(source) : handlerNamed(name);
    const invocation = new Invocation(channel, id, data);
    running.set(id, invocation);

    const args = unpack(
      message,
      (index) =>
        (...given: unknown[]) =>
          ask({ type: 'callback', call: id, index }, given, 'args'),
    ) as unknown[];
    const start = performance.now();
    quickNames.delete(name);
    const result = runAs(invocation, () => handler.apply(invocation, args));
    if (performance.now() - start < QUICK) quickNames.add(name);

    if (type === 'stream') return invocation.stream(name, result);
    if (isObject(result) && tagOf(result).endsWith('Generator'))
      throw new TypeError(`"${name}" returns a stream.  Use stream().`);
    return result;
  }

  function receive(message: Message): void {
    const { id } = message;
    switch (message.type) {
      case 'init':
        return channel.answer(id, async () => {
          data = unpack(message);
          await options.onInit?.(data);
          return [...handlers!.keys()];
        });
      case 'call':
      case 'stream':
        return channel.answer(
          id,
          () => invoke(message),
          () => running.delete(id),
        );
      case 'abort':
        return running.get(id)?.abort();
      case 'pull':
        return running.get(id)?.pull();
      case 'close':
        return channel.answer(id, () => options.onClose?.());
      default:
        channel.receive(message);
    }
  }

  async function receiveAll(messages: Message[]): Promise<void> {
    for (const message of messages) {
      const mayBeSlow = 'name' in message && !quickNames.has(message.name);
      if (mayBeSlow && message !== messages[0]) {
        // Send the replies of finished calls before a slow handler blocks the thread.
        await Promise.resolve();
        channel.flush();
      }
      receive(message);
    }
  }

  parent.listen((posted) => void receiveAll(channel.read(posted)));

  return {
    expose(exposed: object, given: ExposeOptions = {}) {
      if (handlers) throw new Error('Call expose() only once.');
      handlers = handlersIn(exposed);
      options = given;
      channel.send({ type: 'hello', id: 0 });
      return exposed;
    },
    host: {
      on: channel.listeners.on,
      off: channel.listeners.off,
      emit: (name, value) => ask({ type: 'event', name }, value, 'value'),
    },
    flush: () => channel.flush(),
  };
}
