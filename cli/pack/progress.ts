const REDRAW_MS = 100;
const CLEAR_LINE = '\r\x1b[K';

/** One line that is redrawn in place. It stays silent unless there is a terminal. */
export class Progress {
  private drawnAt = -Infinity;

  constructor(
    private readonly terminal: { isTTY: boolean; columns: number },
    private readonly print: (stream: 'stdout' | 'stderr', text: string) => void,
  ) {}

  show(describe: () => string): void {
    const { isTTY, columns } = this.terminal;
    if (!isTTY || performance.now() - this.drawnAt < REDRAW_MS) return;
    this.drawnAt = performance.now();
    this.print('stderr', CLEAR_LINE + describe().slice(0, (columns || 80) - 1));
  }

  /** Prints a line that stays, terminal or not. */
  say(line: string): void {
    this.clear();
    this.print('stdout', `${line}\n`);
  }

  warn(line: string): void {
    this.clear();
    this.print('stderr', `warning: ${line}\n`);
  }

  clear(): void {
    if (this.terminal.isTTY) this.print('stderr', CLEAR_LINE);
  }
}
