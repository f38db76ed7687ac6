import { spawn } from 'node:child_process';
import { createInterface } from 'node:readline';
import { fileURLToPath } from 'node:url';

const PROGRAM = fileURLToPath(new URL('resident-program.mjs', import.meta.url));

let send;
let lastRun = Promise.resolve();

function start() {
  const child = spawn(process.execPath, [PROGRAM], {
    stdio: ['pipe', 'pipe', 'inherit'],
  });
  const lines = createInterface({ input: child.stdout });
  const replies = lines[Symbol.asyncIterator]();
  // Between runs, it must not keep the tests' process alive. It ends with its input.
  child.unref();
  return async (request) => {
    child.stdout.ref();
    child.stdin.write(`${JSON.stringify(request)}\n`);
    const { value, done } = await replies.next();
    if (done) throw new Error('The command line ended its process.');
    child.stdout.unref();
    return JSON.parse(value);
  };
}

/** Runs the command line in a process that is kept for the next run. Runs take turns. */
export function runInResident(cwd, args) {
  send ??= start();
  return (lastRun = lastRun.then(() => send({ cwd, args })));
}
