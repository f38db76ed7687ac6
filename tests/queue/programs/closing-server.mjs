// Serves a queue, and closes at the first sign of trouble.
import { serveQueue } from '../../../bundles/queue.mjs';

let server;
const start = () =>
  serveQueue('math', new URL('worker.mjs', import.meta.url), {
    connection: process.argv[2],
    redisTimeout: 1000,
    // A timer of this length that outlived the server would hold the process.
    lockDuration: 1e7,
    onError: () => server?.close(),
  });

// On a busy machine, so short a time-out can also end a start.
while (!server) {
  server = await start().catch((error) => {
    if (error.name !== 'QueueConnectionError') throw error;
  });
}
console.log('serving');
await server.closed;
