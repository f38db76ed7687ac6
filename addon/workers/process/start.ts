import type { Socket } from 'node:net';
import { WorkerCrashError } from '../errors';
import { nodeBuiltin } from '../node-builtin';
import type { StartProcess } from '../start/launcher';
import { hrefOf } from '../start/node';
import { EMBEDDED_CHILD } from './embedded-child';
import { flagsFor } from './flags';
import {
  LIFELINE,
  TO_CHILD,
  TO_PARENT,
  readFrames,
  toFrame,
  type Crash,
} from './frames';

function importOf(url: string): string {
  // Rethrown, so that it is a crash whatever the script does about rejections.
  return `;import(${JSON.stringify(hrefOf(url))}).catch((error)=>process.nextTick(()=>{throw error}))`;
}

function explainExit(code: number | null, signal: string | null): string {
  if (!signal) return `it exited with code ${code}.`;
  const hint = /ABRT|KILL|TRAP/.test(signal)
    ? ' It may have run out of memory.'
    : '';
  return `it was ended by ${signal}.${hint}`;
}

export const startProcess: StartProcess = (
  { url, script, label, resourceLimits },
  listener,
) => {
  // The program comes on standard input, which has no limit on its size. The
  // URL is only for those who read a list of processes.
  const child = nodeBuiltin('child_process')!.spawn(
    process.execPath,
    [...flagsFor(resourceLimits), '-', url.slice(0, 200)],
    {
      stdio: ['pipe', 'inherit', 'inherit', 'pipe', 'pipe', 'pipe'],
      windowsHide: true,
    },
  );
  let isLive = true;
  let isKeptAlive = true;
  let cause: Error | undefined;
  const crash = (what: unknown): void => {
    const message = `${label} crashed: ${String(what)}`;
    if (isLive) listener.onFailure(new WorkerCrashError(message, { cause }));
  };
  child
    .on('error', (error) => crash((cause = error)))
    // Unlike `exit`, this follows the last results.
    .on('close', (code, signal) => crash(cause ?? explainExit(code, signal)));

  // There are no pipes if the system has no descriptors left, which `error` reports.
  const stdio = (child.stdio ?? []) as unknown as (Socket | undefined)[];
  const [input, output] = [stdio[TO_CHILD], stdio[TO_PARENT]];
  for (const pipe of stdio) pipe?.on('error', () => {}).unref();
  output?.ref();
  stdio[LIFELINE]?.resume();
  child.stdin?.end(`;${EMBEDDED_CHILD.trim()}${url ? importOf(url) : script}`);
  if (output)
    readFrames(output, (data) => {
      const thrown = (data as Partial<Crash> | null)?.typedWorkerCrash;
      if (thrown) cause = Object.assign(new Error(), thrown);
      else if (isLive) listener.onMessage(data);
    });

  return {
    post: (data, transfer) => void input?.write(toFrame(data, transfer)),
    terminate() {
      isLive = false;
      child.kill('SIGKILL');
      for (const pipe of stdio) pipe?.destroy();
    },
    keepAlive(isNeeded) {
      if (isNeeded === isKeptAlive) return;
      isKeptAlive = isNeeded;
      for (const handle of [child, output])
        handle?.[isNeeded ? 'ref' : 'unref']();
    },
  };
};
