import { storedFile, type InputFile } from './file';

/** Tells how far the reading of a blob has come, and ends it when its signal aborts. */
export class Meter {
  private range = { from: 0, to: 0 };
  private done = 0;

  constructor(
    private readonly signal?: AbortSignal,
    private readonly onProgress?: (share: number) => void,
  ) {}

  /** Begins a stage, at whose end this share of all the work is done. */
  until(to: number): void {
    this.range = { from: this.range.to, to };
    this.reach(0);
  }

  /** A file may be read several times in one stage, and the share never goes back. */
  reach(share: number): void {
    this.signal?.throwIfAborted();
    const { from, to } = this.range;
    const done = from + share * (to - from);
    if (done > this.done) this.onProgress?.((this.done = done));
  }

  /** Lets the thread's other work run. */
  readonly pause = async (share: number): Promise<void> => {
    await new Promise((resolve) => setTimeout(resolve));
    this.reach(share);
  };
}

export function blobFile(blob: Blob, meter: Meter): Promise<InputFile> {
  const { size, name = 'the file' } = blob as Blob & { name?: string };
  return storedFile(name, {
    size,
    async slice(start, end) {
      const bytes = await blob.slice(start, end).arrayBuffer();
      // An archive's list and Parquet's footer stand last, and are read first.
      meter.reach(end < 0.99 * size ? start / size : 0);
      return new Uint8Array(bytes);
    },
  });
}
