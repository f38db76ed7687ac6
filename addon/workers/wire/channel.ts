import { Listeners } from '../listeners';
import type { Post } from './endpoint';
import {
  deliver,
  ownedPayload,
  pack,
  snapshot,
  unpack,
  type Payload,
} from './payload';
import type { Envelope, Header, Message, Request } from './protocol';
import { decodeThrown, encodeThrown, type Thrown } from './thrown';

/** Called once, with a request's result or error. */
export type Settle = (isOk: boolean, value: unknown) => void;

interface Pending {
  settle: Settle;
  /** Called with each progress report and stream item. */
  onUpdate?: (message: Message) => void;
}

/**
 * A full batch is posted at once, so that the other thread can work while this
 * one fills the next.
 */
const BATCH_SIZE = 128;

/** Requests, replies and named events. The page and the worker have one each. */
export class Channel {
  readonly listeners = new Listeners();
  readonly pending = new Map<number, Pending>();
  readonly #post: Post;
  #lastId = 0;
  #held: Message[] = [];
  #hasPostedThisTick = false;

  constructor(post: Post) {
    this.#post = post;
  }

  /**
   * The first message of a tick goes at once. Small ones after it are copied
   * as they are now, and travel together.
   */
  send(header: Header, payload = ownedPayload()): void {
    const message: Message = header;
    if (payload.isSerialized) message.isSerialized = true;

    if (this.#hasPostedThisTick && payload.isLight) {
      message.value = snapshot(payload).value;
      if (this.#held.push(message) >= BATCH_SIZE) this.flush();
      return;
    }
    this.flush();
    deliver(payload, (value, transfer) => {
      message.value = value;
      this.#post({ typedWorker: [message] } satisfies Envelope, transfer);
    });
    if (this.#hasPostedThisTick) return;
    this.#hasPostedThisTick = true;
    void Promise.resolve().then(() => {
      this.#hasPostedThisTick = false;
      this.flush();
    });
  }

  flush(): void {
    const batch = this.#held.splice(0);
    try {
      if (batch.length > 0)
        this.#post({ typedWorker: batch } satisfies Envelope, []);
    } catch (error) {
      // The callers are no longer on the stack, so their requests are rejected.
      const others = batch.filter(({ type, id }) => {
        const pending =
          /call|stream|event|close/.test(type) && this.pending.get(id);
        if (!pending) return true;
        this.pending.delete(id);
        pending.settle(false, error);
      });
      if (others.length > 0) throw error;
    }
  }

  /** Returns the request's id, or throws if the payload cannot be sent. */
  request(request: Request, payload: Payload, pending: Pending): number {
    const id = ++this.#lastId;
    this.send({ ...request, id }, payload);
    this.pending.set(id, pending);
    return id;
  }

  /** Replies to a request with whatever `work` returns, resolves to or throws. */
  answer(id: number, work: () => unknown, onDone?: () => void): void {
    const fail = (error: unknown): void => {
      onDone?.();
      this.send({ type: 'error', id }, ownedPayload(encodeThrown(error)));
    };
    const succeed = (result: unknown): void => {
      try {
        if (typeof (result as PromiseLike<unknown>)?.then === 'function') {
          Promise.resolve(result).then(succeed, fail);
        } else {
          this.send({ type: 'result', id }, pack(result, 'result'));
          onDone?.();
        }
      } catch (error) {
        fail(error);
      }
    };
    try {
      succeed(work());
    } catch (error) {
      fail(error);
    }
  }

  /** Handles an incoming reply or event. */
  receive(message: Message): void {
    const { type, id } = message;
    if (type === 'event')
      return this.answer(id, () => this.#tell(message.name, unpack(message)));

    const pending = this.pending.get(id);
    if (type === 'item' || type === 'progress')
      return pending?.onUpdate?.(message);

    this.pending.delete(id);
    let isOk = type === 'result';
    let value;
    try {
      value = isOk ? unpack(message) : decodeThrown(message.value as Thrown);
    } catch (error) {
      isOk = false;
      value = error;
    }
    pending?.settle(isOk, value);
  }

  async #tell(name: string, value: unknown): Promise<unknown> {
    const replies = await Promise.all(
      this.listeners
        .of(name)
        .map((listener) => new Promise((reply) => reply(listener(value)))),
    );
    return replies.find((reply) => reply !== undefined);
  }
}
