import { setTimeout } from 'node:timers/promises';

const CHUNK_BYTES = 16_384;

/** A network link that all responses share, and on which they take turns. */
export class Link {
  #busyUntil = 0;

  constructor({ megabits, latency }) {
    this.bytesPerMs = (megabits * 1000) / 8;
    this.latency = latency;
  }

  /** Yields `body` in chunks, each at the time when it would have arrived. */
  async *carry(body) {
    // Times follow from one another and not from the clock, so a late timer does not slow the link.
    let time = performance.now() + this.latency;
    await until(time);
    for (let at = 0; at < body.length; at += CHUNK_BYTES) {
      const chunk = body.subarray(at, at + CHUNK_BYTES);
      time = Math.max(time, this.#busyUntil) + chunk.length / this.bytesPerMs;
      this.#busyUntil = time;
      await until(time);
      yield chunk;
    }
  }
}

async function until(time) {
  if (time > performance.now()) await setTimeout(time - performance.now());
}
