import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Redis } from 'ioredis';
import { freePort, whenReady } from '../helpers/servers.mjs';

export const hasRedis = () => !spawnSync('redis-server', ['--version']).error;

/** Starts an empty Redis on loopback, in a temporary folder that `stop` removes. */
export async function startRedis(flags = []) {
  const folder = mkdtempSync(join(tmpdir(), 'redis-'));
  const [host, port] = ['127.0.0.1', await freePort()];
  const place = ['--bind', host, '--port', String(port), '--dir', folder];
  let server, closed;
  const redis = {
    connection: { host, port },
    url: `redis://${host}:${port}`,
    /** After `kill`, starts it again on the same port and folder. */
    start() {
      server = spawn('redis-server', [...place, '--save', '', ...flags]);
      closed = once(server, 'close');
      return whenReady(
        'Redis',
        server,
        server.stdout,
        'Ready to accept connections',
      );
    },
    signal: (name) => server.kill(name),
    async kill() {
      server.kill('SIGKILL');
      await closed;
    },
    async stop() {
      await redis.kill();
      rmSync(folder, { recursive: true });
    },
  };
  await redis.start();
  return redis;
}

/** The same, until the test ends. */
export async function redisFor(t, ...flags) {
  const redis = await startRedis(flags);
  t.after(redis.stop);
  return redis;
}

/** A plain client, to look at Redis and to change its settings. */
export function adminOf(t, { connection }, options) {
  const admin = new Redis({ ...connection, ...options }).on('error', () => {});
  t.after(() => admin.disconnect());
  return admin;
}
