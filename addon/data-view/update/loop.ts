type State =
  /** Nothing is due. */
  | { name: 'idle' }
  /** A step starts once the current tick ends. */
  | { name: 'scheduled' }
  /** A step is under way. In `rerun`, another follows it. */
  | { name: 'running' | 'rerun'; step: AbortController }
  | { name: 'stopped' };

/** Runs one step at a time. Any number of requests made in one tick, or during a step, lead to one more step. */
export class UpdateLoop {
  private state: State = { name: 'idle' };

  /** `step` must not reject. Its signal aborts when its result is no longer wanted. */
  constructor(private readonly step: (signal: AbortSignal) => Promise<void>) {}

  get isStopped(): boolean {
    return this.state.name === 'stopped';
  }

  schedule(): void {
    const { state } = this;
    if (state.name === 'running') this.state = { ...state, name: 'rerun' };
    else if (state.name === 'idle') {
      this.state = { name: 'scheduled' };
      queueMicrotask(() => void this.run());
    }
  }

  /** Abandons the step that is under way, and schedules another. */
  restart(): void {
    if ('step' in this.state) this.state.step.abort();
    this.schedule();
  }

  stop(): void {
    this.state = { name: 'stopped' };
  }

  private async run(): Promise<void> {
    while (this.state.name === 'scheduled' || this.state.name === 'rerun') {
      const step = new AbortController();
      this.state = { name: 'running', step };
      await this.step(step.signal);
    }
    if (!this.isStopped) this.state = { name: 'idle' };
  }
}
