/** In ms: how long the worker must have had no message, and how long a new one may then wait. */
const QUIET = 100;
const SLICE = 2;

/** Does work that can wait, in slices, while no messages come. `step` says whether it found any. */
export class SpareTime {
  // Unlike a timer, a message lets other messages pass without adding a delay.
  private readonly slices = new MessageChannel();
  private timer?: ReturnType<typeof setTimeout>;
  private isQuiet = false;

  constructor(private readonly step: () => boolean) {
    this.slices.port1.onmessage = () => this.work();
  }

  /** Call for each message. */
  postpone(): void {
    this.isQuiet = false;
    clearTimeout(this.timer);
    this.timer = setTimeout(() => {
      this.isQuiet = true;
      this.work();
    }, QUIET);
  }

  private work(): void {
    const deadline = performance.now() + SLICE;
    while (this.isQuiet && this.step())
      if (performance.now() > deadline) return this.slices.port2.postMessage(0);
  }
}
