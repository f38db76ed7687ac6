/** What the process that does the work tells the one that watches it. */
export type Report =
  | { type: 'print'; stream: 'stdout' | 'stderr'; text: string }
  /** Unless another of these comes in time, the work is ended with this message. */
  | { type: 'deadline'; seconds: number; message: string }
  | { type: 'no-deadline' };

/** What that process is started with. */
export interface Start<Job> {
  job: Job;
  terminal: { isTTY: boolean; columns: number };
}
