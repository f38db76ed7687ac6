import { spawn } from 'node:child_process';
import { once } from 'node:events';
import path from 'node:path';
import { fileURLToPath } from 'node:url';

const LONGEST_COMMAND = 20 * 60_000;

// What `npm run` sets for this package would mislead npm in another.
const inherited = Object.entries(process.env).filter(
  ([name]) =>
    !/^(npm_(package|lifecycle|config_local_prefix)|NODE_TEST|INIT_CWD)/.test(
      name,
    ),
);
const env = {
  ...Object.fromEntries(inherited),
  npm_config_audit: 'false',
  npm_config_fund: 'false',
  npm_config_prefer_offline: 'true',
  NO_COLOR: '1',
  // The suites share the cores already, and each of Broccoli's workers loads Babel anew.
  JOBS: '1',
  // Last, so that only pnpm is found there.
  PATH:
    process.env.PATH +
    path.delimiter +
    fileURLToPath(new URL('../../../node_modules/.bin', import.meta.url)),
};

/** Starts a command in a process group of its own, so that `stop` ends its children too. */
function start(cwd, command, ...args) {
  const child = spawn(command, args, {
    cwd,
    env,
    detached: true,
    stdio: ['ignore', 'pipe', 'pipe'],
  });
  const kill = () => {
    try {
      process.kill(-child.pid, 'SIGKILL');
    } catch {
      // The group has ended already.
    }
  };
  process.on('exit', kill);
  const running = {
    output: '',
    exited: once(child, 'close').finally(() => process.off('exit', kill)),
    stop: () => (kill(), running.exited),
  };
  for (const stream of [child.stdout, child.stderr])
    stream.on('data', (chunk) => (running.output += chunk));
  return running;
}

/** Resolves to a command's output, or rejects with it. */
export async function run(cwd, ...words) {
  const running = start(cwd, ...words);
  const timer = setTimeout(running.stop, LONGEST_COMMAND);
  const [code] = await running.exited.finally(() => clearTimeout(timer));
  if (code === 0) return running.output;
  throw new Error(
    `"${words.join(' ')}" failed in ${cwd}:\n${running.output.slice(-6000)}`,
  );
}

/** Resolves to the first truthy result of `probe`, while a started command still runs. */
export async function eventually(running, probe) {
  let deadline = Date.now() + 5 * 60_000;
  running.exited.then(() => (deadline = 0));
  while (Date.now() < deadline) {
    const result = await probe();
    if (result) return result;
    await new Promise((resolve) => setTimeout(resolve, 200));
  }
  throw new Error(`Never true: ${probe}\n${running.output}`);
}

/** Starts one of Vite's servers on a free port until the test ends, and resolves to it with its origin. */
export async function startVite(t, root, ...words) {
  const server = start(
    root,
    'npx',
    '--no',
    '--',
    'vite',
    ...words,
    '--host',
    '127.0.0.1',
    '--port',
    '0',
  );
  t.after(server.stop);
  const origin = await eventually(
    server,
    () => /http:\/\/127\.0\.0\.1:\d+/.exec(server.output)?.[0],
  );
  return { server, origin };
}

// Exiting runs the handlers that end children and remove the workspace.
for (const signal of ['SIGINT', 'SIGTERM'])
  process.once(signal, () => process.exit(1));
