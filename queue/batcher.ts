import { QueueConnectionError } from './errors';

const MAX_ITEMS = 250;
const MAX_SIZE = 2 ** 22;

interface Batch<Item, Reply> {
  items: Item[];
  size: number;
  reply: Promise<Reply>;
  resolve(reply: Reply): void;
  reject(error: unknown): void;
}

/** Sends items in batches, one at a time, so that a large `map` costs few round trips and outlasts no deadline. */
export class Batcher<Item, Reply = void> {
  readonly #send: (items: Item[]) => Promise<Reply>;
  readonly #batches: Batch<Item, Reply>[] = [];
  #isSending = false;

  constructor(send: (items: Item[]) => Promise<Reply>) {
    this.#send = send;
  }

  /** Resolves to the reply to the item's whole batch. */
  add(item: Item, size = 0): Promise<Reply> {
    let batch = this.#batches.at(-1);
    if (!batch || batch.items.length >= MAX_ITEMS || batch.size >= MAX_SIZE)
      batch = this.#open();
    batch.items.push(item);
    batch.size += size;
    if (!this.#isSending) {
      this.#isSending = true;
      queueMicrotask(() => void this.#sendAll());
    }
    return batch.reply;
  }

  #open(): Batch<Item, Reply> {
    const batch = { items: [], size: 0 } as unknown as Batch<Item, Reply>;
    batch.reply = new Promise((resolve, reject) =>
      Object.assign(batch, { resolve, reject }),
    );
    this.#batches.push(batch);
    return batch;
  }

  async #sendAll(): Promise<void> {
    for (let batch; (batch = this.#batches.shift());) {
      try {
        batch.resolve(await this.#send(batch.items));
      } catch (error) {
        batch.reject(error);
        // Otherwise each batch in turn would wait out the whole deadline.
        if (error instanceof QueueConnectionError)
          for (const rest of this.#batches.splice(0)) rest.reject(error);
      }
    }
    this.#isSending = false;
  }
}
