// BullMQ at its fastest: the handler runs on the main thread, and no finished job is kept.
import { Worker } from 'bullmq';

const [name, url, concurrency] = process.argv.slice(2);
const worker = new Worker(name, async ({ data: [a, b] }) => a + b, {
  connection: { url },
  concurrency: Number(concurrency),
  removeOnComplete: { count: 0 },
});
await worker.waitUntilReady();
console.log('Serving');
