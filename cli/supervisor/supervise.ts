import { fork } from 'node:child_process';
import { once } from 'node:events';
import { getHeapStatistics } from 'node:v8';
import { InputError } from '../../readers/messages';
import type { Report, Start } from './protocol';

export const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

const OUT_OF_MEMORY = /out of memory|allocation failed|invalid size error/i;

function outOfMemory(): InputError {
  const megabytes = Math.round(getHeapStatistics().heap_size_limit / 2 ** 20);
  return new InputError(
    `This input needs more memory than the ${megabytes} MB that Node allows. Split it, or run again with NODE_OPTIONS=--max-old-space-size=${Math.max(4096, 2 * megabytes)}.`,
  );
}

/**
 * Runs a job in a process of its own, and ends as that process does. Running
 * out of memory or time is then one line, where it would be an abort or a hang.
 * `clearUp` is given the id of a process that could not clear up after itself.
 */
export async function supervise<Job>(
  script: URL,
  job: Job,
  clearUp: (pid: number) => void,
): Promise<void> {
  const child = fork(script, {
    serialization: 'advanced',
    stdio: ['ignore', 'inherit', 'pipe', 'ipc'],
  });
  const { isTTY = false, columns = 80 } = process.stderr;
  child.send({ job, terminal: { isTTY, columns } } satisfies Start<Job>);

  let fault: InputError | undefined;
  let timer: NodeJS.Timeout | undefined;
  child.on('message', (report: Report) => {
    if (report.type === 'print') {
      process[report.stream].write(report.text);
      return;
    }
    clearTimeout(timer);
    if (report.type === 'no-deadline') return;
    timer = setTimeout(() => {
      fault = new InputError(report.message);
      child.kill('SIGKILL');
    }, report.seconds * 1000);
  });
  let log = '';
  child.stderr!.setEncoding('utf8').on('data', (text: string) => (log += text));
  const forward = (signal: NodeJS.Signals): void => void child.kill(signal);
  for (const signal of SIGNALS) process.on(signal, forward);

  const [status, signal] = (await once(child, 'close')) as [
    number | null,
    NodeJS.Signals | null,
  ];
  clearTimeout(timer);
  for (const each of SIGNALS) process.off(each, forward);
  if (status !== 0 && OUT_OF_MEMORY.test(log)) fault ??= outOfMemory();
  if (signal === 'SIGKILL') {
    fault ??= new InputError(
      'The system ended pack, most likely for lack of memory. Split the input, or free some memory.',
    );
  }
  if (fault) {
    clearUp(child.pid!);
    if (isTTY) process.stderr.write('\n');
    throw fault;
  }
  process.stderr.write(log);
  if (signal) process.kill(process.pid, signal);
  process.exitCode = status ?? 1;
}
