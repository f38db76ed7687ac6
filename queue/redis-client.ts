import type { Queue as BullQueue } from 'bullmq';
import type { Redis as IORedis } from 'ioredis';
import { Cancellable } from '../addon/workers/cancellable';
import { QueueConnectionError } from './errors';
import { bullmq, Redis } from './peers';
import type { Settings } from './settings';

const RECONNECT_DELAY = 200;
const DEADLINE_STEPS = 10;
/** BullMQ's log of events holds whole results, and nothing here reads it. */
const EVENTS_KEPT = 10;

/** Writes the commands of one tick together. For a short job, a write of its own costs more than the rest. */
class CorkedRedis extends Redis {
  override sendCommand(...args: Parameters<IORedis['sendCommand']>): unknown {
    const { stream, status } = this;
    if (status === 'ready' && !stream.writableCorked) {
      stream.cork();
      process.nextTick(() => stream.uncork());
    }
    return super.sendCommand(...args);
  }
}

/** A connection to Redis on which every request ends in a bounded time. */
export class RedisClient {
  readonly redis: IORedis;
  readonly #settings: Settings;
  readonly #requests = new Set<Cancellable>();
  readonly #waitingToStart = new Set<() => void>();
  #queue?: BullQueue;
  #lastError?: Error;
  #endReason?: Error;

  /** Unless it `isLasting`, it reconnects, and keeps Node alive, only while it has requests. */
  constructor(settings: Settings, isLasting = false) {
    this.#settings = settings;
    const isNeeded = (): boolean =>
      !this.#endReason && (isLasting || this.#requests.size > 0);
    this.redis = new CorkedRedis({
      ...settings.address,
      lazyConnect: true,
      maxRetriesPerRequest: null,
      disconnectTimeout: 100,
      retryStrategy: () => (isNeeded() ? RECONNECT_DELAY : null),
    });
    this.redis
      .on('error', (error) => (this.#lastError = error))
      .on('connect', () => isLasting || this.redis.stream.unref())
      .on('ready', () => {
        this.#lastError = undefined;
        for (const start of this.#waitingToStart) start();
      });
  }

  /** Runs `send` once connected, so that a request which gave up is not sent later. */
  request<T>(send: (queue: BullQueue) => Promise<T>): Promise<T> {
    const outcome = this.#withDeadline<T>();
    if (outcome.isSettled) return outcome.promise;
    const start = (): void => {
      this.#waitingToStart.delete(start);
      send((this.#queue ??= this.#openQueue())).then(
        (value) => outcome.resolve(value),
        (error) => outcome.reject(error),
      );
    };
    if (this.redis.status === 'ready') start();
    else {
      this.#waitingToStart.add(start);
      outcome.finally(() => this.#waitingToStart.delete(start));
      connectIfIdle(this.redis);
    }
    return outcome.promise;
  }

  /** Rejects what is pending, and every later request, with `reason`. */
  end(reason: Error): void {
    this.#endReason ??= reason;
    for (const request of this.#requests) request.stop(reason);
    this.redis.disconnect();
  }

  #openQueue(): BullQueue {
    const queue = new bullmq.Queue(this.#settings.name, {
      connection: this.redis,
      streams: { events: { maxLen: EVENTS_KEPT } },
    });
    // Each request reports its own failure.
    queue.on('error', () => {});
    // BullMQ never repeats a failed start, so the next request opens another.
    queue.waitUntilReady().catch(() => {
      this.#queue = undefined;
      queue.close().catch(() => {});
    });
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
    const { address, redisTimeout } = this.#settings;
    const place = address.path ?? `${address.host}:${address.port}`;
    const cause = this.#lastError;
    request.reject(
      new QueueConnectionError(
        `Redis at ${place} did not answer within ${redisTimeout} ms${cause?.message ? ` (${cause.message})` : ''}. Check that it runs, and that its address and password are right.`,
        { cause },
      ),
    );
    // A socket whose far end has vanished may never close by itself.
    this.redis.stream?.destroy();
  }
}

export function connectIfIdle(redis: IORedis): void {
  if (redis.status === 'wait' || redis.status === 'end')
    redis.connect().catch(() => {});
}
