import { spawn } from 'node:child_process';
import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { setTimeout } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';
import { createQueue, serveQueue } from '../../bundles/queue.mjs';
import { hasRedis } from './redis.mjs';

const absence = !hasRedis() && 'redis-server is not installed';
if (absence && process.env.REQUIRE_REDIS) throw new Error(absence);

/** The options of a suite that needs Redis. */
export const withRedis = { skip: absence, timeout: 300_000 };

export const pathOf = (file) => fileURLToPath(new URL(file, import.meta.url));
export const WORKER = pathOf('programs/worker.mjs');
export const CLI = pathOf('../../bin/vector-data-view.mjs');

/** Redis has no event for most states, so this asks until one holds. */
export async function until(condition) {
  while (!(await condition())) await setTimeout(10);
}

export function newFolder(t) {
  const folder = mkdtempSync(join(tmpdir(), 'queue-'));
  t.after(() => rmSync(folder, { recursive: true }));
  return folder;
}

/** A new queue, and ways to make its callers and servers, which end with the test. */
export function setUp(t, { connection }) {
  const name = randomUUID();
  const common = { connection, redisTimeout: 60_000 };
  function open(options) {
    const queue = createQueue(name, { ...common, ...options });
    t.after(queue.terminate);
    return queue;
  }
  async function serve(options) {
    const server = await serveQueue(name, WORKER, {
      ...common,
      max: 1,
      initTimeout: 60_000,
      ...options,
    });
    t.after(server.terminate);
    return server;
  }
  return { name, queue: open(), open, serve };
}

/** Runs Node on these arguments, until the test ends at the latest. */
export function startNode(t, ...args) {
  const child = spawn(process.execPath, args);
  let stderr = '';
  child.stderr.on('data', (text) => (stderr += text));
  const ended = once(child, 'close').then(([code]) => ({ code, stderr }));
  const lines = createInterface({ input: child.stdout })[
    Symbol.asyncIterator
  ]();
  t.after(() => child.kill('SIGKILL'));
  return {
    ended,
    kill: (signal) => (child.kill(signal), ended),
    async nextLine() {
      const { value, done } = await lines.next();
      if (done) throw new Error(`It ended:\n${(await ended).stderr}`);
      return value;
    },
  };
}

/** Runs `vector-data-view work`, and resolves once it serves. */
export async function startWork(t, name, { url }, ...flags) {
  const place = ['--queue', name, '--redis', url];
  const server = startNode(t, CLI, 'work', WORKER, ...place, ...flags);
  await server.nextLine();
  return server;
}
