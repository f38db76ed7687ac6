import type { Redis } from 'ioredis';
import type { Cancellable } from '../addon/workers/cancellable';
import { WorkerTerminatedError } from '../addon/workers/errors';
import { connectIfIdle } from './connection';
import { decodeError, decodeValue } from './encoding';
import { QueueConnectionError, UnknownJobError } from './errors';
import type { JobStore } from './job-store';
import type { Report } from './protocol';
import { isReply } from './refusals';

const POLL_INTERVAL = 500;
const POLL_SIZE = 250;

export interface Waiter {
  outcome: Cancellable;
  onProgress?: (value: unknown) => void;
  /** Until Redis holds the job, it would be looked up as unknown. */
  isStored: boolean;
  /** Whether its id was given out, so that anyone may have cancelled it. */
  isPublic?: boolean;
  /** Whether the job returned or failed, or the wait ended and left it in Redis. */
  ending?: 'finished' | 'abandoned';
}

function tell(waiter: Waiter, [id, state, text = '']: Report): void {
  const { outcome } = waiter;
  if (state === 'done' || state === 'failed') waiter.ending = 'finished';
  switch (state) {
    case 'progress':
      return waiter.onProgress?.(decodeValue(text));
    case 'done':
      return outcome.resolve(decodeValue(text));
    case 'failed':
      return outcome.reject(decodeError(text));
    case 'cancelled':
      throw new WorkerTerminatedError(`The job ${id} was cancelled.`);
    case 'unknown':
      throw new UnknownJobError(
        `Redis holds no job "${id}". It belongs to another queue, it ended longer ago than the server's keepResults, or Redis lost its data.`,
      );
  }
}

/** Brings each job's outcome to those who wait for it: by notices, and by polling for the missed ones. */
export class Results {
  readonly #waiters = new Map<string, Set<Waiter>>();
  readonly #store: JobStore;
  readonly #subscriber: Redis;
  #cursor = this.#waiters.keys();
  #timer?: NodeJS.Timeout;
  #isPolling = false;

  constructor(
    store: JobStore,
    redis: Redis,
    channel: string,
    warn: (error: Error) => void,
  ) {
    this.#store = store;
    // It is connected again by the next wait or poll.
    const subscriber = redis.duplicate({
      retryStrategy: () => null,
      autoResubscribe: false,
    });
    this.#subscriber = subscriber
      .on('error', () => {})
      .on('connect', () => subscriber.stream.unref())
      .on('ready', () => {
        subscriber
          .subscribe(channel)
          .then(this.#poll, (error) => isReply(error) && warn(error));
      })
      .on('message', (_, message) => this.#onNotices(message));
    redis.once('ready', () => redis.on('ready', () => this.#resubscribe()));
  }

  add(id: string, waiter: Waiter): void {
    const waiters = this.#waiters.get(id) ?? new Set();
    this.#waiters.set(id, waiters.add(waiter));
    if (!this.#timer) connectIfIdle(this.#subscriber);
    // The timer also keeps Node alive, which the sockets do not.
    this.#timer ??= setInterval(() => void this.#poll(), POLL_INTERVAL);
    waiter.outcome.finally(() => {
      waiters.delete(waiter);
      if (waiters.size === 0) this.#waiters.delete(id);
      if (this.#waiters.size > 0) return;
      clearInterval(this.#timer);
      this.#timer = undefined;
    });
    if (waiter.isStored) void this.#lookUp(id);
  }

  /** Rejects every wait for a job that Redis holds, and leaves the jobs. */
  abandon(reason: Error): void {
    for (const waiters of this.#waiters.values()) {
      for (const waiter of waiters) {
        if (!waiter.isStored) continue;
        waiter.ending = 'abandoned';
        waiter.outcome.reject(reason);
      }
    }
  }

  close(): void {
    this.#subscriber.disconnect();
  }

  /** After a failover, the old socket may stay open to a Redis that no server uses. */
  #resubscribe(): void {
    const subscriber = this.#subscriber;
    if (subscriber.status !== 'ready' || subscriber.stream.destroyed) return;
    subscriber.once('end', () => this.#timer && connectIfIdle(subscriber));
    subscriber.stream.destroy();
  }

  #onNotices(message: string): void {
    for (const report of JSON.parse(message) as Report[]) {
      const [id, state, text] = report;
      const waiters = this.#waiters.get(id);
      if (!waiters) continue;
      // A handler may end before its server hears of a cancellation, so only Redis knows the outcome.
      const mustAsk =
        (state === 'done' || state === 'failed') &&
        (text === undefined || [...waiters].some(({ isPublic }) => isPublic));
      if (mustAsk) void this.#lookUp(id);
      else this.#deliver(report);
    }
  }

  #deliver(report: Report): void {
    for (const waiter of this.#waiters.get(report[0]) ?? []) {
      try {
        tell(waiter, report);
      } catch (error) {
        waiter.outcome.reject(error);
      }
    }
  }

  /** Resolves to whether the job had ended. */
  async #lookUp(id: string): Promise<boolean> {
    try {
      const report = await this.#store.lookUp(id);
      this.#deliver(report);
      return report[1] !== 'pending';
    } catch (error) {
      if (error instanceof QueueConnectionError) this.abandon(error);
      for (const { outcome } of this.#waiters.get(id) ?? [])
        outcome.reject(error);
      return false;
    }
  }

  /** Asks about the next jobs in turn, and goes on while most of them have ended. */
  readonly #poll = async (): Promise<void> => {
    if (this.#isPolling || this.#waiters.size === 0) return;
    this.#isPolling = true;
    connectIfIdle(this.#subscriber);
    let ended;
    do {
      const lookUps = this.#nextIds().map((id) => this.#lookUp(id));
      ended = (await Promise.all(lookUps)).filter(Boolean).length;
    } while (ended > POLL_SIZE / 2);
    this.#isPolling = false;
  };

  #nextIds(): string[] {
    const ids = [];
    for (let left = Math.min(this.#waiters.size, POLL_SIZE); left > 0;) {
      const { value: id } = this.#cursor.next();
      if (id === undefined) {
        this.#cursor = this.#waiters.keys();
        continue;
      }
      left--;
      const [waiter] = this.#waiters.get(id)!;
      if (waiter!.isStored) ids.push(id);
    }
    return ids;
  }
}
