import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { createServer } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

export const hasRedis = () => !spawnSync('redis-server', ['--version']).error;

async function freePort() {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address();
  await once(server.close(), 'close');
  return port;
}

const whenReady = (server) =>
  new Promise((resolve, reject) => {
    let log = '';
    server.stdout.on('data', (text) => {
      log += text;
      if (log.includes('Ready to accept connections')) resolve();
    });
    server.on('close', () => reject(new Error(`Redis ended:\n${log}`)));
  });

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
      return whenReady(server);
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
