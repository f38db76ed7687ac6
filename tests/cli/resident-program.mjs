// Runs the built command line again and again in one process, since starting
// its two takes far longer than a small pack. Each line of input is a run.
import childProcess from 'node:child_process';
import { EventEmitter } from 'node:events';
import { syncBuiltinESMExports } from 'node:module';
import { createInterface } from 'node:readline';
import { PassThrough } from 'node:stream';
import { inspect } from 'node:util';

const CLI = new URL('../../bundles/cli.mjs', import.meta.url);
const EXIT = Symbol('exit');
const reply = process.stdout.write.bind(process.stdout);
let runs = 0;

/** Evaluates an entry anew, and resolves to the status that its process would end with. */
async function statusOf(entry) {
  try {
    await import(`${entry}?${runs++}`);
  } catch (error) {
    if (error !== EXIT) {
      process.stderr.write(`${inspect(error)}\n`);
      process.exitCode = 1;
    }
  }
  const status = process.exitCode ?? 0;
  process.exitCode = undefined;
  return status;
}

process.exit = (status) => {
  process.exitCode = status;
  throw EXIT;
};

// The supervisor's child runs here too, and gets its job once it listens.
childProcess.fork = (entry) => {
  const child = new EventEmitter();
  child.stderr = new PassThrough();
  child.send = async (start) => {
    const deliver = (event) =>
      event === 'message' &&
      queueMicrotask(() => process.emit('message', structuredClone(start)));
    process.on('newListener', deliver);
    process.send = (report) => child.emit('message', report);
    const status = await statusOf(entry);
    process.off('newListener', deliver).removeAllListeners('disconnect');
    child.emit('close', status, null);
  };
  return child;
};
syncBuiltinESMExports();

for await (const line of createInterface({ input: process.stdin })) {
  const { cwd, args } = JSON.parse(line);
  const output = { stdout: '', stderr: '' };
  for (const stream of Object.keys(output))
    process[stream].write = (text) => Boolean((output[stream] += text));
  process.chdir(cwd);
  process.argv.splice(2, Infinity, ...args);
  const status = await statusOf(CLI);
  reply(`${JSON.stringify({ status, ...output })}\n`);
}
