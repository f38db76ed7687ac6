import { WorkerTerminatedError } from '../errors';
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
import {
  messagesIn,
  type Envelope,
  type Header,
  type Message,
  type Request,
} from './protocol';
import { decodeThrown, encodeThrown, type Thrown } from './thrown';

/** Called once, with a request's result or error. */
export type Settle = (isOk: boolean, value: unknown) => void;

export interface Pending {
  settle: Settle;
  /** Called with each progress report and stream item. */
  onUpdate?: (message: Message) => void;
  /** Runs one of the call's callbacks. */
  onCallback?: (index: number, args: unknown[]) => unknown;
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
  #announced?: Header;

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
    if (payload.mayBeDeep)
      this.#post({ typedWorker: [], next: header } satisfies Envelope, []);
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
    const sendError = (error: unknown): void =>
      this.send({ type: 'error', id }, pack(encodeThrown(error), 'error'));
    const fail = (error: unknown): void => {
      onDone?.();
      try {
        sendError(error);
      } catch (failure) {
        // It may hold what a thread could send, and a process cannot.
        sendError(failure);
      }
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

  /** The messages in what the other side posted. */
  read(posted: unknown): Message[] {
    const header = this.#announced;
    this.#announced = (posted as Partial<Envelope> | null)?.next;
    return header && posted === null
      ? [{ ...header, isUnreadable: true }]
      : messagesIn(posted);
  }

  /** Handles an incoming reply, event or callback. */
  receive(message: Message): void {
    const { type, id } = message;
    if (type === 'event')
      return this.answer(id, () => this.#tell(message.name, unpack(message)));
    if (type === 'callback')
      return this.answer(id, () => {
        const onCallback = this.pending.get(message.call)?.onCallback;
        if (!onCallback)
          throw new WorkerTerminatedError("The callback's call has ended.");
        return onCallback(message.index, unpack(message) as unknown[]);
      });

    const pending = this.pending.get(id);
    if (type === 'item' || type === 'progress')
      return pending?.onUpdate?.(message);

    this.pending.delete(id);
    let isOk = type === 'result';
    let value;
    try {
      value = unpack(message);
      if (!isOk) value = decodeThrown(value as Thrown);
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
