import { Cancellable } from '../cancellable';
import { checkNumbers } from '../check';
import {
  WorkerCrashError,
  WorkerTerminatedError,
  WorkerTimeoutError,
} from '../errors';
import type { Hooks } from '../hooks';
import { after, onAbort } from '../timing';
import type { Endpoint, Launcher } from '../wire/endpoint';
import { deliver, pack } from '../wire/payload';
import { messagesIn } from '../wire/protocol';
import type { MessageOptions, OpenOptions } from './types';

/**
 * Milliseconds to wait for replies after a crash. They use their own ports, so
 * they can arrive after the error event.
 */
const REPLY_GRACE = 100;

/**
 * Makes `String(error)` the browser's own message, which is what
 * ember-web-workers rejected with.
 */
function withBrowserText(error: Error): Error {
  const { cause } = error;
  if (!(cause instanceof Error)) return error;
  return Object.defineProperty(error, 'toString', {
    value: () => cause.message,
  });
}

/** One plain worker. However it ends, every pending promise is settled. */
export class PlainWorker<First = unknown> {
  /** The result of the call that started the worker. If it rejects, the worker ends. */
  readonly first = new Cancellable<First>();
  /** Rejects with the reason when the worker ends. It is never reported as unhandled. */
  readonly life = new Cancellable<never>();
  onMessage?: (data: unknown) => void;
  onCrash?: (error: Error) => void;
  readonly #launcher: Launcher;
  readonly #hooks: Hooks;
  readonly #requests = new Set<Cancellable>();
  #endpoint?: Endpoint;
  #endReason: unknown;

  constructor(launcher: Launcher, hooks: Hooks) {
    this.#launcher = launcher;
    this.#hooks = hooks;
    this.first.finally((reason) => this.first.isRejected && this.end(reason));
  }

  /** Starts the worker and runs `then`. Whatever goes wrong rejects `first`. */
  start(options: OpenOptions, then?: () => void): Promise<First> {
    const { first, life } = this;
    const { signal } = options;
    try {
      if (signal?.aborted) first.stop(signal.reason);
      if (first.isSettled) return first.promise;
      this.#limit(first, options);
      this.#endpoint = this.#launcher.start({
        onMessage: (data) => this.#hear(data),
        onFailure: (error) => this.#fail(withBrowserText(error)),
      });
      this.#hooks.onWorkers?.(1);
      if (signal) life.finally(onAbort(signal, () => this.end(signal.reason)));
      then?.();
    } catch (error) {
      first.reject(error);
    }
    return first.promise;
  }

  /** Posts `data` itself, without the typed workers' envelope. */
  post(
    data: unknown,
    options: MessageOptions,
    ports: MessagePort[] = [],
  ): void {
    deliver(pack(data, 'data', options.transfer, false), (value, transfer) =>
      this.#endpoint!.post(value, [...ports, ...transfer]),
    );
  }

  /** Posts `data` with a port of its own, and resolves to the reply on it. */
  request(data: unknown, options: MessageOptions): Promise<unknown> {
    const reply = new Cancellable(options.signal);
    if (this.life.isSettled) reply.reject(this.#endReason);
    if (reply.isSettled) return reply.promise;

    const { port1, port2 } = new MessageChannel();
    port1.onmessage = (event) => reply.resolve(event.data);
    port1.onmessageerror = () =>
      reply.reject(new Error(this.#say('sent a reply that cannot be read')));
    this.#requests.add(reply);
    reply.finally(this.#hooks.onWait?.());
    reply.finally(() => {
      this.#requests.delete(reply);
      port1.close();
    });
    try {
      this.#limit(reply, options);
      this.post(data, options, [port2]);
    } catch (error) {
      reply.reject(error);
    }
    return reply.promise;
  }

  terminate(): void {
    this.end(new WorkerTerminatedError(this.#say('was terminated')));
  }

  /** Ends the worker on purpose, and stops whatever is still pending. */
  end(reason: unknown): void {
    if (this.life.isSettled) return;
    this.#endReason = reason;
    this.life.stop(reason);
    if (this.#endpoint) {
      this.#endpoint.terminate();
      this.#hooks.onWorkers?.(-1);
    }
    for (const pending of [this.first, ...this.#requests]) pending.stop(reason);
  }

  #hear(data: unknown): void {
    const [message] = messagesIn(data);
    if (message?.type === 'rejection')
      return this.#onRejection(message.value as string);
    if (message?.type !== 'hello') return this.onMessage?.(data);
    const mend =
      'calls `expose`, so it takes no plain messages. Use `spawn` or `pool`';
    this.#fail(new Error(this.#say(mend)));
  }

  /** It may have been an async handler's, whose reply will then never come. */
  #onRejection(text: string): void {
    if (this.first.isSettled && this.#requests.size === 0) return;
    const message = `${this.#launcher.label} crashed: ${text}`;
    const cause = new Error(text);
    this.#fail(withBrowserText(new WorkerCrashError(message, { cause })));
  }

  #fail(error: Error): void {
    if (!this.first.isSettled) return this.first.reject(error);
    const finish = (): void => {
      for (const request of this.#requests) request.reject(error);
      this.end(error);
      this.onCrash?.(error);
    };
    if (this.#requests.size === 0) finish();
    else this.life.finally(after(REPLY_GRACE, finish));
  }

  #limit(
    outcome: Cancellable<First> | Cancellable,
    options: OpenOptions,
  ): void {
    checkNumbers(options, ['timeout']);
    const { timeout } = options;
    const message = this.#say(`did not answer within ${timeout} ms`);
    outcome.finally(
      after(timeout, () => outcome.reject(new WorkerTimeoutError(message))),
    );
  }

  #say(what: string): string {
    return `${this.#launcher.label} ${what}.`;
  }
}
