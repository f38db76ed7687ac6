import { Channel } from '../wire/channel';
import type { Parent } from '../wire/endpoint';
import { isObject, tagOf } from '../wire/objects';
import { pack, unpack } from '../wire/payload';
import { messagesIn, type Message } from '../wire/protocol';
import { compile } from './compile';
import { Invocation } from './invocation';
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

function handlersIn(exposed: object): Map<string, Handler> {
  const entries = Object.entries(
    typeof exposed === 'function' ? { default: exposed } : exposed,
  ) as [string, Handler][];
  return new Map(entries.filter(([, value]) => typeof value === 'function'));
}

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

  function invoke(message: Message & { type: 'call' | 'stream' }): unknown {
    const { type, id, name, source } = message;
    const handler = source ? compile(source) : handlerNamed(name);
    const invocation = new Invocation(channel, id, data);
    running.set(id, invocation);

    const start = performance.now();
    quickNames.delete(name);
    const result = handler.apply(invocation, unpack(message) as unknown[]);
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

  parent.listen((posted) => void receiveAll(messagesIn(posted)));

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
      emit: <Reply>(name: string, value?: unknown) =>
        new Promise<Reply>((resolve, reject) => {
          channel.request({ type: 'event', name }, pack(value, 'value'), {
            settle: (isOk, reply) => (isOk ? resolve : reject)(reply as Reply),
          });
          channel.flush();
        }),
    },
    flush: () => channel.flush(),
  };
}
