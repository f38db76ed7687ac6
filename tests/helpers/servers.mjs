import { once } from 'node:events';
import { createServer } from 'node:net';

export async function freePort() {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address();
  await once(server.close(), 'close');
  return port;
}

/** Resolves once a server has written `phrase` to `stream`, and rejects with its log if it ends first. */
export const whenReady = (name, server, stream, phrase) =>
  new Promise((resolve, reject) => {
    let log = '';
    stream.on('data', (text) => {
      log += text;
      if (log.includes(phrase)) resolve();
    });
    server.on('close', () => reject(new Error(`${name} ended:\n${log}`)));
  });
