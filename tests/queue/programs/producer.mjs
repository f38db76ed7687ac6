// Submits the jobs FROM to TO, prints each one that is confirmed, and waits to be killed.
import { createQueue } from '../../../bundles/queue.mjs';

const [name, connection, from, to, ...gates] = process.argv.slice(2);
const queue = createQueue(name, { connection, redisTimeout: 60_000 });
for (let n = Number(from); n < Number(to); n++) {
  queue
    .submit('square', [n, gates[Math.floor(n / 2500) - 1]])
    .then((id) => console.log(n, id));
}
process.stdin.resume();
