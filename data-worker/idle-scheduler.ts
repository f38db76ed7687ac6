/** In ms: how long the worker must have had no message, and how long a new one may then wait. */
const QUIET = 100;
const SLICE = 2;

/** Does work that can wait, in slices, while no messages come. `step` says whether it found any. */
export class IdleScheduler {
  // Unlike a timer, a message lets other messages pass without adding a delay.
  private readonly slices = new MessageChannel();
  private quietFrom = 0;
  private isDue = false;

  constructor(private readonly step: () => boolean) {
    this.slices.port1.onmessage = () => this.work();
  }

  /** There may be new work. */
  request(): void {
    this.postpone();
    if (!this.isDue) this.work();
  }

  postpone(): void {
    this.quietFrom = performance.now() + QUIET;
  }

  private work(): void {
    const start = performance.now();
    this.isDue = true;
    if (start < this.quietFrom)
      return void setTimeout(() => this.work(), this.quietFrom - start);
    while (this.step())
      if (performance.now() > start + SLICE)
        return this.slices.port2.postMessage(0);
    this.isDue = false;
  }
}
