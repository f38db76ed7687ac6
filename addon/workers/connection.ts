import { WorkerLoadError, WorkerTerminatedError } from './errors';
import type { Hooks } from './hooks';
import { after, type Cancel } from './timing';
import { Channel, type Pending, type Settle } from './wire/channel';
import type { Endpoint, Launcher } from './wire/endpoint';
import { ownedPayload, type Payload } from './wire/payload';
import type { Message, Request } from './wire/protocol';

export interface ConnectionOptions {
  data: Payload;
  initTimeout?: number;
  hooks: Hooks;
  onReady(exposedNames: string[]): void;
}

/** How long a worker gets to stop a call that nobody waits for any more. */
export const KILL_AFTER = 1000;

/** The page's connection to one typed worker. However the worker ends, every request is settled. */
export class Connection {
  readonly label: string;
  readonly channel = new Channel((data, transfer) =>
    this.#endpoint?.post(data, transfer),
  );
  /** Called with the reason when the worker ends, before pending requests are rejected. */
  readonly endWatchers = new Set<(reason: Error) => void>();
  isReady = false;
  endReason?: Error;
  readonly #options: ConnectionOptions;
  #endpoint?: Endpoint;
  #cancelTimer?: Cancel;

  constructor(launcher: Launcher, options: ConnectionOptions) {
    const { initTimeout = 10_000, hooks } = options;
    this.label = launcher.label;
    this.#options = options;
    try {
      this.#endpoint = launcher.start({
        onMessage: (data) => {
          for (const message of this.channel.read(data)) this.#receive(message);
        },
        onFailure: (error) => this.#fail(error),
      });
    } catch (error) {
      queueMicrotask(() => this.#fail(error));
      return;
    }
    hooks.onWorkers?.(1);
    this.#cancelTimer = after(initTimeout, () =>
      this.end(
        new WorkerLoadError(
          `${this.label} was not ready within ${initTimeout} ms. Check that it calls expose(), or raise initTimeout.`,
        ),
      ),
    );
  }

  /** Returns the request's id, or throws if it cannot be sent. */
  request(
    request: Request,
    payload: Payload,
    settle: Settle,
    listeners?: Omit<Pending, 'settle'>,
  ): number {
    if (this.endReason) throw this.endReason;
    return this.channel.request(request, payload, { settle, ...listeners });
  }

  keepAlive(isNeeded: boolean): void {
    this.#endpoint?.keepAlive?.(isNeeded);
  }

  /** Runs the worker's `onClose` and ends it. Every call must have finished or been aborted. */
  close(settle: Settle): void {
    const { pending } = this.channel;
    const finish: Settle = (isOk, value) => {
      settle(isOk, value);
      this.terminate('was closed');
    };
    if (this.endReason || !this.isReady) return finish(true, undefined);
    this.keepAlive(true);
    this.request({ type: 'close' }, ownedPayload(), finish);
    // An aborted call that never stops would keep the worker from answering.
    this.#cancelTimer = after(KILL_AFTER, () => {
      if (pending.size > 1) finish(true, undefined);
    });
  }

  terminate(how = 'was terminated'): void {
    this.end(new WorkerTerminatedError(`${this.label} ${how}.`));
  }

  end(reason: Error): void {
    if (this.endReason) return;
    this.endReason = reason;
    this.#cancelTimer?.();
    if (this.#endpoint) {
      this.channel.flush();
      this.#endpoint.terminate();
      this.#endpoint = undefined;
      this.#options.hooks.onWorkers?.(-1);
    }
    for (const watcher of this.endWatchers) watcher(reason);
    for (const { settle } of this.channel.pending.values())
      settle(false, reason);
    this.channel.pending.clear();
  }

  #receive(message: Message): void {
    if (this.endReason) return;
    if (message.type !== 'hello') return this.channel.receive(message);
    try {
      this.request({ type: 'init' }, this.#options.data, (isOk, value) => {
        if (!isOk) return this.#fail(value);
        this.#cancelTimer?.();
        this.isReady = true;
        this.#options.onReady(value as string[]);
      });
    } catch (error) {
      this.#fail(error);
    }
  }

  /** Whatever goes wrong before the worker is ready is a failure to load. */
  #fail(cause: unknown): void {
    if (this.isReady || cause instanceof WorkerLoadError)
      return this.end(cause as Error);
    const detail = String((cause as Error | null)?.message ?? cause);
    const message = `${this.label} failed to start: ${detail.replace(`${this.label} crashed: `, '')}`;
    this.end(new WorkerLoadError(message, { cause }));
  }
}
