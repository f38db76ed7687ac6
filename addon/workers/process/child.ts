// Runs first in a child process, as text: see scripts/embed-runtime.mjs.
import { nodeBuiltin } from '../node-builtin';
import type { Parent } from '../wire/endpoint';
import { STARTED_BY_US } from '../wire/protocol';
import {
  LIFELINE,
  TO_CHILD,
  TO_PARENT,
  readFrames,
  toFrame,
  type Crash,
} from './frames';

/** It has a thread of its own, because the main one may be in a loop that never yields. */
const WATCHDOG = `new (require('net').Socket)({ fd: ${LIFELINE}, writable: false })
  .on('error', () => {})
  .on('close', () => process.kill(process.pid, 'SIGKILL'))
  .resume();`;

function post(data: unknown, transfer?: Transferable[]): void {
  const frame = toFrame(data, transfer);
  const { writeSync } = nodeBuiltin('fs')!;
  try {
    for (let at = 0; at < frame.length;) at += writeSync(TO_PARENT, frame, at);
  } catch {
    // The parent has gone.
    process.kill(process.pid, 'SIGKILL');
  }
}

function reportCrash(thrown: unknown): void {
  // As in a thread, a script that listens for these keeps running.
  if (process.listenerCount('uncaughtException') > 1) return;
  const { name, message, stack } =
    thrown instanceof Error ? thrown : new Error(String(thrown));
  post({ typedWorkerCrash: { name, message, stack } } satisfies Crash);
  process.exit(1);
}

/** Output that waited for a full pipe would be lost when the child is ended. */
function writeOutputAtOnce(): void {
  for (const stream of [process.stdout, process.stderr]) {
    const { _handle } = stream as {
      _handle?: { setBlocking?(is: boolean): void };
    };
    _handle?.setBlocking?.(true);
  }
}

function connectToParent(): void {
  const { Worker } = nodeBuiltin('worker_threads')!;
  new Worker(WATCHDOG, { eval: true, execArgv: [], env: {} }).unref();
  writeOutputAtOnce();
  process.on('uncaughtException', reportCrash);
  // Ctrl-C reaches every process of a terminal, and the parent may want to finish its tasks.
  process.on('SIGINT', () => {});

  const parent: Parent = {
    post,
    listen(onMessage) {
      const { Socket } = nodeBuiltin('net')!;
      readFrames(new Socket({ fd: TO_CHILD, writable: false }), onMessage);
    },
  };
  Reflect.set(globalThis, Symbol.for(STARTED_BY_US), parent);
}

// The program of a child comes on standard input.
if (globalThis.process?.argv[1] === '-') connectToParent();
