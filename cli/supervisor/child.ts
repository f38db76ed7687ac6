import { once } from 'node:events';
import { LIMITS } from '../../readers/limits';
import type { Report, Start } from './protocol';

const tell = (report: Report): void => void process.send?.(report);

export const print = (stream: 'stdout' | 'stderr', text: string): void =>
  tell({ type: 'print', stream, text });

/** Waits for this process's job. It ends as on a signal if its parent goes. */
export async function receive<Job>(): Promise<Start<Job>> {
  const [start] = (await once(process, 'message')) as [Start<Job>];
  process.on('disconnect', () => process.kill(process.pid, 'SIGTERM'));
  process.channel?.unref();
  return start;
}

/** Has the parent end this process if a library is stuck in a file, which no timer here could do. */
export async function withTimeLimit<Result>(
  path: string,
  read: () => Promise<Result>,
  seconds: number = LIMITS.readSeconds,
): Promise<Result> {
  const message = `${path} took longer to read than the limit of ${seconds} seconds. It may be damaged; if not, split it or save it as CSV or GeoJSON.`;
  tell({ type: 'deadline', seconds, message });
  try {
    return await read();
  } finally {
    tell({ type: 'no-deadline' });
  }
}
