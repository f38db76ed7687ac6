import type { Redis } from 'ioredis';
import type { Report } from './protocol';
import { isReply } from './refusals';

/** Every caller of the queue gets every notice, so a longer outcome is left for its own caller to fetch. */
const LONGEST_TEXT = 4096;

/** Publishes a server's reports. A lost one costs only time, or a value of progress. */
export class Notices {
  readonly #redis: Redis;
  readonly #channel: string;
  readonly #onRefusal: (error: Error) => void;
  #reports: Report[] = [];

  constructor(
    redis: Redis,
    channel: string,
    onRefusal: (error: Error) => void,
  ) {
    this.#onRefusal = onRefusal;
    this.#redis = redis;
    this.#channel = channel;
  }

  /** Sent at once, so that it is ahead of the job's outcome. */
  progress(id: string, text: string): void {
    this.#reports.push([id, 'progress', text]);
    this.flush();
  }

  /** Without `text`, the caller looks the outcome up. */
  finished(id: string, state: 'done' | 'failed', text?: string): void {
    const isShort = text !== undefined && text.length <= LONGEST_TEXT;
    const count = this.#reports.push(isShort ? [id, state, text] : [id, state]);
    if (count === 1) setImmediate(() => this.flush());
  }

  flush(): void {
    const reports = this.#reports.splice(0);
    if (reports.length === 0 || this.#redis.status !== 'ready') return;
    this.#redis
      .publish(this.#channel, JSON.stringify(reports))
      .catch((error) => isReply(error) && this.#onRefusal(error));
  }
}
