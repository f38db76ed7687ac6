const REDRAW_MS = 100;
const CLEAR_LINE = '\r\x1b[K';

/** One line that is redrawn in place. It stays silent unless the stream is a terminal. */
export class Progress {
  private drawnAt = -Infinity;

  constructor(private readonly stream: NodeJS.WriteStream) {}

  show(describe: () => string): void {
    if (!this.stream.isTTY || performance.now() - this.drawnAt < REDRAW_MS) {
      return;
    }
    this.drawnAt = performance.now();
    const width = (this.stream.columns || 80) - 1;
    this.stream.write(CLEAR_LINE + describe().slice(0, width));
  }

  clear(): void {
    if (this.stream.isTTY) this.stream.write(CLEAR_LINE);
  }
}
