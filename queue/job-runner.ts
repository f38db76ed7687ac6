import { setImmediate } from 'node:timers/promises';
import type { Job } from 'bullmq';
import type { Redis } from 'ioredis';
import type { Pool } from '../addon/workers/pool/types';
import { decodeValue, encodeError, encodeValue } from './encoding';
import type { Notices } from './notices';
import { bullmq } from './peers';
import type { CANCELLED_DATA, JobData, Keys } from './protocol';
import { relaySerializers } from './relay';

export type StoredJob = Job<JobData | typeof CANCELLED_DATA, string>;

interface Running {
  id: string;
  controller: AbortController;
}

/** Runs a server's jobs in its pool, and gives BullMQ their outcomes as text. */
export class JobRunner {
  readonly #running = new Set<Running>();
  readonly #pool: Pool;
  readonly #notices: Notices;
  readonly #maxJobSize: number;
  #nextTurn?: Promise<void>;
  #isTerminated = false;

  constructor(pool: Pool, notices: Notices, maxJobSize: number) {
    this.#pool = pool;
    this.#notices = notices;
    this.#maxJobSize = maxJobSize;
  }

  get isBusy(): boolean {
    return this.#running.size > 0;
  }

  readonly run = async (job: StoredJob): Promise<string> => {
    const running = { id: job.id!, controller: new AbortController() };
    const { signal } = running.controller;
    const limit = this.#maxJobSize;
    if (job.data && 'isCancelled' in job.data) throw cancellation();
    this.#running.add(running);
    try {
      const { args, serializers, timeout, killAfter } = job.data;
      if (typeof args !== 'string')
        throw new TypeError('This job was not made by createQueue().');
      relaySerializers(serializers);
      const onProgress = (value: unknown): void =>
        this.#notices.progress(job.id!, encodeValue(value, 'progress', limit));
      // Jobs that arrive together start together, and so share a message to their worker.
      await (this.#nextTurn ??= setImmediate().then(
        () => (this.#nextTurn = undefined),
      ));
      const result: unknown = await this.#pool.call(
        job.name,
        decodeValue(args) as unknown[],
        { signal, timeout, killAfter, onProgress },
      );
      return encodeValue(result, 'result', limit);
    } catch (error) {
      // BullMQ records nothing for this error, so the job goes to another server.
      if (this.#isTerminated) throw new bullmq.WaitingError();
      if (signal.aborted) throw cancellation();
      // BullMQ would store the stack too, which repeats the message.
      throw Object.assign(new Error(encodeError(error, limit)), { stack: '' });
    } finally {
      this.#running.delete(running);
    }
  };

  /** Aborts the running jobs that bear a mark. Unlike a message, a mark cannot be missed. */
  async abortCancelled(redis: Redis, keys: Keys): Promise<void> {
    const running = [...this.#running];
    if (running.length === 0) return;
    const marks = await redis.mget(
      running.map(({ id }) => keys.cancelled + id),
    );
    running.forEach(({ controller }, i) => marks[i] && controller.abort());
  }

  terminate(): void {
    this.#isTerminated = true;
    void this.#pool.terminate();
  }
}

/** Any other error would let BullMQ retry the job. */
function cancellation(): Error {
  return new bullmq.UnrecoverableError('The job was cancelled.');
}
