import { QueueConnectionError } from './errors';

/** Takes back the jobs that were sent and never confirmed, since their callers were told that they failed. */
export class Withdrawals {
  readonly #withdraw: (id: string) => Promise<unknown>;
  readonly #attempts = new Set<Promise<unknown>>();
  readonly #postponed: string[] = [];

  constructor(withdraw: (id: string) => Promise<unknown>) {
    this.#withdraw = withdraw;
  }

  add(id: string): void {
    const attempt: Promise<unknown> = this.#withdraw(id)
      .catch((error) => {
        // To try again at once would keep the process alive for as long as Redis is away.
        if (error instanceof QueueConnectionError) this.#postponed.push(id);
      })
      .then(() => this.#attempts.delete(attempt));
    this.#attempts.add(attempt);
  }

  /** For when Redis has answered again. */
  retry(): void {
    for (const id of this.#postponed.splice(0)) this.add(id);
  }

  /** Resolves when the attempts under way have ended. */
  settled(): Promise<unknown> {
    return Promise.all(this.#attempts);
  }
}
