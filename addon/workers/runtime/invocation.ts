import type { Channel } from '../wire/channel';
import { pack } from '../wire/payload';
import { STREAM_STEP } from '../wire/protocol';
import type { HandlerContext } from './types';

interface Observable {
  subscribe(observer: {
    next(item: unknown): void;
    error(error: unknown): void;
    complete(): void;
  }): { unsubscribe(): void } | (() => void) | undefined;
}

type Source = Partial<AsyncIterable<unknown> & Iterable<unknown> & Observable>;

let active: HandlerContext | undefined;

/** The call whose handler is running synchronously, if any. */
export function activeCall(): HandlerContext | undefined {
  return active;
}

/** Runs some of a handler's code as the active call. */
export function runAs<T>(call: HandlerContext, code: () => T): T {
  active = call;
  try {
    return code();
  } finally {
    active = undefined;
  }
}

/** One running call or stream, and its handler's context. */
export class Invocation implements HandlerContext {
  readonly data: unknown;
  readonly #channel: Channel;
  readonly #id: number;
  #controller?: AbortController;
  #credit = 2 * STREAM_STEP;
  #wake?: () => void;

  constructor(channel: Channel, id: number, data: unknown) {
    this.#channel = channel;
    this.#id = id;
    this.data = data;
  }

  // Made on first use: most handlers never read it, and an `AbortController`
  // costs more than a small call.
  get signal(): AbortSignal {
    return (this.#controller ??= new AbortController()).signal;
  }

  readonly progress = (value: unknown): void => this.#tell('progress', value);

  abort(): void {
    (this.#controller ??= new AbortController()).abort();
    this.#wake?.();
  }

  pull(): void {
    this.#credit += STREAM_STEP;
    this.#wake?.();
  }

  /** Sends the items of what a handler returned, until it ends or is aborted. */
  async stream(name: string, result: unknown): Promise<void> {
    const source = (await result) as Source | undefined;
    const iterator =
      source?.[Symbol.asyncIterator]?.() ?? source?.[Symbol.iterator]?.();
    if (iterator) return this.#iterate(iterator);
    if (source?.subscribe) return this.#observe(source as Observable);
    throw new TypeError(`"${name}" returns no stream.  Use call().`);
  }

  async #iterate(
    iterator: AsyncIterator<unknown> | Iterator<unknown>,
  ): Promise<void> {
    const { signal } = this;
    try {
      while (!signal.aborted) {
        // An abort also ends the wait for an item that may never come.
        const step = await new Promise<IteratorResult<unknown> | void>(
          (resolve, reject) => {
            const isAllowed = this.#credit > 0;
            this.#wake = () => (signal.aborted || !isAllowed) && resolve();
            if (isAllowed)
              Promise.resolve(runAs(this, () => iterator.next())).then(
                resolve,
                reject,
              );
          },
        );
        if (!step) continue;
        if (step.done) return;
        this.#credit--;
        this.#tell('item', step.value);
      }
    } finally {
      await iterator.return?.();
    }
  }

  async #observe(source: Observable): Promise<void> {
    const { signal } = this;
    if (signal.aborted) return;
    let subscription: ReturnType<Observable['subscribe']>;
    try {
      await new Promise<void>((complete, error) => {
        this.#wake = () => signal.aborted && complete();
        const next = (item: unknown): void => {
          try {
            if (!signal.aborted) this.#tell('item', item);
          } catch (reason) {
            // eslint-disable-next-line @typescript-eslint/prefer-promise-reject-errors -- it is passed on as it was thrown
            error(reason);
            this.abort();
          }
        };
        subscription = runAs(this, () =>
          source.subscribe({ next, error, complete }),
        );
      });
    } finally {
      if (typeof subscription === 'function') subscription();
      else subscription?.unsubscribe();
    }
  }

  #tell(type: 'progress' | 'item', value: unknown): void {
    // Sent at once, not batched, because the handler may go on to block the thread.
    const payload = { ...pack(value, type), isLight: false };
    this.#channel.send({ type, id: this.#id }, payload);
  }
}
