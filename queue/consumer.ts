import { setTimeout as sleep } from 'node:timers/promises';
import type { Redis } from 'ioredis';
import { waitBefore } from './job';
import type { StoredJob } from './job-runner';
import { bullmq } from './peers';
import type { JobData } from './protocol';
import { isReply } from './refusals';

/** A job that has lost more servers than this is taken to be what kills them. */
const MAX_LOST_SERVERS = 10;

/** Milliseconds. */
const RETRY_DELAY = 1000;

interface ConsumerOptions {
  redis: Redis;
  concurrency: number;
  lockDuration: number;
}

/** BullMQ's `Worker`, which takes jobs from Redis and holds their locks. */
export class Consumer extends bullmq.Worker<StoredJob['data'], string> {
  constructor(
    name: string,
    run: (job: StoredJob) => Promise<string>,
    { redis, concurrency, lockDuration }: ConsumerOptions,
  ) {
    super(name, run, {
      connection: redis,
      concurrency,
      lockDuration,
      stalledInterval: Math.ceil(lockDuration / 2),
      maxStalledCount: MAX_LOST_SERVERS,
      runRetryDelay: RETRY_DELAY,
      // For the running totals of `counts()`.
      metrics: { maxDataPoints: 1 },
      settings: {
        backoffStrategy: (retry, _type, _error, job) =>
          waitBefore(retry, job!.data as JobData),
      },
    });
  }

  /** When Redis refuses, BullMQ would ask again at once, and without end. */
  protected override async moveToActive(
    token: string,
    name?: string,
  ): Promise<StoredJob> {
    try {
      return await super.moveToActive(token, name);
    } catch (error) {
      if (isReply(error)) await sleep(RETRY_DELAY);
      throw error;
    }
  }

  /** Takes no more jobs, and resolves when the outcomes of the rest are stored. */
  async drain(): Promise<void> {
    // Pausing stops a timer that `close` would stop only at its end.
    await this.pause(true);
    await this.close();
  }

  /** Lets go of everything, even during a `close` that waits for a Redis which is away. */
  abandon(): void {
    void Promise.allSettled([
      this.pause(true),
      this.close(true),
      this.lockManager.close(),
      this.backend.close(true),
    ]);
  }
}
