import type { Queue as BullQueue } from 'bullmq';
import { Cancellable } from '../addon/workers/cancellable';
import { connectIfIdle, Connection } from './connection';
import { QueueConnectionError } from './errors';
import { bullmq } from './peers';
import { explained, isFailedSelect, Refusal } from './refusals';
import type { Settings } from './settings';

const RECONNECT_DELAY = 200;
const DEADLINE_STEPS = 10;
/** BullMQ's log of events holds whole results, and nothing here reads it. */
const EVENTS_KEPT = 10;

/** A connection to Redis on which every request ends in a bounded time. */
export class RedisClient {
  readonly redis: Connection;
  /** How many sockets have closed. A command that spans two may have run twice. */
  closures = 0;
  /** Told of each request that succeeds. */
  onAnswer?: () => void;
  readonly #settings: Settings;
  readonly #isLasting: boolean;
  readonly #requests = new Set<Cancellable>();
  readonly #waitingToStart = new Map<Cancellable, () => void>();
  #queue?: BullQueue;
  #lastError?: Error;
  /** The last refusal of a replica, until a request succeeds. */
  #replicaError?: Error;
  #endReason?: Error;

  /** Unless it `isLasting`, it reconnects, and keeps Node alive, only while it has requests. */
  constructor(settings: Settings, isLasting = false) {
    this.#settings = settings;
    this.#isLasting = isLasting;
    const isNeeded = (): boolean =>
      !this.#endReason && (isLasting || this.#requests.size > 0);
    this.redis = new Connection({
      ...settings.address,
      lazyConnect: true,
      maxRetriesPerRequest: null,
      disconnectTimeout: 100,
      retryStrategy: () => (isNeeded() ? RECONNECT_DELAY : null),
    });
    this.redis
      .on('error', (error) => this.#onError(error))
      .on('notPrimary', (error: Error) => (this.#replicaError = error))
      .on('close', () => this.closures++)
      .on('connect', () => isLasting || this.redis.stream.unref())
      .on('ready', () => {
        this.#lastError = undefined;
        for (const start of this.#waitingToStart.values()) start();
      });
  }

  /** Runs `send` once connected, so that a request which gave up is not sent later. */
  request<T>(send: (queue: BullQueue) => Promise<T>): Promise<T> {
    const outcome = this.#withDeadline<T>();
    if (outcome.isSettled) return outcome.promise;
    const key = outcome as Cancellable;
    const start = (): void => {
      this.#waitingToStart.delete(key);
      send((this.#queue ??= this.#openQueue())).then(
        (value) => {
          this.#replicaError = undefined;
          this.onAnswer?.();
          outcome.resolve(value);
        },
        (error) => outcome.reject(this.explained(error)),
      );
    };
    if (this.redis.status === 'ready') start();
    else {
      this.#waitingToStart.set(key, start);
      outcome.finally(() => this.#waitingToStart.delete(key));
      connectIfIdle(this.redis);
    }
    return outcome.promise;
  }

  explained(error: unknown): unknown {
    return explained(error, this.#settings.name);
  }

  /** Rejects what is pending, and every later request, with `reason`. */
  end(reason: Error): void {
    this.#endReason ??= reason;
    for (const request of this.#requests) request.stop(reason);
    this.redis.disconnect();
  }

  #onError(error: Error): void {
    this.#lastError = error;
    const refusal = isFailedSelect(error) && this.explained(error);
    // Waiting would not mend it.
    if (refusal instanceof Refusal)
      for (const request of this.#waitingToStart.keys())
        request.reject(refusal);
  }

  #closeQueue(): void {
    this.#queue?.close().catch(() => {});
    this.#queue = undefined;
  }

  #openQueue(): BullQueue {
    const queue = new bullmq.Queue(this.#settings.name, {
      connection: this.redis,
      streams: { events: { maxLen: EVENTS_KEPT } },
    });
    // Each request reports its own failure.
    queue.on('error', () => {});
    // BullMQ never repeats a failed start, so the next request opens another.
    queue
      .waitUntilReady()
      .catch(() => queue === this.#queue && this.#closeQueue());
    return queue;
  }

  #withDeadline<T>(): Cancellable<T> {
    const outcome = new Cancellable<T>();
    if (this.#endReason) outcome.stop(this.#endReason);
    // Counted in steps, so that time for which this thread was blocked is not blamed on Redis.
    let steps = 0;
    const timer = setInterval(
      () => ++steps === DEADLINE_STEPS && this.#giveUp(outcome as Cancellable),
      Math.min(this.#settings.redisTimeout / DEADLINE_STEPS, 2 ** 31 - 1),
    );
    this.#requests.add(outcome as Cancellable);
    outcome.finally(() => {
      clearInterval(timer);
      this.#requests.delete(outcome as Cancellable);
    });
    return outcome;
  }

  #giveUp(request: Cancellable): void {
    const error = this.#timeoutError();
    request.reject(error);
    // What a caller was told has failed must not happen later. A server's outcomes should.
    if (!this.#isLasting) {
      for (const other of this.#requests)
        if (!this.#waitingToStart.has(other)) other.reject(error);
      this.redis.dropUnanswered();
      this.#closeQueue();
    }
    // A socket whose far end has vanished may never close by itself.
    this.redis.stream?.destroy();
  }

  #timeoutError(): Error {
    const { address, redisTimeout } = this.#settings;
    const place = address.path ?? `${address.host}:${address.port}`;
    const cause = this.#lastError ?? this.#replicaError;
    const reason = cause?.message ? ` (${cause.message})` : '';
    return new QueueConnectionError(
      cause && cause === this.#replicaError
        ? `Redis at ${place} is a replica, or is still loading, after ${redisTimeout} ms${reason}. Give an address that leads to the primary.`
        : `Redis at ${place} did not answer within ${redisTimeout} ms${reason}. Check that it runs, and that its address and password are right.`,
      { cause },
    );
  }
}
